// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/least_point.h"
#include "drivers/accuracy.h"
#include "methods/method.h"
#include "vector/element.h"
#include "vector/entries.h"

#include <math.h>

#define BETWEEN 0.4 // where the way from x_1 is tested for being affine

void ikm_least_point_reserve(ikm_space *space, ikm_least_point *test) {
  ikm_reserve(space, &test->first_answer);
  ikm_reserve(space, &test->answer);
  ikm_reserve(space, &test->third);
}

// With one unknown, the method itself sees that T leaves it in place.
void ikm_least_point_start(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *first) {
  const ikm_space *space = &run->space;
  const bool applies =
      run->config.method->rescale && !run->stays_below && space->length > 1;
  test->direction =
      applies ? ikm_common_direction(space, first->point, first->answer) : 0;
  test->overshot = false;
  if (test->direction != 0)
    ikm_copy(space, test->first_answer.data, first->answer);
}

void ikm_least_point_watch(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *sample) {
  if (run->space.is_complex)
    test->direction = 0;
  if (test->direction != 0 && run->presumed_exact)
    test->falls_short =
        2 * ikm_space_distance(&run->space, sample->point, run->x1.data) <
        ikm_space_distance(&run->space, test->first_answer.data, run->x1.data);
  if (test->direction != 0 && !test->overshot && run->status.speculative &&
      run->status.procedure != IKM_BY_PLAIN_STEP)
    test->overshot = ikm_common_direction(&run->space, sample->point,
                                          sample->answer) != test->direction;
}

// Guesses on an affine T keep what iteration conserves, and cannot go astray.
static bool is_affine(const ikm_run *run, const ikm_least_point *test,
                      const ikm_sample *sample) {
  void *foreseen = test->first_answer.data;
  ikm_blend(&run->space, foreseen, foreseen, test->answer.data, BETWEEN);
  return ikm_run_distance(run, foreseen, sample->answer) <=
         ikm_loose_rounding_level(run, (run->best.size + sample->size) /
                                           fmin(run->full_step, 1));
}

// Writes the next query, and returns how many entries it lowers. Those are the
// ones that have moved since x_1, or later the ones whose answers have
// followed.
static size_t lower(const ikm_run *run, const ikm_least_point *test,
                    const ikm_sample *sample, void *next) {
  const bool single = is_single(&run->space);
  const double shift = test->shift;
  size_t count = 0;
  for (size_t i = 0; i < run->space.length; i++) {
    const double x = get(single, run->best.point.data, i);
    const double rounding =
        ikm_rounding_level(run, 4 * fabs(x)) / fmin(run->full_step, 1);
    bool lowered = (x - get(single, run->x1.data, i)) / shift > 1 &&
                   fabs(shift) > 100 * rounding;
    if (lowered && sample) {
      const double step = x - get(single, sample->point, i);
      const double fall =
          get(single, test->answer.data, i) - get(single, sample->answer, i);
      lowered = step != 0 && fabs(fall - step) <= rounding;
    }
    set(single, next, i, lowered ? x - shift : x);
    count += lowered;
  }
  return count;
}

void ikm_least_point_begin(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *sample, void *next) {
  const double entry =
      ikm_space_distance(&run->space, sample->point, run->x1.data) /
      sqrt((double)run->space.length);
  ikm_copy(&run->space, test->answer.data, sample->answer);
  // A group is found only if it lies further above its floor than it is
  // lowered. But its true value ties with that floor, to within the error of x.
  const double least =
      10 * fmax(run->full_step * run->best.unscaled,
                ikm_loose_rounding_level(run, entry) / fmin(run->full_step, 1));
  test->shift = test->direction * fmin(least, ikm_tolerable_error(run) * entry);
  test->direction = test->queries = 0;
  // Each query goes one step further back along the chains of dependence, and
  // the run itself has had to follow those.
  test->most_queries = run->calls;
  test->count = lower(run, test, NULL, next);
}

// The second query is the one for an affine T, since as a rule the first ends
// the test.
ikm_least_verdict ikm_least_point_step(const ikm_run *run,
                                       ikm_least_point *test,
                                       const ikm_sample *sample, void *next) {
  const ikm_space *space = &run->space;
  void *third = test->third.data;
  if (++test->queries == 2) {
    if (is_affine(run, test, sample))
      return IKM_IS_LEAST;
    ikm_copy(space, next, third);
    return IKM_TEST_GOES_ON;
  }
  if (test->queries == 1)
    test->confirms =
        ikm_space_distance(space, sample->answer, test->answer.data) <=
        3 / fmin(run->full_step, 1) *
            ikm_space_distance(space, sample->point, run->best.point.data);
  const size_t count =
      lower(run, test, sample, test->queries == 1 ? third : next);
  if (count == 0 || test->queries > test->most_queries)
    return IKM_IS_LEAST;
  if (test->queries == 1)
    ikm_blend(space, next, run->x1.data, run->best.point.data, BETWEEN);
  else if (count == test->count)
    return IKM_IS_BEYOND;
  test->count = count;
  return IKM_TEST_GOES_ON;
}
