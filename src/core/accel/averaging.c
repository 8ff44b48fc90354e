// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/averaging.h"

// Between stints, the damping can close in on a jump and find that it is only a
// steep slope.
enum { FIRST_STINT = 32, STINT_GROWTH = 4 };

// Once the steps are short enough, a steep T turns out to be smooth, and then
// averaging only crawls. But the runs of equal best replies also grow with k.
// At step k, so many steps may pass without a jump.
#define CALM(k) (12 + 0.65 * (k))

static void step_from(const ikm_run *run, ikm_averaging *averaging,
                      const ikm_sample *sample, void *next) {
  void *mean = averaging->mean.data;
  ikm_copy(&run->space, averaging->last_answer.data, sample->answer);
  // Each return to the mean takes back half the way, and between jumps there is
  // no zigzag to pay for that.
  const double haste = averaging->last_jump < averaging->steps ? 2 : 1;
  ikm_blend(&run->space, next, sample->point, sample->answer,
            haste * run->full_step * ikm_averaging_weight(averaging));
  const double count = ++averaging->steps - averaging->last_mean;
  ikm_blend(&run->space, mean, mean, next, 1 / count);
  if (count >= 2 + averaging->last_mean / 5) {
    averaging->last_mean = averaging->steps;
    ikm_copy(&run->space, next, mean);
  }
}

void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, void *next) {
  if (averaging->jumps) {
    averaging->stint_end *= STINT_GROWTH;
    ikm_copy(&run->space, next, averaging->mean.data);
    return;
  }
  averaging->steps = averaging->last_mean = averaging->last_jump = 0;
  averaging->stint_end = FIRST_STINT;
  step_from(run, averaging, base, next);
}

bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next) {
  const double steps = averaging->steps;
  if (ikm_space_distance(&run->space, sample->answer,
                         averaging->last_answer.data) > sample->residual / 2)
    averaging->last_jump = steps;
  averaging->jumps = steps - averaging->last_jump < CALM(steps);
  if (!averaging->jumps ||
      (steps == averaging->last_mean && steps >= averaging->stint_end))
    return false;
  step_from(run, averaging, sample, next);
  return true;
}
