// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/stall.h"
#include "vector/entries.h"

// The square of the slope at which a reversal counts. A smooth T that wanders
// towards its solution has many gentler ones, and is best left alone.
#define STEEP 16.0
#define STEEP_IF_FLAT 2.0

bool ikm_stall_record(const ikm_run *run, ikm_stall *stall, double residual,
                      bool departs) {
  // To get away from a point that repels is a gain too.
  if (departs && residual > 2 * stall->peak) {
    stall->peak = residual;
    stall->last_gain = run->status.iteration;
  }
  if (residual <= stall->goal) {
    stall->goal = residual / 2;
    stall->reversals = 0;
    stall->last_gain = run->status.iteration;
  }
  if (!departs && residual >= stall->least_residual)
    return false;
  stall->least_residual = residual;
  return true;
}

void ikm_stall_watch(const ikm_run *run, ikm_stall *stall,
                     const ikm_model *model) {
  const ikm_secant *secant = &model->staged;
  const bool reverses = secant->sy > 0 && secant->yy > 0.5;
  stall->reversals +=
      reverses &&
      secant->yy > (stall->flat ? STEEP_IF_FLAT : STEEP) * secant->ss;
  stall->has_reversed |= reverses;
  if (!stall->has_reversed || stall->flat || secant->ss == 0)
    return;
  const ikm_sample a = ikm_model_base(model);
  const ikm_sample b = ikm_model_staged(model);
  stall->flat = fabs(a.residual / b.residual - 1) < secant->rounding ||
                ikm_count_equal(&run->space, a.answer, b.answer) > 0;
}
