// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The entries of output.history.

#ifndef IKM_GLUE_HISTORY_H
#define IKM_GLUE_HISTORY_H

#include <vector>

#include "glue/solve/job.h"

namespace ikm {

class history {
public:
  explicit history(const history_request &request) : m_request(request) {}

  bool wants(double k) const;
  // `iterate` is only needed when the iterates are kept.
  void add(double k, double calls, double residual,
           const octave_value &iterate);
  // Further calls spent on iteration k.
  void recount(double k, double calls);

  // `like` gives the size and class of an iterate.
  octave_scalar_map as_struct(const octave_value &like);

private:
  octave_value take_iterates(const octave_value &like);

  const history_request &m_request;
  std::vector<double> m_iterations, m_calls, m_residuals;
  std::vector<octave_value> m_iterates;
};

} // namespace ikm

#endif
