// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/search.h"

#include <float.h>
#include <math.h>

// A sampled operator may leave the start alone for most of its samples.
enum { FIXED_START_REPEATS = 1000, OPENING_REPEATS = 8 };

// Iterations without halving the residual, before the first look for noise.
enum { SHORT_STALL = 4, LONG_STALL = 16 };

void ikm_search_reserve(ikm_run *run, ikm_search *search) {
  ikm_reserve(&run->space, &run->x1);
  ikm_reserve(&run->space, &run->best.point);
  ikm_reserve(&run->space, &search->repeats.first_answer);
  run->best.residual = search->progress.milestone.residual = INFINITY;
  run->status.sigma = 0;
  // With a horizon, only a method that can rescale looks at the entries.
  ikm_accuracy_reserve(
      run, &search->accuracy,
      run->config.tolerance < 0 &&
          (!search->to_rounding_level || run->config.method->rescale));
}

static bool tolerance_is_given(const ikm_run *run) {
  return run->config.tolerance >= 0;
}

static double default_share(const ikm_run *run) {
  return run->epsilon > DBL_EPSILON ? 1e-4 : 1e-8;
}

// Rounding excuses a residual only if x has not grown, or if half the digits
// have been gained. Otherwise growth alone could pass for convergence.
static double most_excused(const ikm_run *run, const ikm_search *search) {
  const ikm_progress *progress = &search->progress;
  const double size = fmax(progress->first_size, progress->departure_size);
  return fmax(ikm_loose_rounding_level(run, 2 * size),
              sqrt(default_share(run)) * run->status.first_residual);
}

static double tolerance_at(const ikm_run *run, const ikm_search *search,
                           double size) {
  if (tolerance_is_given(run))
    return run->config.tolerance;
  const double relative = search->to_rounding_level
                              ? 0
                              : default_share(run) * run->status.first_residual;
  const double rounding = ikm_rounding_level(run, size);
  return rounding <= relative
             ? relative
             : fmax(relative, fmin(rounding, most_excused(run, search)));
}

// A T of many operations rounds more than the default tolerance allows for.
static bool is_excusable(const ikm_run *run, const ikm_search *search,
                         double residual, double size) {
  return !tolerance_is_given(run) && residual <= most_excused(run, search) &&
         residual <= 32 * ikm_rounding_level(run, size);
}

// A point this much smaller than the start is taken for the origin. A start
// above 1 is not believed, since it may just be a bad guess.
static double zero_scale(const ikm_run *run, const ikm_search *search) {
  return fmin(search->progress.first_size + run->status.first_residual, 1);
}

static void assess(ikm_run *run, ikm_search *search, const ikm_sample *sample) {
  ikm_accuracy *accuracy = &search->accuracy;
  const double tolerance = tolerance_at(run, search, sample->size);
  ikm_accuracy_track(run, accuracy, sample, tolerance);
  const double least = accuracy->least_excess;
  search->excess = INFINITY;
  if (sample->residual <= tolerance ||
      is_excusable(run, search, sample->residual, sample->size))
    search->excess = ikm_accuracy_excess(
        run, accuracy, sample,
        ikm_loose_rounding_level(run, zero_scale(run, search)));
  ikm_accuracy_unstick(run, accuracy, sample);
  search->most_accurate = accuracy->has_scales && search->excess < least;
}

static bool passes(const ikm_run *run, const ikm_search *search,
                   const ikm_sample *sample) {
  return search->excess <= 1 &&
         sample->residual <= tolerance_at(run, search, sample->size);
}

int ikm_search_checks(const ikm_run *run, ikm_search *search) {
  if (search->repeats.remaining > 0 || run->probing)
    return 0;
  if (run->calls == 1)
    return run->draws_random_numbers ? OPENING_REPEATS : 0;
  const bool urgent =
      run->draws_random_numbers || search->max_calls < 8 * (int64_t)LONG_STALL;
  const int64_t stall = run->status.iteration - search->record.iteration;
  if ((double)stall <
      ldexp(urgent ? SHORT_STALL : LONG_STALL, search->stall_checks))
    return 0;
  search->stall_checks++;
  return 1;
}

static int repeats_wanted(const ikm_run *run, const ikm_search *search,
                          const ikm_sample *sample, int checks) {
  const bool first = run->status.iteration == 1;
  if (!passes(run, search, sample))
    return checks;
  if (run->draws_random_numbers)
    return first ? FIXED_START_REPEATS : IKM_RANDOM_CONFIRMATIONS;
  // A sudden fall to nothing is how a sampled projection looks, but also how a
  // run on an affine T ends.
  const bool sudden =
      !first && sample->residual < sqrt(run->epsilon) * run->best.residual;
  return sudden && !run->affine ? 2 : 1;
}

// Takes in a repeated answer, and leaves the series' residual in the sample.
static void compare_answers(ikm_run *run, ikm_search *search,
                            ikm_sample *sample) {
  ikm_repeats *repeats = &search->repeats;
  // A tolerance that a bad start has inflated must not hide noise.
  const double tolerance = search->excess <= 1 || tolerance_is_given(run)
                               ? tolerance_at(run, search, sample->size)
                               : 0;
  const double spread = ikm_space_distance(&run->space, sample->answer,
                                           repeats->first_answer.data);
  const double harmless =
      fmax(tolerance,
           ikm_loose_rounding_level(run, sample->size + sample->residual));
  const bool refuted =
      repeats->residual <= tolerance && sample->residual > tolerance;
  if (spread > harmless) {
    run->status.noise = spread;
    run->status.sigma = spread / sqrt(2);
  }
  repeats->remaining =
      spread > harmless || refuted ? 0 : repeats->remaining - 1;
  sample->residual = repeats->residual =
      fmax(repeats->residual, sample->residual);
}

static void take_first(ikm_run *run, ikm_search *search,
                       const ikm_sample *sample) {
  ikm_copy(&run->space, run->x1.data, sample->point);
  // A resumed run keeps the scale of its first start.
  if (isnan(run->status.first_residual)) {
    run->status.first_residual = sample->residual;
    search->progress.first_size = sample->size;
  }
  search->progress.departure_size = sample->size;
  run->status.tolerance = tolerance_at(run, search, sample->size);
}

ikm_outcome ikm_search_take(ikm_run *run, ikm_search *search,
                            ikm_sample *sample, int checks) {
  ikm_repeats *repeats = &search->repeats;
  if (!ikm_measure_sample(run, sample))
    return ikm_blame_for_overflow(run, sample->point);
  if (run->probing)
    return IKM_RUNNING;
  if (run->calls == 1)
    take_first(run, search, sample);
  if (repeats->remaining > 0) {
    compare_answers(run, search, sample);
    return IKM_RUNNING;
  }
  const bool climbing = ikm_is_climbing(run, &search->progress, sample);
  if (run->departed) {
    run->departed = false;
    ikm_progress_depart(run, &search->progress, sample);
    ikm_accuracy_restart(&search->accuracy);
  }
  const ikm_outcome range =
      climbing ? IKM_RUNNING : ikm_judge_range(run, &search->progress, sample);
  if (range != IKM_RUNNING)
    return range;
  assess(run, search, sample);
  repeats->remaining = repeats_wanted(run, search, sample, checks);
  repeats->residual = sample->residual;
  if (repeats->remaining > 0)
    ikm_copy(&run->space, repeats->first_answer.data, sample->answer);
  return IKM_RUNNING;
}

bool ikm_search_asks_again(const ikm_run *run, const ikm_search *search) {
  return search->repeats.remaining > 0 && run->calls < search->max_calls;
}

bool ikm_search_record(ikm_run *run, ikm_search *search,
                       const ikm_sample *sample) {
  if (run->probing)
    return false;
  const bool meets_tolerance = passes(run, search, sample);
  if (search->record.iteration == 0 ||
      sample->residual <= search->record.residual / 2)
    ikm_mark(run, &search->record, sample);
  // Once small entries are all that is left, their accuracy decides.
  if (meets_tolerance || search->most_accurate ||
      !search->accuracy.has_scales ||
      sample->residual < run->best.residual / 32)
    ikm_progress_record(run, &search->progress, sample,
                        meets_tolerance || search->most_accurate);
  // The budget may cut the repeats short, which only a random T needs.
  return meets_tolerance &&
         (search->repeats.remaining == 0 || !run->draws_random_numbers);
}

bool ikm_search_gives_up(ikm_run *run, ikm_search *search,
                         const ikm_sample *sample, ikm_outcome reason,
                         void *next) {
  search->repeats.remaining = 0;
  if (run->best.iteration == 0) {
    ikm_finish(run, reason, sample->point, NAN, next);
    return true;
  }
  if ((run->status.speculative || run->may_retreat) &&
      reason != IKM_NO_FIXED_POINT)
    reason = ikm_search_limit(run, search);
  if (reason != IKM_RUNNING)
    ikm_search_end(run, search, reason, next);
  return reason != IKM_RUNNING;
}

bool ikm_search_step(ikm_run *run, const ikm_sample *sample, void *next) {
  ikm_accuracy *accuracy = &((ikm_search *)run->driver_state)->accuracy;
  if (accuracy->wants_scales && run->config.method->rescale && !run->probing) {
    accuracy->wants_scales = false;
    run->config.method->rescale(run);
  }
  if (run->config.method->step(run, sample, next))
    return true;
  if (!run->status.speculative && !run->may_retreat)
    return false;
  run->config.method->retreat(run, next);
  return true;
}

ikm_outcome ikm_search_limit(const ikm_run *run, const ikm_search *search) {
  if (run->stop_requested)
    return IKM_STOPPED;
  return run->calls >= search->max_calls ||
                 run->status.iteration > run->config.max_updates
             ? IKM_OUT_OF_BUDGET
             : IKM_RUNNING;
}

int64_t ikm_search_polish_stall(const ikm_run *run, const ikm_search *search) {
  const int64_t last_gain = search->accuracy.last_gain;
  return last_gain > 0 ? run->status.iteration - last_gain : -1;
}

// Entries that T does not resolve need not have their digits, as long as the
// residual is small against x itself. TolX gives way to rounding alone.
bool ikm_search_excuses_stall(const ikm_run *run, const ikm_search *search,
                              bool at_rounding_level) {
  const ikm_landmark *best = &run->best;
  if (at_rounding_level &&
      is_excusable(run, search, best->residual, best->size))
    return true;
  if (best->residual > tolerance_at(run, search, best->size))
    return false;
  return at_rounding_level ||
         (run->config.tolerance_x < 0 &&
          best->residual <=
              default_share(run) * fmax(best->size, zero_scale(run, search)));
}

ikm_request ikm_search_end(ikm_run *run, const ikm_search *search,
                           ikm_outcome outcome, void *next) {
  const ikm_landmark *best = &run->best;
  // A default tolerance gives way to the rounding level that T turned out to
  // have.
  run->status.tolerance = fmax(tolerance_at(run, search, best->size),
                               outcome == IKM_CONVERGED ? best->residual : 0);
  run->status.unsettled = outcome == IKM_CONVERGED
                              ? ikm_accuracy_is_lacking(run, &search->accuracy)
                              : best->residual <= run->status.tolerance;
  if (outcome == IKM_CONVERGED && search->excess <= 1 &&
      run->config.method->conclude)
    run->config.method->conclude(run);
  return ikm_finish(run, outcome, best->point.data, best->residual, next);
}

void ikm_search_result(const ikm_run *run, const void *query, void *result) {
  ikm_copy(&run->space, result,
           run->best.iteration > 0 ? run->best.point.data : query);
}

// The search goes on from its best point, and learns the rest again.
void ikm_search_list_state(ikm_run *run, ikm_state *state) {
  ikm_search *search = run->driver_state;
  ikm_list_number(state, "first_residual", &run->status.first_residual);
  ikm_list_number(state, "first_size", &search->progress.first_size);
}
