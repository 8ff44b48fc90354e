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
  ikm_stored best;
} bench;

static void record(bench *b, const ikm_sample *sample) {
  if (ikm_anchoring_record(&b->anchoring, sample->residual, false))
    ikm_store(&b->run.space, &b->best, sample);
}

static ikm_anchor_choices choices(const bench *b) {
  return (ikm_anchor_choices){b->x1, ikm_sample_of(&b->best)};
}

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
  record(b, &sample);
}

static void begin(bench *b, double first, double second) {
  *b = (bench){.run = {.status.iteration = 200, .full_step = 1},
               .x1 = {first, second}};
  ikm_space_open(&b->run.space, 2, false, false);
  ikm_anchoring_reserve(&b->run.space, &b->anchoring);
  ikm_reserve_stored(&b->run.space, &b->best);
  guess(b, first, second);
}

// Also checks Halpern's bound, for an anchor within `distance` of the origin.
static void finish_epoch(bench *b, double distance) {
  int steps = 0;
  for (bool goes_on = true; goes_on;) {
    const double point[] = {b->query[0], b->query[1]};
    double answer[2];
    const ikm_sample sample = ask(b, point, answer);
    CHECK(sample.residual <= 2 * distance / ++steps);
    record(b, &sample);
    goes_on =
        ikm_anchoring_step(&b->run, &b->anchoring, b->x1, &sample, b->query);
  }
  CHECK(steps == 50 + 200 / 4);
}

static void begin_epoch(bench *b) {
  ikm_anchoring_begin(&b->run, &b->anchoring, choices(b), b->query);
}

static void a_near_best_point_is_the_anchor(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0.5, 0);
  begin_epoch(&b);
  CHECK(b.query[0] == 0.375 && b.query[1] == 0);
  finish_epoch(&b, 0.375);
  ikm_space_close(&b.run.space);
}

// Nothing shows that D is as large as the way there, so the epochs stay with
// x_1, and each goes on from the last.
static void a_far_point_is_no_anchor(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0, 1000);
  for (int epoch = 0; epoch < 2; epoch++) {
    begin_epoch(&b);
    CHECK(b.query[1] == 0 && (epoch == 0 ? b.query[0] == 1 : b.query[0] < 0.1));
    finish_epoch(&b, 1);
  }
  ikm_space_close(&b.run.space);
}

// The first residual shows only that D is at least 1/4, and so allows a way of
// 8. An epoch from x_1 goes nearly 1, which allows one of nearly 16.
static void an_epoch_from_the_start_lengthens_the_leash(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0, 12);
  begin_epoch(&b);
  CHECK(b.query[1] == 0);
  finish_epoch(&b, 1);
  begin_epoch(&b);
  CHECK(b.query[1] > 11);
  ikm_space_close(&b.run.space);
}

static void an_expansive_map_has_no_leash(void) {
  bench b;
  begin(&b, 1, 0);
  guess(&b, 0, 1000);
  b.run.expansive = true;
  begin_epoch(&b);
  CHECK(b.query[1] > 999);
  ikm_space_close(&b.run.space);
}

// The residual r at x_1 shows that D is at least r / 2, and an epoch at call k
// promises 256 D / k.
static void only_a_residual_that_is_small_enough_excuses_an_epoch(void) {
  for (int calls = 127; calls < 130; calls++) {
    bench b;
    begin(&b, 1, 0);
    b.run.status.iteration = calls;
    CHECK(ikm_anchoring_excuses(&b.run, &b.anchoring, choices(&b)) ==
          (calls <= 128));
    ikm_space_close(&b.run.space);
  }
}

void anchoring_tests(void) {
  RUN(a_near_best_point_is_the_anchor);
  RUN(a_far_point_is_no_anchor);
  RUN(an_epoch_from_the_start_lengthens_the_leash);
  RUN(an_expansive_map_has_no_leash);
  RUN(only_a_residual_that_is_small_enough_excuses_an_epoch);
}
