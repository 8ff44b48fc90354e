// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/roughness.h"

#include <math.h>

// The least jump that explains a stall, in best residuals, and the length at
// which a slope would have to be in the thousands to pass for it.
#define LEAST_JUMP 0.125
#define SHORTEST 0x1p-24

// A jump stays as high as the segment shrinks, and is not far larger than x.
// One that is this many times higher is a pole.
#define POLE 100.0

void ikm_roughness_begin(const ikm_run *run, ikm_roughness *test,
                         const ikm_progress *progress, void *next) {
  test->seemed_smooth = false;
  test->calls = 0;
  // A step far longer than x would end where a steep T is all rounding.
  const double size = fmax(run->best.size, progress->first_size);
  test->size = size + progress->first_residual;
  test->unit = size > 0 ? fmin(run->best.residual, size) : run->best.residual;
  test->length = 1;
  test->jump = test->first_jump = 0;
  ikm_copy(&run->space, next, run->best.point.data);
}

// Keeps the half over which T changes more, and tells whether it still jumps.
// Many small jumps add up like the root of their number.
static bool halve(const ikm_run *run, ikm_roughness *test,
                  const ikm_sample *middle) {
  const ikm_space *space = &run->space;
  const void *left = test->ends[0].answer.data;
  const void *right = test->ends[1].answer.data;
  ikm_stored *dropped =
      &test->ends[ikm_run_distance(run, middle->answer, left) >=
                  ikm_run_distance(run, middle->answer, right)];
  void *mean = dropped->point.data;
  ikm_blend(space, mean, left, right, 0.5);
  const double jump = 2 * ikm_run_distance(run, middle->answer, mean);
  ikm_store(space, dropped, middle);
  const double least = LEAST_JUMP * sqrt(test->length);
  if (test->length >= 0.5)
    test->first_jump = fmax(test->first_jump,
                            fmin(fmax(jump, run->best.residual), test->size));
  test->length /= 2;
  test->jump = fmax(test->jump, jump);
  return jump >= least * run->best.residual;
}

bool ikm_roughness_step(ikm_run *run, ikm_roughness *test,
                        const ikm_sample *sample, void *next) {
  if (test->calls < 2) {
    ikm_store(&run->space, &test->ends[test->calls], sample);
  } else {
    // Equal jumps on both sides of the middle look smooth, but only once.
    const bool jumps = halve(run, test, sample);
    if (test->jump > POLE * test->first_jump)
      return false;
    const bool shortest =
        test->length < SHORTEST ||
        test->length * test->unit < ikm_rounding_level(run, sample->size);
    if (jumps && shortest)
      run->status.jump = test->jump;
    if (jumps ? shortest : test->seemed_smooth)
      return false;
    test->seemed_smooth = !jumps;
  }
  if (test->calls++ == 0)
    ikm_blend(&run->space, next, sample->point, sample->answer,
              test->unit / run->best.residual);
  else
    ikm_blend(&run->space, next, test->ends[0].point.data,
              test->ends[1].point.data, 0.5);
  return true;
}
