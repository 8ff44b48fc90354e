// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/search.h"
#include "drivers/rescaling.h"

#include <float.h>
#include <math.h>

// Digits come quickly while the residual halves within so many steps.
enum { QUICK = 6 };

void ikm_search_reserve(ikm_run *run, ikm_search *search) {
  ikm_reserve(&run->space, &run->x1);
  ikm_reserve(&run->space, &run->best.point);
  ikm_reserve(&run->space, &search->repeats.first_answer);
  if (run->config.method->traits & IKM_ADAPTS_TO_NOISE)
    ikm_reserve(&run->space, &run->substitute.point);
  ikm_progress_reserve(run, &search->progress);
  ikm_reserve(&run->space, &run->scales);
  ikm_least_point_reserve(&run->space, &search->least_point);
  ikm_perturbation_reserve(&run->space, &search->perturbation);
  run->status.sigma = 0;
  run->full_step = 1;
  // With a horizon, only a method that can rescale looks at the entries.
  ikm_accuracy_reserve(run, &search->accuracy,
                       run->config.tolerance < 0 &&
                           (run->config.goal == IKM_TO_TOLERANCE ||
                            run->config.method->rescale));
}

static bool tolerance_is_given(const ikm_run *run) {
  return run->config.tolerance >= 0;
}

// The residual that the default tolerance allows, as a share of x.
static double default_share(const ikm_run *run) {
  return ikm_tolerable_error(run) / ikm_least_amplification(run);
}

// A residual is small against x only if x has not grown, or if half the digits
// have been gained. Otherwise growth alone could pass for convergence.
static double most_excused(const ikm_run *run, const ikm_search *search) {
  const ikm_progress *progress = &search->progress;
  const double size = fmax(progress->first_size, progress->departure_size);
  return fmax(default_share(run) * 2 * size,
              sqrt(ikm_allowed_error(run) / 10) * progress->first_residual);
}

// The size that stands in for that of a point near the origin. A start above 1
// is not believed, since it may just be a bad guess.
static double zero_scale(const ikm_run *run, const ikm_search *search) {
  const ikm_progress *progress = &search->progress;
  if (run->scaled && run->config.typical)
    return 1;
  return fmin(progress->first_size + run->full_step * progress->first_residual,
              1);
}

// For a point of this size, in the scales of the run. With K, the calls are
// there to be used, so the default is the rounding level.
static double default_tolerance(const ikm_run *run, const ikm_search *search,
                                double size) {
  const double relative =
      run->config.goal == IKM_TO_HORIZON
          ? 0
          : default_share(run) * fmax(size, zero_scale(run, search));
  return fmin(fmax(relative, ikm_rounding_level(run, size)),
              most_excused(run, search));
}

static double tolerance_at(const ikm_run *run, const ikm_search *search,
                           double size) {
  return tolerance_is_given(run) ? run->config.tolerance
                                 : default_tolerance(run, search, size);
}

static bool is_tolerated(const ikm_run *run, const ikm_search *search,
                         const ikm_landmark *point) {
  return (tolerance_is_given(run) ? point->unscaled : point->residual) <=
         tolerance_at(run, search, point->size);
}

// A T of many operations rounds more than the default tolerance allows for.
static bool is_excusable(const ikm_run *run, const ikm_search *search,
                         const ikm_landmark *point) {
  return !tolerance_is_given(run) &&
         point->residual <= most_excused(run, search) &&
         point->residual <= 32 * ikm_rounding_level(run, point->size);
}

static ikm_landmark norms_of(const ikm_run *run, const ikm_sample *sample) {
  ikm_landmark norms = {0};
  ikm_mark(run, &norms, sample);
  return norms;
}

static bool passes(const ikm_run *run, const ikm_search *search,
                   const ikm_sample *sample) {
  const ikm_landmark norms = norms_of(run, sample);
  return search->excess <= 1 && is_tolerated(run, search, &norms);
}

static void measure_in_scales(const ikm_run *run, ikm_sample *sample) {
  const ikm_norms norms = ikm_scaled_norms(&run->space, sample->point,
                                           sample->answer, run->scales.data);
  sample->residual = norms.distance;
  sample->size = norms.size;
}

ikm_sample ikm_search_unscaled(const ikm_run *run, const ikm_sample *sample) {
  ikm_sample unscaled = *sample;
  if (run->scaled)
    ikm_measure_sample(run, &unscaled);
  return unscaled;
}

// No norm of the old scales can be compared with one of the new.
static void begin_in_new_scales(ikm_run *run, ikm_search *search,
                                ikm_sample *sample) {
  measure_in_scales(run, sample);
  ikm_progress_restart(run, &search->progress, sample);
  ikm_accuracy_restart(&search->accuracy);
  ikm_accuracy_track(run, &search->accuracy, sample, 0);
  search->rescaled = true;
}

bool ikm_search_perturbs(const ikm_search *search) {
  return ikm_perturbation_is_due(&search->perturbation, &search->accuracy,
                                 search->progress.stall.steps);
}

bool ikm_search_tests_least(const ikm_run *run, const ikm_search *search) {
  return ikm_least_point_is_due(run, &search->least_point) &&
         ikm_calls_left(run) > 2 && !run->stop_requested;
}

// A slow direction can hide an error behind the residual of the fast ones, the
// more easily the nearer the start was. So a run goes on for some digits while
// they come quickly, unless its start was already right or it knows a similar
// T.
static bool gains_quickly(const ikm_run *run, const ikm_search *search,
                          const ikm_sample *sample) {
  const ikm_progress *progress = &search->progress;
  return !tolerance_is_given(run) && run->config.goal == IKM_TO_TOLERANCE &&
         !run->presumed_exact && !search->accuracy.coarse &&
         progress->first_residual > default_share(run) * sample->size &&
         progress->stall.steps < QUICK &&
         sample->residual >
             fmax(ikm_allowed_error(run) / 10 * progress->first_residual,
                  1000 * ikm_rounding_level(run, sample->size));
}

// Tells whether it has changed the scales. A look at all entries takes a while,
// so the caller says when one is due.
static bool rescales(ikm_run *run, ikm_search *search, const ikm_sample *sample,
                     bool looks) {
  ikm_accuracy *accuracy = &search->accuracy;
  if (looks && ikm_rescale_settled(run, accuracy, sample)) {
    search->perturbation.asked_small = false;
    return true;
  }
  if (search->scaled_by_size || !ikm_rescale_stalled(run, accuracy, sample))
    return false;
  search->scaled_by_size = search->perturbation.asked_small = true;
  accuracy->least_ceiling = INFINITY;
  search->excused =
      run->best.residual > ikm_loose_rounding_level(run, run->best.size) &&
      ikm_search_excuses_stall(run, search, false);
  return true;
}

static void assess(ikm_run *run, ikm_search *search, ikm_sample *sample) {
  ikm_accuracy *accuracy = &search->accuracy;
  const bool new_decade = ikm_accuracy_track(
      run, accuracy, sample, tolerance_at(run, search, sample->size));
  const ikm_landmark norms = norms_of(run, sample);
  const bool small =
      is_tolerated(run, search, &norms) || is_excusable(run, search, &norms);
  const bool went_back = search->goes_back;
  search->goes_back = false;
  search->excess =
      small ? ikm_accuracy_excess(run, accuracy, sample) : INFINITY;
  if (search->excess <= 1) {
    if (gains_quickly(run, search, sample))
      search->excess = 2;
    return;
  }
  if (ikm_search_perturbs(search) && !went_back)
    return;
  const bool doubled = (accuracy->samples & (accuracy->samples - 1)) == 0;
  if (!search->has_gone_back && ikm_restart_settled(run, accuracy, sample))
    search->goes_back = search->has_gone_back = true;
  else if (rescales(run, search, sample, small || new_decade || doubled))
    begin_in_new_scales(run, search, sample);
}

bool ikm_heeds_noise(const ikm_run *run) {
  return run->config.noisy != 0 && ikm_driver_for(&run->config, IKM_NOISY);
}

static void take_first(ikm_run *run, ikm_search *search, ikm_sample *sample) {
  ikm_progress *progress = &search->progress;
  search->begun = true;
  ikm_copy(&run->space, run->x1.data, sample->point);
  ikm_accuracy_begin(run, &search->accuracy, sample);
  ikm_least_point_start(run, &search->least_point, sample);
  // A resumed run keeps the scale of its first start.
  if (isnan(run->status.first_residual)) {
    run->status.first_residual = sample->residual;
    progress->first_size = sample->size;
  }
  progress->first_residual = run->status.first_residual;
  progress->departure_size = sample->size;
  search->accuracy.least_ceiling = zero_scale(run, search);
  run->status.tolerance = tolerance_at(run, search, sample->size);
  if (!run->config.typical)
    return;
  ikm_narrow(&run->space, run->scales.data, 1, run->config.typical);
  search->rescaled = true;
  // TolFun is in the user's units, and so is the search for it.
  run->scaled = !tolerance_is_given(run);
  if (run->scaled) {
    measure_in_scales(run, sample);
    search->accuracy.least_ceiling = 1;
    progress->first_residual = sample->residual;
    progress->first_size = progress->departure_size = sample->size;
  }
}

void ikm_search_go_back(ikm_run *run, ikm_search *search, void *next) {
  search->begun = run->status.speculative = run->probing = false;
  run->starts_again = true;
  search->progress.stall = search->repeats.stall = (ikm_stall){0};
  run->status.first_residual = NAN;
  run->best.residual = INFINITY;
  run->best.iteration = 0;
  ikm_accuracy_restart(&search->accuracy);
  ikm_copy(&run->space, next, run->x1.data);
}

ikm_outcome ikm_search_take(ikm_run *run, ikm_search *search,
                            ikm_sample *sample, bool look) {
  ikm_repeats *repeats = &search->repeats;
  if (!ikm_measure_sample(run, sample))
    return ikm_blame_for_overflow(run, sample->point);
  run->unscaled = sample->residual;
  if (run->scaled)
    measure_in_scales(run, sample);
  if (repeats->doubts_failure)
    return IKM_NOISY;
  // Noise makes the method probe, so that counts as slow too.
  repeats->slow_calls += run->probing;
  if (run->probing)
    return IKM_RUNNING;
  if (!search->begun)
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
  ikm_least_point_watch(run, &search->least_point, sample);
  assess(run, search, sample);
  const bool passed = passes(run, search, sample);
  const bool waits = passed && ikm_search_tests_least(run, search);
  ikm_repeats_begin(run, repeats, sample, passed && !waits, look && !waits);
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

// Entries that T does not resolve need not have their digits, as long as x as a
// whole has six. TolX gives way to rounding alone.
bool ikm_search_excuses_stall(const ikm_run *run, const ikm_search *search,
                              bool at_rounding_level) {
  const ikm_landmark *best = &run->best;
  if (search->excused || (at_rounding_level && is_excusable(run, search, best)))
    return true;
  if (!is_tolerated(run, search, best))
    return false;
  const bool accurate =
      tolerance_is_given(run) ||
      search->accuracy.error <=
          ikm_tolerable_error(run) * fmax(best->size, zero_scale(run, search));
  return accurate && (at_rounding_level || run->config.tolerance_x < 0);
}

ikm_outcome ikm_search_exhaustion(const ikm_run *run,
                                  const ikm_search *search) {
  const bool at_rounding_level =
      run->best.residual <= ikm_loose_rounding_level(run, run->best.size);
  if (ikm_search_excuses_stall(run, search, at_rounding_level))
    return IKM_CONVERGED;
  if (at_rounding_level)
    return IKM_AT_ROUNDING_LEVEL;
  return run->status.substitute != IKM_NO_SUBSTITUTE ||
                 run->best.residual <=
                     default_share(run) * zero_scale(run, search)
             ? IKM_STALLED
             : IKM_NONE_FOUND;
}

// Of a run that has not converged. Unless it has a substitute for a fixed
// point, it returns no worse a point than its start.
static const ikm_landmark *consolation(const ikm_run *run,
                                       const ikm_search *search) {
  const ikm_landmark *abandoned = &search->progress.abandoned;
  if (run->status.substitute != IKM_NO_SUBSTITUTE)
    return &run->substitute;
  return run->best.unscaled > run->status.first_residual &&
                 abandoned->residual < run->best.residual
             ? abandoned
             : &run->best;
}

// Noise that has not shown yet may be why the search has failed.
static bool may_be_noise(const ikm_run *run, ikm_outcome outcome) {
  return run->draws_random_numbers && ikm_heeds_noise(run) &&
         ikm_search_limit(run) == IKM_RUNNING &&
         (outcome == IKM_STALLED || outcome == IKM_NONE_FOUND ||
          outcome == IKM_DIVERGED || outcome == IKM_NO_FIXED_POINT);
}

ikm_request ikm_search_end(ikm_run *run, const ikm_search *search,
                           ikm_outcome outcome, void *next) {
  if (may_be_noise(run, outcome))
    outcome = IKM_NOISY;
  else if (run->draws_random_numbers && run->config.noisy != 0 &&
           outcome != IKM_NOISY)
    run->status.missing_bars = IKM_NO_NOISE_SEEN;
  if (outcome == IKM_CONVERGED || outcome == IKM_NOISY)
    run->status.substitute = IKM_NO_SUBSTITUTE;
  const ikm_landmark *best = outcome == IKM_CONVERGED || outcome == IKM_NOISY
                                 ? &run->best
                                 : consolation(run, search);
  run->status.abandoned = best == &search->progress.abandoned;
  // A default tolerance gives way to the rounding level that T turned out to
  // have.
  const double per_unit = tolerance_is_given(run) || best->residual == 0
                              ? 1
                              : best->unscaled / best->residual;
  run->status.tolerance = fmax(per_unit * tolerance_at(run, search, best->size),
                               outcome == IKM_CONVERGED ? best->unscaled : 0);
  run->status.unsettled = outcome == IKM_CONVERGED
                              ? ikm_accuracy_is_lacking(run, &search->accuracy)
                              : best->unscaled <= run->status.tolerance;
  run->status.unreached = run->exhausted;
  if (outcome == IKM_CONVERGED && search->excess <= 1 &&
      run->config.method->conclude)
    run->config.method->conclude(run);
  return ikm_finish(run, outcome, best->point.data, best->unscaled, next);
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
