// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The entries of output.history.

#ifndef IKM_GLUE_HISTORY_H
#define IKM_GLUE_HISTORY_H

#include <array>
#include <map>
#include <vector>

#include "glue/solve/job.h"

namespace ikm {

class history {
public:
  // Begins with the entries of the run that the job resumes.
  explicit history(const job &task);

  bool wants(double k) const;
  // `iterate` is packed, and only needed when the iterates are kept.
  void add(double k, double calls, double residual, const ikm_status &status,
           const char *procedure, const octave_value &iterate);
  // Further calls spent on iteration k.
  void recount(double k, double calls);

  // `status` and k are those at the end; k is NaN before it.
  octave_scalar_map as_struct(double k, const ikm_status &status);

private:
  enum column { iterations, counts, residuals, estimates, sigmas, width };

  void take_over(const octave_value &earlier);
  void revise(double k, const ikm_status &status);
  octave_value take_iterates();

  const job &m_job;
  std::array<std::vector<double>, width> m_columns;
  std::vector<octave_value> m_procedures, m_iterates;
  std::map<std::string, octave_value>
      m_names;                 // so that entries share their text
  std::size_t m_inherited = 0; // entries of runs before the solver's own
};

} // namespace ikm

#endif
