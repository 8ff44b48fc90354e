// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The guards against a false verdict that few maps reach. These tests make up
// the samples, in one unknown.

#include "check.h"
#include "drivers/driver.h"
#include "drivers/progress.h"
#include "drivers/repeats.h"

#include <float.h>
#include <math.h>

typedef struct {
  ikm_run run;
  ikm_progress progress;
  double x1, point, answer;
} bench;

static ikm_sample at(bench *b, double point, double residual) {
  b->point = point;
  b->answer = point + residual;
  return (ikm_sample){&b->point, &b->answer, residual, fabs(point)};
}

// With one sample on record.
static void begin(bench *b, double point, double residual) {
  *b = (bench){
      .run = {.config = {.method = ikm_methods()[0], .noisy = IKM_DEFAULT},
              .status.iteration = 1,
              .full_step = 1,
              .epsilon = DBL_EPSILON},
      .x1 = point};
  b->run.x1.data = &b->x1;
  ikm_space_open(&b->run.space, 1, false, false);
  ikm_reserve(&b->run.space, &b->run.best.point);
  ikm_progress_reserve(&b->run, &b->progress);
  const ikm_sample first = at(b, point, residual);
  ikm_progress_record(&b->run, &b->progress, &first, false);
}

static void a_far_point_does_not_win_by_its_rounding(void) {
  bench b;
  begin(&b, 1, 1);
  const ikm_sample far = at(&b, 1e15, 0.875);
  ikm_progress_record(&b.run, &b.progress, &far, false);
  CHECK(b.run.best.size == 1);
  ikm_space_close(&b.run.space);
}

// The size at a departure sets how much rounding may excuse.
static void a_drift_is_no_departure_to_a_larger_scale(void) {
  bench b;
  begin(&b, 1, 1);
  const ikm_sample drifted = at(&b, 1e12, 4);
  ikm_progress_depart(&b.run, &b.progress, &drifted);
  CHECK(b.progress.departure_size == 0);
  const ikm_sample repelled = at(&b, 1e12, 1e11);
  ikm_progress_depart(&b.run, &b.progress, &repelled);
  CHECK(b.progress.departure_size == 1e12);
  ikm_space_close(&b.run.space);
}

// Here rounding is as large as the residual, whose direction is thus unknown.
static void a_swamped_residual_does_not_rule_out_a_fixed_point(void) {
  bench b;
  begin(&b, 1, 1);
  const ikm_sample near = at(&b, 1e12, 1);
  CHECK(ikm_judge_range(&b.run, &b.progress, &near) == IKM_NO_FIXED_POINT);
  const ikm_sample far = at(&b, 2e15, 1);
  CHECK(ikm_judge_range(&b.run, &b.progress, &far) == IKM_DIVERGED);
  ikm_space_close(&b.run.space);
}

static bool is_stuck(double levels, int64_t waited, int64_t before) {
  bench b;
  begin(&b, 1, levels * 4 * DBL_EPSILON);
  b.progress.stall.steps = waited;
  b.run.status.iteration = before + waited;
  const bool stuck = ikm_stuck_at_rounding_level(&b.run, &b.progress);
  ikm_space_close(&b.run.space);
  return stuck;
}

// Far above plain rounding, or after a long run, it may just be slow.
static void a_run_is_not_soon_stuck_above_the_rounding_level(void) {
  CHECK(is_stuck(1, 100, 10000));
  CHECK(!is_stuck(100, 100, 1) && is_stuck(100, 1000, 1));
  CHECK(!is_stuck(100, 1000, 10000));
}

static void a_schedule_that_gains_at_each_step_is_not_rough(void) {
  bench b;
  begin(&b, 1, 1);
  const ikm_reviews reviews = {.last.residual = 1.1};
  b.run.best.iteration = b.run.status.iteration = 1024;
  CHECK(!ikm_wavers(&b.run, &reviews, &b.progress));
  b.run.best.iteration = 1000;
  CHECK(ikm_wavers(&b.run, &reviews, &b.progress));
  ikm_space_close(&b.run.space);
}

// A long plateau can end, so only one near the accuracy of T ends the run.
static void only_a_low_plateau_is_idle(void) {
  for (int low = 0; low < 2; low++) {
    bench b;
    begin(&b, 1, low ? 1e-9 : 1e-3);
    ikm_reviews reviews = {.idle_residual = INFINITY};
    const ikm_sample sample = at(&b, 1, b.run.best.residual);
    b.run.status.iteration = 512;
    for (int k = 0; k < 4; k++)
      CHECK(ikm_hold_review(&b.run, &reviews, &b.progress, &sample) ==
            (low && k == 3 ? IKM_IDLE : IKM_PROGRESSING));
    ikm_space_close(&b.run.space);
  }
}

// A sudden fall to nothing, as a sampled projection has, is confirmed twice. A
// repeat that misses the tolerance ends the series, though it is no noise.
static void a_confirmation_can_fail(void) {
  bench b;
  begin(&b, 1, 1e6);
  b.run.status.iteration = 2;
  ikm_repeats repeats = {0};
  ikm_reserve(&b.run.space, &repeats.first_answer);
  ikm_sample sample = at(&b, 2, 0.75e-3);
  ikm_repeats_begin(&b.run, &repeats, &sample, true, false);
  CHECK(repeats.remaining == 2);
  sample = at(&b, 2, 1.25e-3);
  ikm_repeats_compare(&b.run, &repeats, &sample, 1e-3);
  CHECK(repeats.remaining == 0 && b.run.status.noise == 0);
  ikm_space_close(&b.run.space);
}

void verdict_tests(void) {
  RUN(a_far_point_does_not_win_by_its_rounding);
  RUN(a_drift_is_no_departure_to_a_larger_scale);
  RUN(a_swamped_residual_does_not_rule_out_a_fixed_point);
  RUN(a_run_is_not_soon_stuck_above_the_rounding_level);
  RUN(a_schedule_that_gains_at_each_step_is_not_rough);
  RUN(only_a_low_plateau_is_idle);
  RUN(a_confirmation_can_fail);
}
