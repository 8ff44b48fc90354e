// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/averaging.h"
#include "vector/entries.h"

// Between stints, the damping can close in on a jump and find that it is only a
// steep slope.
enum { FIRST_STINT = 32, STINT_GROWTH = 4 };

// Once the steps are short enough, a steep T turns out to be smooth, and then
// averaging only crawls. But the runs of equal best replies also grow with k.
// At step k, so many steps may pass without a jump.
#define CALM(k) (12 + 0.65 * (k))

#define SLIGHT 1e-6 // a change that is no jump, in residuals

void ikm_averaging_reserve(ikm_space *space, ikm_averaging *averaging) {
  ikm_reserve(space, &averaging->mean);
  ikm_reserve(space, &averaging->last_answer);
  ikm_reserve(space, &averaging->earlier[0]);
  ikm_reserve(space, &averaging->earlier[1]);
  ikm_reserve(space, &averaging->query);
  ikm_narrowing_reserve(space, &averaging->narrowing);
}

static bool narrows(const ikm_averaging *averaging) {
  return averaging->narrowing.weight > 0;
}

static double harmonic_weight(const ikm_averaging *averaging) {
  return averaging->unit / (averaging->steps + averaging->delay);
}

double ikm_averaging_weight(const ikm_averaging *averaging) {
  return narrows(averaging) ? averaging->narrowing.weight
                            : harmonic_weight(averaging);
}

bool ikm_averaging_offers(const ikm_averaging *averaging) {
  if (narrows(averaging))
    return averaging->narrowing.steps == 0;
  return averaging->drifts || averaging->steps == averaging->last_mean;
}

static void forget_means(const ikm_run *run, ikm_averaging *averaging,
                         const void *point) {
  averaging->narrowing.weight = 0;
  averaging->last_mean = averaging->steps;
  averaging->drifts = true;
  averaging->means = averaging->turns = 0;
  for (int age = 0; age < 2; age++)
    ikm_copy(&run->space, averaging->earlier[age].data, point);
}

static void take_mean(const ikm_run *run, ikm_averaging *averaging,
                      void *next) {
  const ikm_space *space = &run->space;
  const void *mean = averaging->mean.data;
  void *newer = averaging->earlier[0].data;
  void *older = averaging->earlier[1].data;
  const double way = ikm_space_distance(space, newer, older);
  averaging->means++;
  averaging->drifts = way == 0 || space->kernels->slope(space->length, newer,
                                                        older, mean, way) > 0;
  averaging->last_mean = averaging->steps;
  ikm_copy(space, older, newer);
  ikm_copy(space, newer, mean);
  if (averaging->drifts)
    return;
  ikm_copy(space, next, mean);
  // Short paths cannot see a slow drift, so turns that may be chance do not
  // count.
  if (++averaging->turns >= 2 && 3 * averaging->turns >= averaging->means &&
      averaging->steps >= averaging->next_narrowing)
    ikm_narrowing_begin(run, &averaging->narrowing, next,
                        harmonic_weight(averaging));
}

static void step_harmonically(const ikm_run *run, ikm_averaging *averaging,
                              const ikm_sample *sample, void *next) {
  void *mean = averaging->mean.data;
  // Between jumps there is no zigzag that long steps would make worse.
  const double haste = (averaging->drifts && !averaging->wary) ||
                               averaging->last_jump < averaging->steps
                           ? 2
                           : 1;
  ikm_blend(&run->space, next, sample->point, sample->answer,
            haste * harmonic_weight(averaging));
  const double count = ++averaging->steps - averaging->last_mean;
  ikm_blend(&run->space, mean, mean, next, 1 / count);
  if (count >= 2 + averaging->last_mean / 5)
    take_mean(run, averaging, next);
}

static void step_from(const ikm_run *run, ikm_averaging *averaging,
                      const ikm_sample *sample, void *next) {
  ikm_copy(&run->space, averaging->last_answer.data, sample->answer);
  if (!narrows(averaging)) {
    step_harmonically(run, averaging, sample, next);
    return;
  }
  if (!ikm_narrowing_step(run, &averaging->narrowing, sample,
                          16 + ++averaging->steps / 8, next) ||
      averaging->narrowing.weight > 2 * harmonic_weight(averaging)) {
    averaging->next_narrowing = 2 * averaging->steps;
    forget_means(run, averaging, next);
  }
}

void ikm_averaging_resume(const ikm_run *run, ikm_averaging *averaging,
                          const ikm_sample *base, void *next) {
  if (averaging->jumps) {
    averaging->stint_end = STINT_GROWTH * averaging->steps;
    ikm_copy(&run->space, next, averaging->query.data);
    return;
  }
  averaging->steps = averaging->last_jump = averaging->jump_count =
      averaging->next_narrowing = 0;
  averaging->stint_end = FIRST_STINT;
  averaging->wary = false;
  forget_means(run, averaging, base->point);
  step_from(run, averaging, base, next);
}

bool ikm_averaging_is_done(const ikm_run *run, const ikm_averaging *averaging) {
  return narrows(averaging) &&
         averaging->narrowing.weight <
             ikm_loose_rounding_level(run, averaging->unit);
}

static bool stint_is_over(const ikm_averaging *averaging) {
  return !narrows(averaging) && ikm_averaging_offers(averaging) &&
         averaging->steps >= averaging->stint_end;
}

bool ikm_averaging_step(const ikm_run *run, ikm_averaging *averaging,
                        const ikm_sample *sample, void *next) {
  const double steps = averaging->steps;
  if (ikm_space_distance(&run->space, sample->answer,
                         averaging->last_answer.data) > sample->residual / 2) {
    averaging->last_jump = steps;
    averaging->jump_count++;
  }
  averaging->wary =
      averaging->wary ||
      ikm_differs_slightly(
          &run->space, sample->answer, averaging->last_answer.data,
          ikm_loose_rounding_level(run, sample->size + sample->residual),
          SLIGHT * sample->residual);
  averaging->jumps = steps - averaging->last_jump < CALM(steps);
  if (!averaging->jumps || stint_is_over(averaging)) {
    ikm_copy(&run->space, averaging->query.data, sample->point);
    return false;
  }
  step_from(run, averaging, sample, next);
  return true;
}
