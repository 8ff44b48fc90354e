// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A run with its options, monitor, checkpoint and workers, for the length of
// one call of ikm_solve, ikm_resume, ikm_start or ikm_tell.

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
  session(octave::interpreter &interpreter, const request &asked, int outputs,
          checkpoint &file);

  // Calls T until the run ends. After an error, Ctrl-C or a signal to stop, the
  // work is in ikm_last and in the checkpoint.
  void iterate();
  // Once all calls for a query are in, shows their answer and tells the core.
  void pass_on() {
    if (!solving.has_answer())
      return;
    if (watcher.active())
      watcher.observe();
    solving.tell();
  }

  // These also write the checkpoint. If `must_keep`, a failure to write it is
  // an error.
  results conclude();
  results so_far(const std::string &message, bool must_keep);
  void write_checkpoint(bool must_keep);

  job task;
  checkpoint &keeper;
  workers pool;
  run solving;
  monitor watcher;

private:
  void call_until_over();
  void call_in_parallel();
  void use_answer(std::size_t call);
  void use_finished_calls();
  void keep_work(const char *cause);
  std::string calls_text() const;

  // The calls that the workers were last given, and the first that is not used.
  std::vector<open_call> m_round;
  std::size_t m_next = 0;
};

// A whole call of ikm_solve or ikm_resume. If the workers prove unfit, the run
// begins again without them.
results run_to_end(octave::interpreter &interpreter, const request &asked,
                   int outputs);

} // namespace ikm

#endif
