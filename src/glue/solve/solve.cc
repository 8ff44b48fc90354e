// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A call of ikm_solve or ikm_resume, from its request to its outputs.

#include <iostream>

#include <octave/parse.h>

#include "glue/entries.h"
#include "glue/report/output.h"

namespace ikm {
namespace {

// For ikm_last. A failure here must not hide the one that ended the run.
void keep_work(const job &task, run &ended, monitor &watcher,
               const char *cause) {
  try {
    const octave_value x = task.form.unpack(ended.result_so_far());
    octave::feval("__ikm_last__",
                  ovl(x, interrupted_output(task, ended, watcher, x, cause)));
  } catch (const octave::execution_exception &) {
    return;
  } catch (const std::bad_alloc &) {
    return;
  }
}

void iterate(const job &task, run &solving, monitor &watcher) {
  try {
    // A resumed run may begin with an answer in hand.
    if (solving.has_answer() && !solving.tell())
      return;
    do {
      solving.ask();
      if (watcher.active())
        watcher.observe();
    } while (solving.tell());
  } catch (const octave::interrupt_exception &) {
    watcher.clear_progress();
    keep_work(task, solving, watcher, "Ctrl-C");
    if (task.display != display_mode::off)
      std::cerr << '\n'
                << task.who.name
                << ": interrupted; [x, output] = ikm_last () has the work\n";
    throw;
  } catch (const std::exception &) {
    watcher.clear_progress();
    keep_work(task, solving, watcher, "an error");
    throw;
  }
}

octave_value_list carry_out(octave::interpreter &interpreter,
                            const request &asked, int outputs) {
  if (outputs > 4)
    asked.opts.who.fail("invalid-call",
                        "there are four outputs: [x, residual, info, output]");
  job task(interpreter, asked, outputs);
  run solving(interpreter, task);
  monitor watcher(task, solving);
  iterate(task, solving, watcher);

  const facts end = solving.summary();
  const ending verdict = judge(end);
  const octave_value x = task.form.unpack(solving.result());
  watcher.conclude(x, end, verdict);
  if (outputs < 2)
    return ovl(x);
  if (outputs < 4)
    return ovl(x, end.residual, verdict.info);
  return ovl(x, end.residual, verdict.info,
             final_output(task, solving, watcher, x, verdict.message(end)));
}

} // namespace

octave_value_list solve(octave::interpreter &interpreter,
                        const octave_value_list &args, int outputs) {
  if (args.length() == 1 && is_text(args(0)) &&
      args(0).string_value() == "defaults")
    return ovl(option_defaults());
  const ignored_outputs_shield shield(interpreter);
  return carry_out(interpreter, solve_request(args), outputs);
}

octave_value_list resume(octave::interpreter &interpreter,
                         const octave_value_list &args, int outputs) {
  const ignored_outputs_shield shield(interpreter);
  return carry_out(interpreter, resume_request(args), outputs);
}

} // namespace ikm
