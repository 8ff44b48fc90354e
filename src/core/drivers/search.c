// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/search.h"
#include "vector/wide.h"

#include <float.h>
#include <math.h>

void ikm_search_reserve(ikm_run *run, ikm_search *search) {
  ikm_reserve(&run->space, &run->x1);
  ikm_reserve(&run->space, &run->best.point);
  ikm_reserve(&run->space, &search->repeats.first_answer);
  if (run->config.method->traits & IKM_ADAPTS_TO_NOISE)
    ikm_reserve(&run->space, &run->substitute.point);
  ikm_progress_reserve(run, &search->progress);
  run->status.sigma = 0;
  // With a horizon, only a method that can rescale looks at the entries.
  ikm_accuracy_reserve(run, &search->accuracy,
                       run->config.tolerance < 0 &&
                           (run->config.goal == IKM_TO_TOLERANCE ||
                            run->config.method->rescale));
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
  const double relative = run->config.goal == IKM_TO_HORIZON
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
  if (run->config.typical)
    return 1;
  return fmin(search->progress.first_size + run->status.first_residual, 1);
}

static void assess(ikm_run *run, ikm_search *search, const ikm_sample *sample) {
  ikm_accuracy *accuracy = &search->accuracy;
  const double tolerance = tolerance_at(run, search, sample->size);
  ikm_accuracy_track(run, accuracy, sample, tolerance);
  search->excess = INFINITY;
  if (sample->residual <= tolerance ||
      is_excusable(run, search, sample->residual, sample->size))
    search->excess = ikm_accuracy_excess(
        run, accuracy, sample,
        ikm_loose_rounding_level(run, zero_scale(run, search)));
  ikm_accuracy_unstick(run, accuracy, sample);
}

static bool passes(const ikm_run *run, const ikm_search *search,
                   const ikm_sample *sample) {
  return search->excess <= 1 &&
         sample->residual <= tolerance_at(run, search, sample->size);
}

bool ikm_heeds_noise(const ikm_run *run) {
  return run->config.noisy != 0 && ikm_driver_for(&run->config, IKM_NOISY);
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
  if (run->config.typical && run->config.method->rescale) {
    ikm_narrow(&run->space, run->scales.data, 1, run->config.typical);
    run->config.method->rescale(run);
  }
}

ikm_outcome ikm_search_take(ikm_run *run, ikm_search *search,
                            ikm_sample *sample, bool look) {
  ikm_repeats *repeats = &search->repeats;
  if (!ikm_measure_sample(run, sample))
    return ikm_blame_for_overflow(run, sample->point);
  if (repeats->doubts_failure)
    return IKM_NOISY;
  if (run->probing)
    return IKM_RUNNING;
  if (run->calls == 1)
    take_first(run, search, sample);
  if (repeats->remaining > 0) {
    // A tolerance that a bad start has inflated must not hide noise.
    ikm_repeats_compare(run, repeats, sample,
                        search->excess <= 1 || tolerance_is_given(run)
                            ? tolerance_at(run, search, sample->size)
                            : 0);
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
  ikm_repeats_begin(run, repeats, sample, passes(run, search, sample), look);
  return IKM_RUNNING;
}

bool ikm_search_record(ikm_run *run, ikm_search *search,
                       const ikm_sample *sample) {
  if (run->probing)
    return false;
  const bool meets_tolerance = passes(run, search, sample);
  ikm_progress_record(run, &search->progress, sample, meets_tolerance);
  return meets_tolerance && ikm_repeats_confirm(run, &search->repeats);
}

// A simulator may fail by chance, so a failure that would end the run, or that
// follows an answer at the same point, is a question for the noisy driver.
static bool may_be_chance(const ikm_run *run, const ikm_search *search,
                          ikm_outcome reason) {
  return reason == IKM_NOT_FINITE && ikm_heeds_noise(run) &&
         ikm_search_limit(run) == IKM_RUNNING &&
         (search->repeats.remaining > 0 ||
          (!run->status.speculative &&
           (run->draws_random_numbers || !run->may_retreat)));
}

ikm_request ikm_search_refuse(ikm_run *run, ikm_search *search,
                              const ikm_sample *sample, ikm_outcome reason,
                              void *next) {
  ikm_repeats *repeats = &search->repeats;
  if (may_be_chance(run, search, reason) && !repeats->doubts_failure) {
    repeats->doubts_failure = true;
    if (!run->draws_random_numbers && repeats->remaining == 0)
      return IKM_ASK_AGAIN;
    reason = IKM_NOISY;
  }
  repeats->remaining = 0;
  if (run->best.iteration == 0) {
    ikm_copy(&run->space, run->x1.data, sample->point);
    return ikm_finish(run, reason, sample->point, NAN, next);
  }
  // A drift proves nothing of a T that has moved points apart.
  if (reason == IKM_NO_FIXED_POINT &&
      (run->expansive || search->progress.abandoned.iteration > 0)) {
    reason = IKM_DIVERGED;
    run->lost = run->status.drifting = true;
  }
  const bool replaceable =
      (run->status.speculative || run->may_retreat) &&
      reason != IKM_NO_FIXED_POINT && reason != IKM_NOISY &&
      (!run->lost || run->config.method->traits & IKM_ADAPTS_TO_NOISE);
  if (replaceable)
    reason = run->exhausted ? ikm_search_exhaustion(run, search)
                            : ikm_search_limit(run);
  return reason == IKM_RUNNING ? IKM_ASK_NEXT
                               : ikm_search_end(run, search, reason, next);
}

ikm_outcome ikm_search_limit(const ikm_run *run) {
  if (run->stop_requested)
    return IKM_STOPPED;
  return run->calls >= ikm_budget(&run->config) ||
                 run->status.iteration > run->config.max_updates
             ? IKM_OUT_OF_BUDGET
             : IKM_RUNNING;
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
              default_share(run) *
                  fmax(best->size,
                       run->config.typical ? 0 : zero_scale(run, search)));
}

ikm_outcome ikm_search_exhaustion(const ikm_run *run,
                                  const ikm_search *search) {
  const bool at_rounding_level =
      run->best.residual <= ikm_loose_rounding_level(run, run->best.size);
  if (ikm_search_excuses_stall(run, search, at_rounding_level))
    return IKM_CONVERGED;
  if (at_rounding_level)
    return IKM_AT_ROUNDING_LEVEL;
  return run->best.residual <= default_share(run) * zero_scale(run, search)
             ? IKM_STALLED
             : IKM_DIVERGED;
}

// Of a run that has not converged. Unless it has a substitute for a fixed
// point, it returns no worse a point than its start.
static const ikm_landmark *consolation(const ikm_run *run,
                                       const ikm_search *search) {
  const ikm_landmark *abandoned = &search->progress.abandoned;
  if (run->status.substitute != IKM_NO_SUBSTITUTE)
    return &run->substitute;
  return run->best.residual > run->status.first_residual &&
                 abandoned->residual < run->best.residual
             ? abandoned
             : &run->best;
}

ikm_request ikm_search_end(ikm_run *run, const ikm_search *search,
                           ikm_outcome outcome, void *next) {
  if (outcome == IKM_CONVERGED || outcome == IKM_NOISY)
    run->status.substitute = IKM_NO_SUBSTITUTE;
  const ikm_landmark *best = outcome == IKM_CONVERGED || outcome == IKM_NOISY
                                 ? &run->best
                                 : consolation(run, search);
  run->status.abandoned = best == &search->progress.abandoned;
  // A default tolerance gives way to the rounding level that T turned out to
  // have.
  run->status.tolerance = fmax(tolerance_at(run, search, best->size),
                               outcome == IKM_CONVERGED ? best->residual : 0);
  run->status.unsettled = outcome == IKM_CONVERGED
                              ? ikm_accuracy_is_lacking(run, &search->accuracy)
                              : best->residual <= run->status.tolerance;
  run->status.unreached = run->exhausted;
  if (outcome == IKM_CONVERGED && search->excess <= 1 &&
      run->config.method->conclude)
    run->config.method->conclude(run);
  return ikm_finish(run, outcome, best->point.data, best->residual, next);
}

void ikm_search_result(const ikm_run *run, const void *query, void *result) {
  ikm_copy(&run->space, result,
           run->best.iteration > 0
               ? consolation(run, run->driver_state)->point.data
               : query);
}

// The search goes on from its best point, and learns the rest again.
void ikm_search_list_state(ikm_run *run, ikm_state *state) {
  ikm_search *search = run->driver_state;
  ikm_list_number(state, "first_residual", &run->status.first_residual);
  ikm_list_number(state, "first_size", &search->progress.first_size);
}
