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
                 int outputs, checkpoint &file)
    : task(interpreter, asked, outputs), keeper(file), pool(task, asked.T),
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

void session::write_checkpoint(bool must_keep) {
  if (keeper)
    so_far("a checkpoint after " + calls_text() +
               "; ikm_resume (T, file) goes on",
           must_keep);
}

// Workers may have finished calls that come after an unfinished one.
void session::use_finished_calls() {
  try {
    for (; m_next < m_round.size() && !solving.has_answer(); m_next++)
      if (pool.has_answer(m_next))
        use_answer(m_next);
  } catch (const octave::execution_exception &) {
    return;
  }
}

// For ikm_last. A failure here must not hide the one that ended the run.
void session::keep_work(const char *cause) {
  watcher.clear_progress();
  try {
    use_finished_calls();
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

void session::use_answer(std::size_t call) {
  if (solving.awaits(m_round[call])) {
    solving.obtain([&] { return pool.answer(call); });
    pass_on();
  } else {
    solving.count_unused(m_round[call]);
  }
}

// Answers are used in the order of their calls, so that a seeded run repeats.
void session::call_in_parallel() {
  if (m_next == m_round.size()) {
    // A long batch goes out in parts, so that its answers fit in memory.
    constexpr double most_bytes = 64e6;
    constexpr double most_turns = 64;
    const auto bytes = static_cast<double>(solving.vectors().bytes());
    const double turns =
        std::clamp(most_bytes / pool.size() / bytes, 1.0, most_turns);
    m_round = solving.open_calls(
        pool.size() * (task.config.batches ? static_cast<int>(turns) : 1));
    m_next = 0;
    const Cell points = solving.points_of(m_round);
    Cell arguments(points.dims());
    for (octave_idx_type i = 0; i < points.numel(); i++)
      arguments(i) = solving.arguments(m_round[i], points(i)).cell_value();
    pool.submit(arguments);
  }
  pool.wait_for(m_next);
  use_answer(m_next++);
}

void session::call_until_over() {
  try {
    // A resumed run may begin with an answer in hand.
    if (solving.has_answer())
      solving.tell();
    while (!solving.is_over() || m_next < m_round.size()) {
      if (pool) {
        call_in_parallel();
      } else {
        solving.call_operator();
        pass_on();
      }
      if (keeper.is_due() && !solving.is_over())
        write_checkpoint(false);
    }
  } catch (const octave::execution_exception &) {
    // Wrong answers of the workers may have led to the error.
    pool.confirm();
    throw;
  }
  pool.confirm();
}

void session::iterate() {
  try {
    call_until_over();
  } catch (const octave::interrupt_exception &) {
    keep_work("Ctrl-C");
    if (task.display != display_mode::off)
      std::cerr << '\n'
                << task.who.name
                << ": interrupted; [x, output] = ikm_last () has the work\n";
    throw;
  } catch (const octave::exit_exception &) {
    keep_work("the end of Octave");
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

results run_to_end(octave::interpreter &interpreter, const request &asked,
                   int outputs) {
  checkpoint keeper(asked);
  const auto attempt = [&](const request &version, const std::string &warning) {
    session work(interpreter, version, outputs, keeper);
    work.write_checkpoint(true);
    if (!warning.empty())
      asked.opts.who.warn("serial-run", warning);
    work.iterate();
    return work.conclude();
  };
  if (!asked.opts.given(opt_use_parallel))
    return attempt(asked, "");
  const generators at_start;
  std::string reason;
  try {
    return attempt(asked, "");
  } catch (const unfit_workers &unfit) {
    reason = unfit.reason;
  }
  at_start.rewind();
  request serial = asked;
  serial.opts.set(opt_use_parallel, false);
  return attempt(serial, "the calls run serially, since " + reason);
}

} // namespace ikm
