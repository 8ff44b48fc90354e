// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The driver of a separable run. It decides which kind of search runs, when a
// query is repeated, and when the run ends.

#include "separable/separable.h"
#include "vector/running_norm.h"

#include <math.h>

// So many refusals in a row halve a step to a billionth. The next error of T is
// the user's to see.
enum { MOST_REFUSALS = 30 };

// The scalar searches look for noise at this call, and then at four times as
// many calls each time. A run with K may have few calls, and so looks earlier.
enum { FIRST_LOOK = 16, FIRST_LOOK_WITH_HORIZON = 4 };

// Parts give up once ended problems have been disturbed in so many calls of an
// exact T. A few such calls may come from a wild guess in another problem.
enum { MOST_DISTURBANCES = 32 };

static bool serves(const ikm_config *config) { return config->problems > 0; }

static void reserve(ikm_run *run) {
  const ikm_config *config = &run->config;
  ikm_separable *state = ikm_separable_of(run);
  ikm_reserve_table(&run->space, &state->problems,
                    config->problems * (sizeof(ikm_problem) / sizeof(double)));
  ikm_reserve(&run->space, &state->first_answer);
  state->is_noisy = config->noisy == 1;
  run->status.sigma = config->noisy == 1 ? NAN : 0;
  if (config->problems == config->length && config->noisy != 1 &&
      config->warm.observations.count == 0)
    ikm_entries_reserve(run);
  else
    ikm_parts_reserve(run);
}

static void start(ikm_run *run, void *query) {
  if (ikm_parts_of(run))
    ikm_parts_start(run, query);
  else
    ikm_entries_start(run);
}

static void result_so_far(const ikm_run *run, const void *query, void *result) {
  if (ikm_parts_of(run))
    ikm_parts_results(run, query, result);
  else
    ikm_entries_results(run, query, result);
}

bool ikm_recheck(const ikm_run *run, ikm_problem *problem, double residual,
                 double size) {
  const double allowed =
      fmax(problem->tolerance, ikm_loose_rounding_level(run, size));
  const bool lost =
      problem->outcome == IKM_CONVERGED &&
      !(residual <=
        (run->config.tolerance >= 0 ? problem->tolerance : allowed));
  const bool changed = lost || fabs(residual - problem->residual) > allowed;
  problem->changed |= changed;
  problem->unchecked = false;
  problem->lost = lost;
  problem->residual = isnan(problem->residual) && !isfinite(residual)
                          ? problem->residual
                          : residual;
  return changed;
}

static double residual_of(const ikm_run *run, size_t index) {
  const ikm_problem *problem = &ikm_problems_of(run)[index];
  return problem->outcome == IKM_RUNNING && !ikm_parts_of(run)
             ? ikm_entries_residual(run, index)
             : problem->residual;
}

// Ends the problems that are still running, at their results so far.
static void abandon(ikm_run *run, ikm_outcome outcome, const void *query,
                    void *next) {
  result_so_far(run, query, next);
  for (size_t i = 0; i < run->config.problems; i++) {
    ikm_problem *problem = &ikm_problems_of(run)[i];
    problem->residual = residual_of(run, i);
    if (problem->outcome == IKM_RUNNING)
      problem->outcome = (uint8_t)outcome;
  }
}

static ikm_outcome final_outcome(const ikm_run *run,
                                 const ikm_problem *problem) {
  const ikm_config *config = &run->config;
  ikm_outcome outcome = problem->outcome;
  if (outcome == IKM_CONVERGED && problem->lost)
    return ikm_separable_of(run)->is_noisy ? IKM_NOISY : IKM_STALLED;
  if (outcome == IKM_STOPPED ||
      (outcome == IKM_CONVERGED && problem->unchecked))
    outcome = run->stop_requested ? IKM_STOPPED : IKM_OUT_OF_BUDGET;
  // To spend K is what was asked, and so is to stop at the rounding level.
  const bool completed = outcome == IKM_OUT_OF_BUDGET ||
                         outcome == IKM_AT_ROUNDING_LEVEL ||
                         (outcome == IKM_CONVERGED && config->tolerance < 0 &&
                          config->tolerance_x < 0);
  return config->goal == IKM_TO_HORIZON && completed ? IKM_COMPLETED : outcome;
}

// The outcome of the whole is the one of its problems that ranks highest. A
// limit outranks a failure, so that the other problems can be resumed.
static int rank(ikm_outcome outcome) {
  switch (outcome) {
  case IKM_CONVERGED:
    return 0;
  case IKM_COMPLETED:
    return 2;
  case IKM_OUT_OF_BUDGET:
  case IKM_STOPPED:
    return 3;
  default:
    return 1;
  }
}

// `next` holds the next query, and gets the result.
static ikm_request conclude(ikm_run *run, bool is_cut_short, void *next) {
  if (is_cut_short)
    abandon(run, IKM_STOPPED, next, next);
  if (ikm_parts_of(run))
    ikm_parts_judge_rechecks(run);
  // T has not been called at this result, which matters if the problems
  // interact.
  const bool is_doubtful = is_cut_short &&
                           ikm_separable_of(run)->disturbances > 0 &&
                           !ikm_separable_of(run)->is_noisy;
  ikm_outcome whole = IKM_CONVERGED;
  ikm_running_norm residual = {0};
  ikm_running_norm tolerance = {0};
  for (size_t i = 0; i < run->config.problems; i++) {
    ikm_problem *problem = &ikm_problems_of(run)[i];
    problem->unchecked |= is_doubtful;
    const ikm_outcome outcome = final_outcome(run, problem);
    problem->outcome = (uint8_t)outcome;
    if (outcome != whole && rank(outcome) > rank(whole))
      whole = outcome;
    ikm_add_term(&residual, problem->residual);
    ikm_add_term(&tolerance, problem->tolerance);
  }
  run->status.tolerance = ikm_norm_so_far(tolerance);
  run->status.speculative = false;
  return ikm_finish(run, whole, next, ikm_norm_so_far(residual), next);
}

static bool is_at_limit(const ikm_run *run) {
  return run->stop_requested || ikm_calls_left(run) < 1;
}

// Replaces the scalar searches, which cannot bear noise, with parts that start
// at `query`. Memory was only checked for the searches, so there is a limit.
static bool change_to_parts(ikm_run *run, int64_t calls_before, void *query) {
  ikm_separable *state = ikm_separable_of(run);
  state->calls_before_parts = calls_before;
  if (ikm_parts_workspace(run) > IKM_HISTORY_BYTES)
    return false;
  ikm_parts_reserve(run);
  run->space.failed = false;
  if (!ikm_parts_of(run))
    return false;
  ikm_release_within(&run->space, &state->searches, sizeof state->searches);
  ikm_parts_start(run, query);
  return true;
}

// The root-mean-square noise that the answer and the first one show, or 0 if
// they agree to within rounding.
static double noise_between(const ikm_run *run, const ikm_sample *sample) {
  const void *first = ikm_separable_of(run)->first_answer.data;
  ikm_running_norm spread = {0};
  for (size_t i = 0; i < run->config.length; i++) {
    const double a = ikm_entry(run, first, i);
    const double b = ikm_entry(run, sample->answer, i);
    const double size = fabs(a) + fabs(ikm_entry(run, sample->point, i));
    if (fabs(a - b) > ikm_loose_rounding_level(run, size))
      ikm_add_term(&spread, fabs(a - b));
  }
  return ikm_norm_so_far(spread) / sqrt(2);
}

// The parts have been disturbed by each other, and may have taken that for
// noise. Their searches are worthless, and one more call measures where they
// ended.
static void abandon_coupled(ikm_run *run, const void *query, void *next) {
  abandon(run, IKM_STALLED, query, next);
  for (size_t i = 0; i < run->config.problems; i++) {
    ikm_problem *problem = &ikm_problems_of(run)[i];
    if (ikm_report(ikm_parts_of(run)[i])->sigma != 0)
      problem->outcome = IKM_STALLED;
    problem->changed |= problem->outcome == IKM_STALLED;
  }
  ikm_separable_of(run)->is_coupled = true;
  run->status.sigma = 0;
}

// Takes the second answer at one query. It tells whether `next` is written.
static bool take_repeat(ikm_run *run, const ikm_sample *sample, void *next) {
  ikm_separable *state = ikm_separable_of(run);
  const double noise = noise_between(run, sample);
  state->is_noisy = noise > 0;
  if (ikm_parts_of(run)) {
    if (state->is_noisy || !state->saw_noise)
      return false;
    abandon_coupled(run, sample->point, next);
    return true;
  }
  if (!state->is_noisy)
    return false;
  result_so_far(run, sample->point, next);
  if (!is_at_limit(run) && change_to_parts(run, run->calls, next))
    return true;
  abandon(run, IKM_NOISY, next, next);
  for (size_t i = 0; i < run->config.problems; i++)
    ikm_problems_of(run)[i].outcome = IKM_NOISY;
  run->status.sigma = noise;
  return true;
}

static bool look_is_due(const ikm_run *run) {
  int64_t due =
      run->config.goal == IKM_TO_HORIZON ? FIRST_LOOK_WITH_HORIZON : FIRST_LOOK;
  while (due < run->calls)
    due *= 4;
  return run->calls == due || (run->calls == 1 && run->draws_random_numbers);
}

static ikm_progress_report search(ikm_run *run, const ikm_sample *sample,
                                  void *next) {
  ikm_separable *state = ikm_separable_of(run);
  ikm_progress_report report;
  if (ikm_parts_of(run)) {
    report = ikm_parts_tell(run, sample->point, sample->answer, next,
                            is_at_limit(run));
    state->is_noisy |= run->draws_random_numbers;
    state->saw_noise |= report.saw_noise;
    state->wants_repeat = report.saw_noise;
    if (state->disturbances + report.changed == MOST_DISTURBANCES &&
        report.changed && !state->is_noisy) {
      abandon_coupled(run, next, next);
      report.unchecked = true;
    }
  } else {
    report = ikm_entries_tell(run, sample->point, sample->answer, next);
    run->status.speculative = state->refusals < MOST_REFUSALS;
    state->wants_repeat = report.changed && state->disturbances == 0;
  }
  state->disturbances += report.changed;
  state->wants_repeat &= !state->is_noisy && run->config.noisy != 0;
  return report;
}

static bool repeats(ikm_run *run) {
  const ikm_separable *state = ikm_separable_of(run);
  return !is_at_limit(run) && !state->is_noisy && run->config.noisy != 0 &&
         (state->wants_repeat || (!ikm_parts_of(run) && look_is_due(run)));
}

// A T that draws random numbers may have noise that is rare, which only parts
// know how to look for. `next` may be the answer, so that is put back if they
// do not fit.
static bool starts_parts(ikm_run *run, const ikm_sample *sample, void *next) {
  if (run->calls > 1 || !run->draws_random_numbers || run->config.noisy == 0 ||
      ikm_parts_of(run) || is_at_limit(run))
    return false;
  ikm_separable *state = ikm_separable_of(run);
  void *kept = state->first_answer.data;
  ikm_copy(&run->space, kept, sample->answer);
  ikm_copy(&run->space, next, sample->point);
  if (change_to_parts(run, 1, next))
    return true;
  ikm_copy(&run->space, next, kept);
  return false;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  ikm_separable *state = ikm_separable_of(run);
  const bool was_repeating = state->repeating && sample->answer;
  state->repeating = false;
  state->refusals = sample->answer ? 0 : state->refusals + 1;
  bool goes_on = true;
  if (was_repeating && take_repeat(run, sample, next)) {
    state->wants_repeat = run->status.speculative = false;
    goes_on = ikm_parts_of(run) != NULL;
  } else if (!sample->answer || !starts_parts(run, sample, next)) {
    if (!was_repeating && sample->answer && repeats(run)) {
      ikm_copy(&run->space, state->first_answer.data, sample->answer);
      state->repeating = true;
      return IKM_ASK_AGAIN;
    }
    const ikm_progress_report report = search(run, sample, next);
    goes_on = report.running > 0 || report.unchecked || state->wants_repeat;
  }
  if (!goes_on || is_at_limit(run))
    return conclude(run, goes_on, next);
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

static size_t secants(const ikm_run *run, const ikm_secants *room) {
  return ikm_parts_of(run) ? ikm_parts_secants(run, room)
                           : ikm_entries_secants(run, room);
}

ikm_problem_status ikm_report_problem(const ikm_solver *solver, size_t index) {
  const ikm_problem *problem = &ikm_problems_of(&solver->run)[index];
  return (ikm_problem_status){.outcome = problem->outcome,
                              .residual = residual_of(&solver->run, index),
                              .tolerance = problem->tolerance,
                              .repelling = problem->repelling,
                              .coupled = problem->changed &&
                                         problem->outcome != IKM_NOISY};
}

const ikm_driver ikm_driver_separable = {
    .name = "separable",
    .state_size = sizeof(ikm_separable),
    .serves = serves,
    .reserve = reserve,
    .tell = tell,
    .result_so_far = result_so_far,
    .start = start,
    .free_parts = ikm_free_parts,
    .parts_bytes = ikm_parts_bytes,
    .store_parts = ikm_store_parts,
    .restore_parts = ikm_restore_parts,
    .list_state = ikm_parts_list_state,
    .resume = ikm_parts_resume,
    .standard_error = ikm_parts_standard_error,
    .covariance = ikm_parts_covariance,
    .secants = secants,
    .observations = ikm_parts_observations};
