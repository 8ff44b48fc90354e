// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How a run ended, in the user's terms.

#ifndef IKM_GLUE_ENDING_H
#define IKM_GLUE_ENDING_H

#include <string>

#include "core/ikm.h"

namespace ikm {

// What is known of a run that has ended.
struct facts {
  const ikm_config &config;
  const ikm_status &status;
  const char *driver;
  double residual; // as it is returned: under Exact, if that is given
  bool has_exact;
  double calls;
  bool bare_call; // x = ikm_solve (T, x1) or (T, x1, K), and nothing else

  // "12 calls of T"
  std::string calls_text() const;
};

struct ending {
  int info;
  const char *warning_id; // null when the end is no cause for a warning
  // Most calls never need the message.
  std::string (*message)(const facts &);
};

// By the wording of the run's driver.
ending judge(const facts &run);

// The ends that all drivers have, and those of the search under an exact T.
ending common_ending(const facts &run);
ending horizon_ending(const facts &run);
ending noise_ending(const facts &run);

} // namespace ikm

#endif
