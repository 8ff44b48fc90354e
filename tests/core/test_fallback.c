// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/averaging.h"
#include "accel/plain_orbit.h"
#include "check.h"

#include <float.h>
#include <math.h>

static ikm_run scalar_run(void) {
  ikm_run run = {.epsilon = DBL_EPSILON, .full_step = 1};
  ikm_space_open(&run.space, 1, false, false);
  return run;
}

// Whether -tanh (slope (x - 0.3)) still seems to jump after two stints.
static bool seems_to_jump(double slope) {
  ikm_run run = scalar_run();
  ikm_averaging averaging = {.unit = 1, .delay = 4};
  ikm_averaging_reserve(&run.space, &averaging);
  double x = 1;
  double answer = -1;
  double next = 0;
  ikm_sample sample = {&x, &answer, 2, 1};
  for (int stint = 0; stint < 2; stint++) {
    ikm_averaging_resume(&run, &averaging, &sample, &next);
    do {
      x = next;
      answer = -tanh(slope * (x - 0.3));
      ikm_measure_sample(&run, &sample);
    } while (!ikm_averaging_is_done(&run, &averaging) &&
             ikm_averaging_step(&run, &averaging, &sample, &next));
  }
  ikm_space_close(&run.space);
  return averaging.jumps;
}

static void averaging_tells_a_slope_from_a_jump(void) {
  CHECK(!seems_to_jump(2));
  CHECK(seems_to_jump(1e30));
}

// Brent's test needs at most three periods.
static void plain_iteration_ends_when_it_cycles(void) {
  for (int period = 2; period < 20; period++) {
    ikm_run run = scalar_run();
    ikm_plain_orbit orbit = {0};
    ikm_reserve(&run.space, &orbit.next);
    ikm_reserve(&run.space, &orbit.checkpoint);
    double x = -1;
    double answer = 0;
    double next = 0;
    ikm_sample sample = {&x, &answer, 1, 1};
    ikm_plain_orbit_resume(&run, &orbit, &sample, 1000, &next);
    do {
      x = next;
      answer = fmod(x + 1, period);
      ikm_measure_sample(&run, &sample);
    } while (ikm_plain_orbit_step(&run, &orbit, &sample, &next));
    CHECK(orbit.over && orbit.steps >= period && orbit.steps <= 3L * period);
    ikm_space_close(&run.space);
  }
}

void fallback_tests(void) {
  RUN(averaging_tells_a_slope_from_a_jump);
  RUN(plain_iteration_ends_when_it_cycles);
}
