// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Turns the outcome of a run into what the user gets: info, a warning and a
// message.

#ifndef IKM_GLUE_ENDING_H
#define IKM_GLUE_ENDING_H

#include <array>
#include <string>

#include "core/ikm.h"

namespace ikm {

// How one problem of a separable run has ended. A later one matters more.
enum problem_end {
  problem_converged,
  problem_repels,
  problem_completed,
  problem_unfinished,
  problem_at_rounding_level,
  problem_stalled,
  problem_without_fixed_point,
  problem_outside,
  problem_out_of_memory,
  problem_not_finite,
  problem_noisy,
  problem_coupled,
  problem_stopped,
  problem_end_count
};

// `outside` says that its fixed point lies beyond the bounds.
problem_end end_of_problem(const ikm_problem_status &status, bool outside);
int info_of(problem_end end);

// How many problems have ended in each way, and the index of the first of them.
struct problem_counts {
  std::array<double, problem_end_count> count{}, first{};

  void add(problem_end end, double index) {
    if (count[end]++ == 0)
      first[end] = index;
  }
};

// What is known of a run that has ended.
struct facts {
  const ikm_config &config;
  const ikm_status &status;
  const char *driver;
  double residual; // the one that is returned, measured with Exact if given
  bool has_exact;
  double calls;
  bool bare_call; // x = ikm_solve (T, x1) or (T, x1, K), and nothing else
  problem_counts problems{}; // of a separable run

  // "12 calls of T"
  std::string calls_text() const;
};

struct ending {
  int info;
  const char *warning_id; // null when the end is no cause for a warning
  // The message is written only on demand, since most calls never show it.
  std::string (*message)(const facts &);
};

// Chooses the one of the functions below that suits the run's driver.
ending judge(const facts &run);

// common_ending has the outcomes of all drivers, and those of an exact T.
ending common_ending(const facts &run);
ending horizon_ending(const facts &run);
ending noise_ending(const facts &run);
ending separable_ending(const facts &run);

} // namespace ikm

#endif
