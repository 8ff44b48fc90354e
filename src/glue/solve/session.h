// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A run and all that attends it, for the length of one call of ikm_solve,
// ikm_resume, ikm_start or ikm_tell.

#ifndef IKM_GLUE_SESSION_H
#define IKM_GLUE_SESSION_H

#include "glue/report/monitor.h"
#include "glue/solve/checkpoint.h"
#include "glue/solve/workers.h"

namespace ikm {

struct results {
  octave_value x;
  double residual;
  int info;
  octave_value output; // undefined unless the job keeps its state
};

class session {
public:
  session(octave::interpreter &interpreter, const request &asked, int outputs);

  // Calls T to the end. After an error or Ctrl-C, ikm_last has the work.
  void iterate();
  // Once the calls for a query are in: shows and tells their answer.
  void pass_on() {
    if (!solving.has_answer())
      return;
    if (watcher.active())
      watcher.observe();
    solving.tell();
  }

  // These also write the checkpoint.
  results conclude();
  results so_far(const std::string &message, bool must_keep);

  job task;
  checkpoint keeper;
  workers pool;
  run solving;
  monitor watcher;

private:
  void call_in_parallel();
  void keep_work(const char *cause);
  std::string calls_text() const;
};

} // namespace ikm

#endif
