// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/descent.h"

#include <math.h>
#include <string.h>

enum {
  MARGIN = 8, // of the residual over the noise, in a run that is gaining
  FIRST_STALL = 4
};

void ikm_descent_reserve(ikm_space *space, ikm_descent *descent) {
  ikm_reserve(space, &descent->first_answer);
  descent->goal = INFINITY;
}

void ikm_descent_begin(ikm_run *run, const void *point) {
  const ikm_method *method = run->config.method;
  ikm_release_within(&run->space, run->method_state, method->state_size);
  memset(run->method_state, 0, method->state_size);
  method->reserve(run);
  ikm_copy(&run->space, run->x1.data, point);
  run->probing = run->may_retreat = run->departed = false;
  run->status.speculative = false;
}

// A stall of s steps gains about 1 / s of the residual with each.
static bool noise_matters(const ikm_run *run, const ikm_descent *descent) {
  return !(run->best.residual >
           run->status.sigma * (MARGIN + (double)descent->stall / 2));
}

static void record(ikm_run *run, ikm_descent *descent,
                   const ikm_sample *sample) {
  if (run->departed) {
    run->departed = false;
    run->best.residual = descent->goal = INFINITY;
  }
  if (sample->residual < run->best.residual)
    ikm_mark(run, &run->best, sample);
  run->status.residual_estimate = run->best.residual;
  descent->stall++;
  if (run->best.residual <= descent->goal) {
    descent->goal = run->best.residual / 2;
    descent->stall = 0;
    descent->spread = descent->pairs = 0;
  }
}

// The noise may have fallen with the residual, or have grown.
static bool should_repeat(const ikm_run *run, const ikm_descent *descent) {
  const uint64_t stall = (uint64_t)descent->stall;
  return noise_matters(run, descent) ||
         (stall >= FIRST_STALL && (stall & (stall - 1)) == 0);
}

static void measure_noise(ikm_run *run, ikm_descent *descent,
                          const ikm_sample *sample) {
  descent->spread =
      hypot(descent->spread, ikm_space_distance(&run->space, sample->answer,
                                                descent->first_answer.data));
  run->status.sigma = descent->spread / sqrt(2 * ++descent->pairs);
}

static ikm_descent_turn retreat(ikm_run *run, void *next) {
  if (!run->status.speculative && !run->may_retreat)
    return IKM_DESCENT_FAILS;
  run->config.method->retreat(run, next);
  return IKM_DESCENT_STEPS;
}

ikm_descent_turn ikm_descend(ikm_run *run, ikm_descent *descent,
                             ikm_ledger *ledger, ikm_sample *sample,
                             void *next) {
  const bool repeated = descent->repeating;
  descent->repeating = false;
  if (!ikm_measure_sample(run, sample))
    return retreat(run, next);
  if (repeated) {
    measure_noise(run, descent, sample);
    if (noise_matters(run, descent))
      return IKM_DESCENT_ENDS;
  } else if (!run->probing) {
    record(run, descent, sample);
    if (sample->residual > MARGIN * run->status.sigma)
      ikm_ledger_offer_landmark(&run->space, ledger, sample);
    if (run->best.residual <=
        fmax(run->config.tolerance, ikm_rounding_level(run, run->best.size)))
      return IKM_DESCENT_ENDS;
    descent->repeating = should_repeat(run, descent);
  }
  if (descent->repeating) {
    ikm_copy(&run->space, descent->first_answer.data, sample->answer);
    return IKM_DESCENT_REPEATS;
  }
  return run->config.method->step(run, sample, next) ? IKM_DESCENT_STEPS
                                                     : retreat(run, next);
}
