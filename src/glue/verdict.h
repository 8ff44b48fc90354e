// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How a run ended, in the user's terms.

#ifndef IKM_GLUE_VERDICT_H
#define IKM_GLUE_VERDICT_H

#include "run.h"

namespace ikm {

class verdict {
public:
  verdict(const job &task, const run &finished);

  double residual() const { return m_residual; }
  double updates() const;
  int info() const;
  std::string message() const;
  // Null when the end is no cause for a warning.
  const char *warning_id() const;

private:
  const job &m_job;
  const run &m_run;
  double m_residual;
  bool m_biased = false; // T's residual met the tolerance, and Exact's did not
};

} // namespace ikm

#endif
