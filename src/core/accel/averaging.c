// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/averaging.h"

#include <math.h>

// Steps: before the first verdict, and in the first stint. Each later stint
// multiplies them by STINT_GROWTH.
enum { TRIAL = 8, FIRST_STINT = 32, STINT_GROWTH = 4 };

#define MEAN_SPACING 1.2 // the growth of the steps between calls at the mean

// The rise of the residual that shows T to be steep, and not bounded.
#define RISE 100.0

void ikm_averaging_reserve(ikm_space *space, ikm_averaging *averaging) {
  ikm_reserve(space, &averaging->next);
  ikm_reserve(space, &averaging->last_answer);
  ikm_reserve(space, &averaging->mean_point);
  ikm_reserve(space, &averaging->mean_answer);
}

// The first steps of 1/k would throw away what the continuation has gained.
double ikm_averaging_weight(const ikm_averaging *averaging) {
  return 1 / (averaging->steps + 4);
}

// Once the steps are short enough, a steep T turns out to be smooth, and then
// averaging only crawls. But the runs of equal best replies also grow with k.
static bool still_jumps(const ikm_averaging *averaging) {
  const double calm = averaging->steps - averaging->last_jump;
  return averaging->last_jump > 0 &&
         calm < TRIAL + fmax(3 * sqrt(averaging->steps), averaging->steps / 4);
}

bool ikm_averaging_gains(const ikm_averaging *averaging, double least) {
  return averaging->steps >= TRIAL && still_jumps(averaging) &&
         averaging->imbalance < least;
}

void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, double least, void *next) {
  if (!still_jumps(averaging) || averaging->imbalance > 4 * least) {
    averaging->steps = averaging->last_jump = 0;
    averaging->next_mean = TRIAL;
    averaging->ceiling = RISE * base->residual;
    ikm_blend(&run->space, averaging->next.data, base->point, base->answer,
              ikm_averaging_weight(averaging));
  }
  averaging->stint_end = fmax(STINT_GROWTH * averaging->steps, FIRST_STINT);
  averaging->asks_mean = false;
  ikm_copy(&run->space, next, averaging->next.data);
}

static void take_iterate(const ikm_space *space, ikm_averaging *averaging,
                         const ikm_sample *sample) {
  void *point = averaging->mean_point.data;
  void *answer = averaging->mean_answer.data;
  const double share = 3 / (++averaging->steps + 2);
  ikm_blend(space, point, point, sample->point, share);
  ikm_blend(space, answer, answer, sample->answer, share);
  if (averaging->steps > 1 &&
      ikm_space_distance(space, sample->answer, averaging->last_answer.data) >
          sample->residual / 2)
    averaging->last_jump = averaging->steps;
  ikm_copy(space, averaging->last_answer.data, sample->answer);
  averaging->imbalance = ikm_space_distance(space, point, answer);
  ikm_blend(space, averaging->next.data, sample->point, sample->answer,
            ikm_averaging_weight(averaging));
}

bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next) {
  if (!averaging->asks_mean)
    take_iterate(&run->space, averaging, sample);
  else if (averaging->steps >= averaging->stint_end)
    return false;
  if (sample->residual > averaging->ceiling ||
      (averaging->steps >= 2 * TRIAL && !still_jumps(averaging)))
    return false;
  averaging->asks_mean = averaging->steps >= averaging->next_mean;
  if (averaging->asks_mean)
    averaging->next_mean = MEAN_SPACING * averaging->steps + 3;
  ikm_copy(&run->space, next,
           averaging->asks_mean ? averaging->mean_point.data
                                : averaging->next.data);
  return true;
}
