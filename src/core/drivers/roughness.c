// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/roughness.h"

#include <math.h>

// In best residuals: the least jump that explains a stall, and the length at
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

void ikm_roughness_prepare(const ikm_run *run, ikm_roughness *test,
                           const ikm_sample *sample) {
  set_end(&run->space, test, 0, sample);
  test->length = sample->residual / run->best.residual;
}

void ikm_roughness_begin(ikm_run *run, ikm_roughness *test, void *next) {
  ikm_pause_method(run, &test->pause, next);
  test->active = run->probing = true;
  test->repeating = false;
  test->calls = 0;
  ikm_copy(&run->space, next, test->answers[0].data);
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
  const double least = LEAST_JUMP * sqrt(fmin(test->length, 1));
  test->length /= 2;
  if (test->calls == 2)
    test->jump = jump;
  return jump >= least * run->best.residual;
}

static void conclude(ikm_run *run, const ikm_roughness *test,
                     const ikm_sample *repeated) {
  const double spread =
      ikm_space_distance(&run->space, repeated->answer, test->answers[0].data);
  if (spread > ikm_loose_rounding_level(run, repeated->size)) {
    run->status.noise = spread;
    run->status.sigma = spread / sqrt(2);
  } else {
    run->status.jump = test->jump;
  }
}

void ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next) {
  if (test->repeating)
    conclude(run, test, sample);
  if (++test->calls == 1) {
    set_end(&run->space, test, 1, sample);
  } else if (test->repeating || !halve(run, test, sample)) {
    ikm_roughness_end(run, test, next);
    return;
  }
  test->repeating =
      test->length < SHORTEST ||
      test->length * run->best.residual < ikm_rounding_level(run, sample->size);
  ikm_blend(&run->space, next, test->ends[0].data, test->ends[1].data,
            test->repeating ? 0 : 0.5);
}
