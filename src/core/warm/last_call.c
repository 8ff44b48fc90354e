// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/last_call.h"

#include <math.h>

void ikm_last_call_reserve(ikm_space *space, ikm_last_call *last) {
  ikm_reserve_wide(space, &last->point, 1);
  ikm_reserve_wide(space, &last->residual, 1);
}

// Replaces `old` by `now`, and `now` by their difference.
static void advance(size_t length, ikm_wide *restrict old,
                    ikm_wide *restrict now) {
  for (size_t i = 0; i < length; i++) {
    const double value = now[i];
    now[i] = value - old[i];
    old[i] = value;
  }
}

bool ikm_last_call_replace(const ikm_run *run, ikm_last_call *last,
                           const ikm_sample *sample, ikm_wide *step,
                           ikm_wide *change) {
  const ikm_space *space = &run->space;
  ikm_sample measured = *sample;
  if (!ikm_measure_sample(run, &measured))
    return false;
  const ikm_last_call before = *last;
  last->size = measured.size + measured.residual;
  last->exists = true;
  ikm_widen(space, before.exists ? step : last->point.data, sample->point);
  ikm_wide_subtract(space, before.exists ? change : last->residual.data,
                    sample->point, sample->answer);
  if (!before.exists)
    return false;
  advance(space->length, last->point.data, step);
  advance(space->length, last->residual.data, change);
  const double rounding =
      ikm_rounding_level(run, fmax(before.size, last->size));
  const double step_norm = ikm_wide_norm(space, step);
  const double change_norm = ikm_wide_norm(space, change);
  return step_norm > 0 && IKM_MOST_ROUNDING * change_norm > rounding &&
         isfinite(step_norm + change_norm);
}
