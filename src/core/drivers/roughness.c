// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/roughness.h"

#include <math.h>

// The least jump that explains a stall, in best residuals, and the length at
// which a slope would have to be in the thousands to pass for it.
#define LEAST_JUMP 0.125
#define SHORTEST 0x1p-24

void ikm_roughness_reserve(ikm_space *space, ikm_roughness *test) {
  ikm_reserve(space, &test->pause.query);
  for (int side = 0; side < 2; side++) {
    ikm_reserve(space, &test->ends[side]);
    ikm_reserve(space, &test->answers[side]);
  }
}

static void set_end(const ikm_space *space, ikm_roughness *test, int side,
                    const ikm_sample *sample) {
  ikm_copy(space, test->ends[side].data, sample->point);
  ikm_copy(space, test->answers[side].data, sample->answer);
}

void ikm_roughness_begin(ikm_run *run, ikm_roughness *test, double first_size,
                         void *next) {
  ikm_pause_method(run, &test->pause, next);
  test->active = run->probing = true;
  test->seemed_smooth = false;
  test->calls = 0;
  // A step far longer than x would end where a steep T is all rounding.
  const double size = fmax(run->best.size, first_size);
  test->unit = size > 0 ? fmin(run->best.residual, size) : run->best.residual;
  test->length = 1;
  test->jump = 0;
  ikm_copy(&run->space, next, run->best.point.data);
}

void ikm_roughness_end(ikm_run *run, ikm_roughness *test, void *next) {
  ikm_end_pause(run, &test->pause, next);
  test->active = false;
}

// Keeps the half over which T changes more, and tells whether it still jumps.
// Many small jumps add up like the root of their number.
static bool halve(const ikm_run *run, ikm_roughness *test,
                  const ikm_sample *middle) {
  const ikm_space *space = &run->space;

  const double left =
      ikm_space_distance(space, middle->answer, test->answers[0].data);
  const double right =
      ikm_space_distance(space, middle->answer, test->answers[1].data);
  const int dropped = left < right ? 0 : 1;
  void *mean = test->ends[dropped].data;
  ikm_blend(space, mean, test->answers[0].data, test->answers[1].data, 0.5);
  const double jump = 2 * ikm_space_distance(space, middle->answer, mean);
  set_end(space, test, dropped, middle);
  const double least = LEAST_JUMP * sqrt(test->length);
  test->length /= 2;
  test->jump = fmax(test->jump, jump);
  return jump >= least * run->best.residual;
}

void ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next) {
  if (test->calls < 2) {
    set_end(&run->space, test, test->calls, sample);
  } else {
    // Equal jumps on both sides of the middle look smooth, but only once.
    const bool jumps = halve(run, test, sample);
    const bool shortest =
        test->length < SHORTEST ||
        test->length * test->unit < ikm_rounding_level(run, sample->size);
    if (jumps && shortest)
      run->status.jump = test->jump;
    if (jumps ? shortest : test->seemed_smooth) {
      ikm_roughness_end(run, test, next);
      return;
    }
    test->seemed_smooth = !jumps;
  }
  if (test->calls++ == 0)
    ikm_blend(&run->space, next, sample->point, sample->answer,
              test->unit / run->best.residual);
  else
    ikm_blend(&run->space, next, test->ends[0].data, test->ends[1].data, 0.5);
}
