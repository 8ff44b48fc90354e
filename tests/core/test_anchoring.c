// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The worst case of "auto" rests on where its epochs are anchored. These tests
// play the guesses, and put the best residual where they like.

#include "accel/anchoring.h"
#include "check.h"

#include <math.h>

typedef struct {
  ikm_run run;
  ikm_anchoring anchoring;
  double x1[2], query[2];
} bench;

// A contraction to the origin, so slow in its second entry that a far point can
// have a small residual.
static ikm_sample ask(const bench *b, const double *point, double *answer) {
  answer[0] = point[0] / 2;
  answer[1] = point[1] * (1 - 1e-9);
  ikm_sample sample = {point, answer, 0, 0};
  ikm_measure_sample(&b->run, &sample);
  return sample;
}

static void guess(bench *b, double first, double second) {
  const double point[] = {first, second};
  double answer[2];
  const ikm_sample sample = ask(b, point, answer);
  ikm_anchoring_record(&b->run, &b->anchoring, &sample);
}

static void begin(bench *b, double first, double second) {
  *b = (bench){.run.status.iteration = 200, .x1 = {first, second}};
  ikm_space_open(&b->run.space, 2, false, false);
  ikm_anchoring_reserve(&b->run.space, &b->anchoring);
  guess(b, first, second);
}

// Also checks Halpern's bound, for an anchor within `distance` of the origin.
static ikm_epoch_turn finish_epoch(bench *b, double distance) {
  ikm_epoch_turn turn = IKM_EPOCH_GOES_ON;
  int steps = 0;
  while (turn == IKM_EPOCH_GOES_ON) {
    const double point[] = {b->query[0], b->query[1]};
    double answer[2];
    const ikm_sample sample = ask(b, point, answer);
    CHECK(sample.residual <= 2 * distance / ++steps);
    ikm_anchoring_record(&b->run, &b->anchoring, &sample);
    turn = ikm_anchoring_step(&b->run, &b->anchoring, b->x1, &sample, b->query);
  }
  CHECK(steps == 50 + 200 / 4);
  return turn;
}

static void a_near_best_point_is_the_anchor(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0.5, 0);
  CHECK(ikm_anchoring_begin(&b.run, &b.anchoring, b.x1, b.query));
  CHECK(b.query[0] == 0.375 && b.query[1] == 0);
  CHECK(finish_epoch(&b, 0.375) == IKM_EPOCH_ENDS_HERE);
  ikm_space_close(&b.run.space);
}

// T pushes it straight back to x_1, so it is forgotten.
static void a_far_point_that_misleads_is_no_anchor(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0, 1000);
  CHECK(!ikm_anchoring_begin(&b.run, &b.anchoring, b.x1, b.query));
  CHECK(b.query[0] == 1 && b.query[1] == 0);
  CHECK(finish_epoch(&b, 1) == IKM_EPOCH_ENDS_HERE);
  ikm_space_close(&b.run.space);
}

// Nothing shows that D is as large as the way there, so the epochs stay with
// x_1, and each goes on from the last. But the guesses go on from the far one.
static void a_far_point_that_may_be_right_is_no_anchor_either(void) {
  bench b;
  begin(&b, 1, 1000);
  guess(&b, 1e-4, 0);
  for (int epoch = 0; epoch < 2; epoch++) {
    CHECK(ikm_anchoring_begin(&b.run, &b.anchoring, b.x1, b.query));
    CHECK(b.query[1] > 999 &&
          (epoch == 0 ? b.query[0] == 1 : b.query[0] < 0.1));
    CHECK(finish_epoch(&b, 1001) == IKM_EPOCH_RETURNS);
    CHECK(close_to(b.query[0], 0.75e-4, 1e-12) && b.query[1] == 0);
  }
  ikm_space_close(&b.run.space);
}

// The residual r at x_1 shows that D is at least r / 2, and an epoch at call k
// promises 256 D / k.
static void only_a_residual_that_is_small_enough_excuses_an_epoch(void) {
  for (int calls = 127; calls < 130; calls++) {
    bench b;
    begin(&b, 1, 0);
    b.run.status.iteration = calls;
    CHECK(ikm_anchoring_excuses(&b.run, &b.anchoring, b.x1) == (calls <= 128));
    ikm_space_close(&b.run.space);
  }
}

void anchoring_tests(void) {
  RUN(a_near_best_point_is_the_anchor);
  RUN(a_far_point_that_misleads_is_no_anchor);
  RUN(a_far_point_that_may_be_right_is_no_anchor_either);
  RUN(only_a_residual_that_is_small_enough_excuses_an_epoch);
}
