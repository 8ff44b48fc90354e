// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/session.h"

#include <algorithm>
#include <iostream>

#include <octave/parse.h>

#include "glue/report/output.h"

namespace ikm {
namespace {

std::string outside_message(const facts &run) {
  return "the fixed point seems to lie outside the bounds, or to repel: x is "
         "on them, and T takes it beyond, with a residual of " +
         number_text(run.residual, 3) + " after " + run.calls_text() +
         "; widen LowerBound or UpperBound, or clip T's answer if x is what "
         "you want";
}

} // namespace

session::session(octave::interpreter &interpreter, const request &asked,
                 int outputs)
    : task(interpreter, asked, outputs), keeper(task.opts), pool(task, asked.T),
      solving(interpreter, task), watcher(task, solving) {}

std::string session::calls_text() const {
  return number_text(solving.calls(), 16) + " calls of T";
}

results session::so_far(const std::string &message, bool must_keep) {
  const checkpoint::clock::time_point begun = checkpoint::clock::now();
  const octave_value x = task.form.unpack(solving.result_so_far());
  const octave_value output = output_so_far(task, solving, watcher, x, message);
  if (keeper)
    keeper.write(x, output, begun, must_keep);
  return {x, solving.within_bounds().residual, 0, output};
}

// For ikm_last. A failure here must not hide the one that ended the run.
void session::keep_work(const char *cause) {
  watcher.clear_progress();
  try {
    const results kept =
        so_far(std::string("cut short by ") + cause + " after " + calls_text() +
                   "; ikm_resume (T, output) goes on",
               false);
    octave::feval("__ikm_last__", ovl(kept.x, kept.output));
  } catch (const octave::execution_exception &) {
    return;
  } catch (const std::bad_alloc &) {
    return;
  }
}

void session::call_in_parallel() {
  // A long batch goes out in parts, so that its answers fit in memory.
  constexpr double most_bytes = 64e6;
  constexpr double most_rounds = 64;
  const double rounds = std::clamp(
      most_bytes / pool.size() / static_cast<double>(solving.vectors().bytes()),
      1.0, keeper ? 1 : most_rounds);
  const std::vector<open_call> calls = solving.open_calls(
      pool.size() * (task.config.batches ? static_cast<int>(rounds) : 1));
  std::vector<octave_value_list> arguments;
  arguments.reserve(calls.size());
  for (const open_call &call : calls)
    arguments.push_back(solving.arguments(call));
  const std::vector<reply> replies = pool.map(arguments);
  for (std::size_t i = 0; i < calls.size(); i++) {
    if (solving.awaits(calls[i])) {
      solving.obtain([&] { return replies[i].value(); });
      pass_on();
    } else {
      solving.count_unused(calls[i]);
    }
  }
}

void session::iterate() {
  const auto write_checkpoint = [this](bool needed) {
    so_far("a checkpoint after " + calls_text() +
               "; ikm_resume (T, file) goes on",
           needed);
  };
  if (keeper)
    write_checkpoint(true);
  try {
    // A resumed run may begin with an answer in hand.
    if (solving.has_answer())
      solving.tell();
    while (!solving.is_over()) {
      if (pool) {
        call_in_parallel();
      } else {
        solving.call_operator();
        pass_on();
      }
      if (keeper.is_due() && !solving.is_over())
        write_checkpoint(false);
    }
  } catch (const octave::interrupt_exception &) {
    keep_work("Ctrl-C");
    if (task.display != display_mode::off)
      std::cerr << '\n'
                << task.who.name
                << ": interrupted; [x, output] = ikm_last () has the work\n";
    throw;
  } catch (const std::exception &) {
    keep_work("an error");
    throw;
  }
}

results session::conclude() {
  const facts end = solving.summary();
  ending verdict = judge(end);
  // A stop, or a fault of T, says more than where x lies.
  if (task.bounds && verdict.info != -1 && verdict.info != -2 &&
      end.status.outcome != IKM_NOISY && solving.within_bounds().outside)
    verdict = {-3, "outside-bounds", outside_message};
  results ended{
      task.form.unpack(solving.result()), end.residual, verdict.info, {}};
  if (task.keeps_state)
    ended.output =
        final_output(task, solving, watcher, ended.x, verdict.message(end));
  if (keeper)
    keeper.write(ended.x, ended.output, checkpoint::clock::now(), false);
  watcher.conclude(ended.x, end, verdict);
  return ended;
}

} // namespace ikm
