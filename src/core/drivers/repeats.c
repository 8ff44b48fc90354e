// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/repeats.h"
#include "drivers/driver.h"
#include "vector/scaling.h"

#include <math.h>

// A sampled operator may leave the start alone for most of its samples.
enum { FIXED_START_REPEATS = 1000 };

// At the start, if T draws random numbers and noise would end the run. With one
// repeat, a T that has few answers would often pass for exact.
enum { OPENING_REPEATS = 8 };

// Calls in a row that do not halve the residual: between looks for noise if T
// draws random numbers, since all its answers may agree far from the fixed
// point; and before the first look if it does not. A run with K, whose calls
// may be few, also looks after so many slow calls in all. K itself must not
// matter, since it may be raised later.
enum { SHORT_STALL = 4, LONG_STALL = 16, SLOW_CALLS = 3 };

// A point is recorded only once its repeats are over.
static bool at_start(const ikm_run *run) { return run->best.iteration == 0; }

bool ikm_repeats_are_due(const ikm_run *run, ikm_repeats *repeats) {
  if (repeats->remaining > 0 || run->probing)
    return false;
  if (at_start(run))
    return run->draws_random_numbers;
  const double stall = (double)repeats->stall.steps + 1;
  const bool has_stalled = run->draws_random_numbers
                               ? fmod(stall, SHORT_STALL) == 0
                               : stall >= ldexp(LONG_STALL, repeats->looks);
  // With few calls to spend, a slow start is the first sign of hidden noise.
  const bool starts_slowly =
      repeats->looks == 0 && run->config.goal == IKM_TO_HORIZON &&
      repeats->slow_calls >= (run->draws_random_numbers ? 1 : SLOW_CALLS);
  const bool due = has_stalled || starts_slowly;
  repeats->looks += due;
  return due;
}

// Noise may be rare. After n equal answers, a draw that moves x by its own size
// can still have a chance of 3 / n, and so hide that share of x in the mean.
static double random_confirmations(const ikm_run *run,
                                   const ikm_sample *sample) {
  const ikm_config *config = &run->config;
  const double least =
      at_start(run) ? FIXED_START_REPEATS : IKM_RANDOM_CONFIRMATIONS;
  if (!(config->method->traits & IKM_ADAPTS_TO_NOISE) ||
      (config->goal == IKM_TO_TOLERANCE && !config->budget_is_given))
    return least;
  const double size = sample->size + run->status.first_residual;
  return config->tolerance > 0 ? fmax(3 * size / config->tolerance, least)
                               : INFINITY;
}

static double confirmations(const ikm_run *run, const ikm_sample *sample) {
  if (run->draws_random_numbers)
    return fmin(random_confirmations(run, sample), IKM_MAX_HORIZON);
  if (run->presumed_exact)
    return 0;
  // A sudden fall to nothing is how a sampled projection looks, but also how a
  // run on an affine T ends.
  const bool sudden =
      !at_start(run) &&
      sample->residual < sqrt(run->epsilon) * run->best.residual;
  return sudden && !run->affine ? 2 : 1;
}

static int looks(const ikm_run *run) {
  return at_start(run) && !ikm_driver_for(&run->config, IKM_NOISY)
             ? OPENING_REPEATS
             : 1;
}

void ikm_repeats_begin(const ikm_run *run, ikm_repeats *repeats,
                       const ikm_sample *sample, bool passes, bool look) {
  repeats->slow_calls += !ikm_stall_record(&repeats->stall, sample->residual);
  repeats->made = 0;
  repeats->has_tie |=
      !at_start(run) && fabs(sample->residual - repeats->residual) <=
                            ikm_rounding_level(run, sample->size);
  repeats->remaining = run->config.noisy == 0 ? 0
                       : passes ? (int64_t)confirmations(run, sample)
                       : look   ? looks(run)
                                : 0;
  repeats->residual = sample->residual;
  if (repeats->remaining > 0)
    ikm_copy(&run->space, repeats->first_answer.data, sample->answer);
}

void ikm_repeats_compare(ikm_run *run, ikm_repeats *repeats, ikm_sample *sample,
                         double tolerance) {
  const double spread =
      ikm_run_distance(run, sample->answer, repeats->first_answer.data);
  // Rounding is that of the entries that differ, so a huge one hides no noise.
  const double size =
      fmin(sample->size + sample->residual,
           spread == 0
               ? 0
               : sqrt((double)run->space.length) *
                     ikm_largest_moving_peak(&run->space, NULL, sample->answer,
                                             repeats->first_answer.data, 0,
                                             ikm_scales_of(run), INFINITY));
  const double ignored = run->config.tolerance >= 0
                             ? tolerance
                             : fmin(tolerance, sqrt(run->epsilon) * size);
  const bool differ =
      spread > fmax(ignored, ikm_loose_rounding_level(run, size));
  const bool refuted =
      repeats->residual <= tolerance && sample->residual > tolerance;
  if (differ) {
    run->status.noise = ikm_space_distance(&run->space, sample->answer,
                                           repeats->first_answer.data);
    run->status.sigma = run->status.noise / sqrt(2);
  }
  repeats->made++;
  // Only random draws ask for several repeats of the start, and the caller may
  // have found that they are not T's.
  const bool needless = at_start(run) && !run->draws_random_numbers;
  repeats->remaining =
      differ || refuted || needless ? 0 : repeats->remaining - 1;
  sample->residual = repeats->residual =
      fmax(repeats->residual, sample->residual);
}

bool ikm_repeats_confirm(const ikm_run *run, const ikm_repeats *repeats) {
  return repeats->remaining == 0 || !run->draws_random_numbers ||
         (!at_start(run) && repeats->made >= IKM_RANDOM_CONFIRMATIONS);
}
