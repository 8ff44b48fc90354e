// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/transient.h"

#include <math.h>
#include <string.h>

// The residual over the noise. Nearer to it, secants mislead the exact method.
#define FAINT 30.0
// The same for the change of the residual over a step.
#define CLEAR 8.0

// A stall of s steps gains about 1 / s of the residual with each.
bool ikm_noise_is_faint(double residual, double sigma, double stall) {
  return residual > sigma * (FAINT + stall / 2);
}

// With many unknowns, a slow fall of the residual also gives small changes, and
// the regression would need many calls to take over.
bool ikm_secant_is_noise(const ikm_space *space, ikm_transient *transient,
                         const ikm_batches *batches, double sigma) {
  const bool is_judged =
      (!transient->has_begun || space->length <= IKM_NO_STEPS) &&
      batches->count > 1;
  transient->has_begun = true;
  return is_judged &&
         ikm_wide_distance(space, ikm_last_part(space, batches, IKM_RESIDUAL),
                           ikm_part_of(space, batches, IKM_RESIDUAL,
                                       batches->count - 2)) < CLEAR * sigma;
}

void ikm_transient_end(ikm_run *run) {
  const ikm_method *method = run->config.method;
  ikm_release_within(&run->space, run->method_state, method->state_size);
  memset(run->method_state, 0, method->state_size);
  run->probing = run->may_retreat = run->departed = run->exhausted = false;
  run->status.substitute = 0;
  run->best.residual = INFINITY;
}

void ikm_transient_begin(ikm_run *run, ikm_transient *transient,
                         const void *point) {
  ikm_transient_end(run);
  run->config.method->reserve(run);
  ikm_copy(&run->space, run->x1.data, point);
  run->status.speculative = false;
  *transient = (ikm_transient){.patience = 2};
}

bool ikm_transient_step(ikm_run *run, ikm_transient *transient,
                        const ikm_sample *sample, double sigma, void *next) {
  const ikm_method *method = run->config.method;
  if (sample->answer && !run->probing) {
    if (run->departed) {
      run->best.residual = INFINITY;
      transient->stall = (ikm_stall){0};
    }
    run->departed = false;
    if (sample->residual < run->best.residual)
      ikm_mark(run, &run->best, sample);
    ikm_stall_record(&transient->stall, run->best.residual);
    const double least =
        fmax(run->config.tolerance, ikm_rounding_level(run, run->best.size));
    if (run->best.residual <= least || run->exhausted ||
        !ikm_noise_is_faint(run->best.residual, sigma,
                            (double)transient->stall.steps))
      return false;
  }
  if (sample->answer && method->step(run, sample, next))
    return true;
  if (!run->status.speculative && !run->may_retreat)
    return false;
  method->retreat(run, next);
  return true;
}
