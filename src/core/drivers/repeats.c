// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/repeats.h"
#include "drivers/driver.h"

#include <math.h>

// A sampled operator may leave the start alone for most of its samples.
enum { FIXED_START_REPEATS = 1000 };

// At the start, if T draws random numbers and noise would end the run. With one
// repeat, a T that has few answers would often pass for exact.
enum { OPENING_REPEATS = 8 };

// Calls without halving the residual before the first look for noise: in a row,
// if T draws random numbers and if not; and in all, in a run with K, whose
// calls may be few. Their number must not matter, since it may be raised later.
enum { SHORT_STALL = 4, LONG_STALL = 16, SLOW_CALLS = 3 };

bool ikm_repeats_are_due(const ikm_run *run, ikm_repeats *repeats) {
  if (repeats->remaining > 0 || run->probing)
    return false;
  if (run->status.iteration == 1)
    return run->draws_random_numbers;
  const double stall = (double)(run->status.iteration - repeats->last_gain);
  const bool due =
      stall >= ldexp(run->draws_random_numbers ? SHORT_STALL : LONG_STALL,
                     repeats->looks) ||
      (repeats->looks == 0 && repeats->slow_calls >= SLOW_CALLS &&
       run->config.goal == IKM_TO_HORIZON);
  repeats->looks += due;
  return due;
}

// Noise may be rare. After n equal answers, a draw that moves x by its own size
// can still have a chance of 3 / n, and so hide that share of x in the mean.
static double random_confirmations(const ikm_run *run,
                                   const ikm_sample *sample) {
  const ikm_config *config = &run->config;
  const double least = run->status.iteration == 1 ? FIXED_START_REPEATS
                                                  : IKM_RANDOM_CONFIRMATIONS;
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
  // A sudden fall to nothing is how a sampled projection looks, but also how a
  // run on an affine T ends.
  const bool sudden =
      run->status.iteration > 1 &&
      sample->residual < sqrt(run->epsilon) * run->best.residual;
  return sudden && !run->affine ? 2 : 1;
}

static int looks(const ikm_run *run) {
  return run->status.iteration == 1 && !ikm_driver_for(&run->config, IKM_NOISY)
             ? OPENING_REPEATS
             : 1;
}

void ikm_repeats_begin(const ikm_run *run, ikm_repeats *repeats,
                       const ikm_sample *sample, bool passes, bool look) {
  if (repeats->last_gain == 0 || sample->residual <= repeats->goal) {
    repeats->goal = sample->residual / 2;
    repeats->last_gain = run->status.iteration;
  } else {
    repeats->slow_calls++;
  }
  repeats->made = 0;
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
  const double spread = ikm_space_distance(&run->space, sample->answer,
                                           repeats->first_answer.data);
  const bool differ =
      spread > fmax(tolerance, ikm_loose_rounding_level(
                                   run, sample->size + sample->residual));
  const bool refuted =
      repeats->residual <= tolerance && sample->residual > tolerance;
  if (differ) {
    run->status.noise = spread;
    run->status.sigma = spread / sqrt(2);
  }
  repeats->made++;
  repeats->remaining = differ || refuted ? 0 : repeats->remaining - 1;
  sample->residual = repeats->residual =
      fmax(repeats->residual, sample->residual);
}

bool ikm_repeats_confirm(const ikm_run *run, const ikm_repeats *repeats) {
  return repeats->remaining == 0 || !run->draws_random_numbers ||
         (run->status.iteration > 1 &&
          repeats->made >= IKM_RANDOM_CONFIRMATIONS);
}
