// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// ikm_start and ikm_tell. Each resumes the run from its state, goes as far as
// it can without T, and stores it again.

#include <unistd.h>

#include "glue/entries.h"
#include "glue/solve/session.h"
#include "glue/solve/state.h"
#include "glue/value/checksum.h"

namespace ikm {
namespace {

// Generators only compare within a process: another has seeds of its own.
double process_mark(const octave::interpreter &interpreter) {
  return checksum(Cell(
      ovl(static_cast<double>(getpid()),
          static_cast<double>(reinterpret_cast<uintptr_t>(&interpreter)))));
}

double generators_mark() { return checksum(generators().fingerprint()); }

int most_queries(const job &task) {
  return task.opts.given(opt_queries)
             ? static_cast<int>(task.opts.number(opt_queries))
             : 1;
}

// What the next ikm_tell needs, and a state does not hold. `first_answer` is
// for take_and_watch.
octave_scalar_map context_of(const octave::interpreter &interpreter,
                             const session &work,
                             const octave_value &first_answer) {
  octave_scalar_map context;
  context.assign("stopping", work.solving.is_stopping());
  if (first_answer.is_defined())
    context.assign("first_answer", first_answer);
  if (work.solving.watches_draws() || first_answer.is_defined()) {
    context.assign("process", process_mark(interpreter));
    context.assign("generators", generators_mark());
  }
  for (const option_id id :
       {opt_relaxation, opt_batch_size, opt_exact, opt_output_fcn, opt_display})
    if (is_function(work.task.opts.value(id)))
      context.assign(options::name(id), work.task.opts.value(id));
  if (work.keeper)
    context.assign(options::name(opt_checkpoint), work.keeper.file());
  return context;
}

octave_value as_value(const octave::interpreter &interpreter, session &work,
                      bool is_start, const octave_value &first_answer = {}) {
  const job &task = work.task;
  const bool done = work.solving.is_over();
  const results now =
      done ? work.conclude()
           : work.so_far("under way after " +
                             number_text(work.solving.calls(), 16) +
                             " calls of T; ikm_tell goes on",
                         is_start);
  const std::vector<open_call> calls =
      done ? std::vector<open_call>()
           : work.solving.open_calls(most_queries(task));
  const Cell points = work.solving.points_of(calls);

  const octave_value none = Matrix();
  octave_scalar_map fields;
  fields.assign("done", done);
  fields.assign("query", task.opts.given(opt_queries) ? octave_value(points)
                         : done                       ? none
                                                      : points(0));
  fields.assign("samples",
                !done && task.config.samples > 0 ? calls[0].samples : none);
  fields.assign("iteration", work.solving.iteration());
  fields.assign("x", now.x);
  fields.assign("residual", now.residual);
  fields.assign("info", now.info);
  fields.assign("output", now.output);
  fields.assign("context", context_of(interpreter, work, first_answer));
  return fields;
}

// The arguments of ikm_resume that give the run back.
octave_value_list resume_arguments(const octave_value &given,
                                   const octave_scalar_map &context) {
  octave_value_list args = ovl(octave_value(), given);
  for (const std::string &name : option_names())
    if (context.isfield(name))
      args.append(ovl(name, context.getfield(name)));
  return args;
}

octave_scalar_map read_run(caller who, const octave_value_list &args,
                           int outputs) {
  if (args.length() != 2 || outputs > 1)
    who.fail("invalid-call", "call it as run = ikm_tell (run, answer)");
  octave_scalar_map fields;
  if (holds_state(args(0)))
    fields = args(0).scalar_map_value();
  const octave_value context = fields.getfield("context");
  if (!context.isstruct() || context.numel() != 1)
    who.fail("invalid-state",
             "run is " + describe(args(0)) +
                 " that ikm_start did not make; call it as run = ikm_tell "
                 "(run, answer)");
  const octave_scalar_map state =
      find_output(who, args(0)).getfield("state").scalar_map_value();
  if (real_number(fields.getfield("done")) != 0 ||
      real_number(state.getfield("finished")) != 0)
    who.fail("finished-run",
             "this run is done, and takes no more answers; its result is "
             "run.x, and run = ikm_start (run, K) gives it K more calls");
  return fields;
}

Cell read_answers(const job &task, const octave_value &given,
                  std::size_t count) {
  if (!task.opts.given(opt_queries))
    return Cell(ovl(given));
  if (!given.iscell() || static_cast<std::size_t>(given.numel()) != count)
    task.who.fail("invalid-result",
                  "with Queries, the answer must be a cell with one entry for "
                  "each of the " +
                      std::to_string(count) + " in run.query, not " +
                      describe(given));
  return given.cell_value();
}

void take_answers(session &work, const octave_value &given) {
  const std::vector<open_call> calls =
      work.solving.open_calls(most_queries(work.task));
  const Cell answers = read_answers(work.task, given, calls.size());
  for (octave_idx_type i = 0; i < answers.numel(); i++) {
    if (work.solving.awaits(calls[i])) {
      work.solving.accept(answers(i));
      work.pass_on();
    } else {
      work.solving.count_unused(calls[i]);
    }
  }
}

// Random numbers that are drawn before the first answer may be T's, or those of
// other code in the user's loop. They are noted, so that the solver asks about
// the start again. Another answer then shows that they are T's. The note is
// taken back if the same answer comes without a draw, or to all the repeats.
// Returns a checksum of the first answer while that question is open.
octave_value take_and_watch(const octave::interpreter &interpreter,
                            session &work, const octave_scalar_map &context,
                            const octave_value &answer) {
  run &solving = work.solving;
  const bool drew =
      real_number(context.getfield("process")) == process_mark(interpreter) &&
      real_number(context.getfield("generators")) != generators_mark();
  bool in_doubt = false;
  if (context.isfield("first_answer")) {
    in_doubt =
        real_number(context.getfield("first_answer")) == checksum(answer);
  } else if (drew && solving.is_stepwise()) {
    // A run of K steps does not repeat, and finds noise as it confirms TolFun.
    if (work.task.config.tolerance < 0)
      solving.note_draws();
  } else if (drew && !solving.is_repeating()) {
    solving.note_draws();
    in_doubt = true;
  }
  if (in_doubt && !drew)
    ikm_forget_random_draws(solving.solver());
  take_answers(work, answer);
  if (!in_doubt || !drew)
    return {};
  if (solving.is_repeating())
    return checksum(answer);
  // Without a repeat, as in the middle of a batch, nothing has been shown.
  if (context.isfield("first_answer"))
    ikm_forget_random_draws(solving.solver());
  return {};
}

} // namespace

octave_value_list start(octave::interpreter &interpreter,
                        const octave_value_list &args, int outputs) {
  constexpr caller who{"ikm_start"};
  if (outputs > 1)
    who.fail("invalid-call", "there is one output: run = ikm_start (x1, ...)");
  const ignored_outputs_shield shield(interpreter);
  octave_value_list all = args;
  all.prepend(octave_value());
  const bool resumes =
      args.length() > 0 && (holds_state(args(0)) || is_text(args(0)));
  const request asked =
      resumes ? resume_request(who, all) : solve_request(who, all);
  checkpoint keeper(asked);
  session work(interpreter, asked, 1, keeper);
  if (work.solving.has_answer())
    work.solving.tell();
  return ovl(as_value(interpreter, work, true));
}

octave_value_list tell(octave::interpreter &interpreter,
                       const octave_value_list &args, int outputs) {
  constexpr caller who{"ikm_tell"};
  const ignored_outputs_shield shield(interpreter);
  const octave_scalar_map context =
      read_run(who, args, outputs).getfield("context").scalar_map_value();
  request asked = resume_request(who, resume_arguments(args(0), context));
  asked.past.is_same_run = true;
  checkpoint keeper(asked);
  session work(interpreter, asked, 1, keeper);
  run &solving = work.solving;
  if (!work.task.past.place.query.is_defined()) {
    who.warn("other-build",
             "another build of ikm made this run, so it goes on from what it "
             "had learnt, and this answer is not used");
    return ovl(as_value(interpreter, work, false));
  }
  if (real_number(context.getfield("stopping")) == 1)
    solving.stop();
  if (solving.has_answer())
    solving.tell();
  const octave_value first_answer =
      take_and_watch(interpreter, work, context, args(1));
  return ovl(as_value(interpreter, work, false, first_answer));
}

} // namespace ikm
