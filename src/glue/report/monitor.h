// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Everything that watches a run: History, OutputFcn and Display.

#ifndef IKM_GLUE_MONITOR_H
#define IKM_GLUE_MONITOR_H

#include <chrono>

#include "glue/report/history.h"
#include "glue/solve/run.h"

namespace ikm {

class monitor {
public:
  monitor(const job &task, run &watched);

  bool active() const { return m_active; }
  // Between ask and tell.
  void observe();
  void clear_progress() const;
  void conclude(const octave_value &x, const facts &end, const ending &verdict);

  octave_scalar_map take_history() {
    return m_history.as_struct(m_run.iteration(), m_run.status());
  }
  octave_scalar_map history_so_far() const {
    return history(m_history).as_struct(NAN, m_run.status());
  }

private:
  using clock = std::chrono::steady_clock;

  bool progress_is_due(double k);
  std::string residual_text(double residual) const;
  std::string entries_text() const;
  std::string time_left(double k, double residual) const;
  const char *procedure(double k) const;
  void show_line(double k, double residual) const;
  void show_progress(double k, double residual);
  double share_done(double residual) const;
  bool call_output_function(const octave_value &x, double updates,
                            double residual, const char *state);

  const job &m_job;
  run &m_run;
  const bool m_active;
  history m_history;
  octave_value m_last_iterate; // that OutputFcn has seen, as a column
  clock::time_point m_started, m_last_shown;
  ikm_effort m_spent_before; // this call
  double m_first_residual = 0;
  double m_first_k = 0; // of this call; 0 until an iterate is seen
};

} // namespace ikm

#endif
