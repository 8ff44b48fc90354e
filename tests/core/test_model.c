// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/model.h"
#include "check.h"

#include <complex.h>
#include <float.h>
#include <math.h>

enum { UNKNOWNS = 9, MEMORY = 5 };

static ikm_run open_run(int memory) {
  ikm_run run = {.full_step = 1,
                 .config = {.length = 2 * (size_t)UNKNOWNS, .memory = memory},
                 .epsilon = DBL_EPSILON};
  ikm_space_open(&run.space, run.config.length, false, true);
  return run;
}

// Stages a random sample of x -> factor x + 1.
static void stage(const ikm_run *run, ikm_model *model, double complex factor) {
  double complex point[UNKNOWNS];
  double complex answer[UNKNOWNS];
  for (int i = 0; i < UNKNOWNS; i++) {
    point[i] = random_number() * (1 + 2 * I) + 3 * I;
    answer[i] = factor * point[i] + 1;
  }
  ikm_sample sample = {point, answer, 0, 0};
  ikm_measure_sample(run, &sample);
  ikm_model_stage(run, model, &sample);
}

// The secant that waits may lie anywhere in a history that has slid.
static void a_change_of_width_keeps_the_staged_secant(void) {
  for (int samples = 1; samples < 3 * MEMORY; samples++) {
    ikm_run run = open_run(MEMORY);
    ikm_model model = {0};
    ikm_model_reserve(&run, &model);
    for (int width = 2; width > 0; width--) {
      for (int k = 0; k < samples; k++) {
        stage(&run, &model, 0.5 * I);
        ikm_model_accept(&run, &model, false);
      }
      stage(&run, &model, 0.3);
      const ikm_secant staged = model.staged;
      ikm_model_set_width(&run, &model, width);
      ikm_model_accept(&run, &model, false);
      CHECK(model.count == width);
      for (int j = 0; j < width; j++) {
        const ikm_products own = ikm_model_products(&model, j, j);
        CHECK(close_to(own.ss, staged.ss, 1e-13) &&
              close_to(own.sy, staged.sy, 1e-13) &&
              close_to(own.yy, staged.yy, 1e-13));
      }
    }
    ikm_space_close(&run.space);
  }
}

// Both spare work that would show in the time of a step.
static void products_and_factors_are_put_off(void) {
  ikm_run run = open_run(16);
  ikm_model model = {0};
  ikm_model_reserve(&run, &model);
  for (int k = 0; k < 20; k++) {
    stage(&run, &model, 0.5);
    ikm_model_accept(&run, &model, true);
  }
  CHECK(model.entered == 0);
  ikm_model_catch_up(&run, &model);
  CHECK(model.entered == 16);
  ikm_model_fit(&model, 2);
  for (int age = 0; age < 3; age++) {
    CHECK(ikm_model_handy_time_step(&model, 8) == (age < 2 ? 2 : 8));
    stage(&run, &model, 0.5);
    ikm_model_accept(&run, &model, false);
  }
  ikm_space_close(&run.space);
}

static bool agree(double a, double b) { return fabs(a - b) < 1e-11; }

static void secants_that_wait_get_the_same_products(void) {
  for (int width = 1; width <= 2; width++) {
    ikm_run run = open_run(16);
    ikm_model prompt = {0};
    ikm_model idle = {0};
    ikm_model_reserve(&run, &prompt);
    ikm_model_reserve(&run, &idle);
    ikm_model_set_width(&run, &prompt, width);
    ikm_model_set_width(&run, &idle, width);
    for (int waiting = 1; waiting < 8; waiting++) {
      for (int k = 0; k < waiting; k++) {
        stage(&run, &prompt, 0.2 + 0.5 * I);
        const ikm_sample sample = ikm_model_staged(&prompt);
        ikm_model_stage(&run, &idle, &sample);
        ikm_model_accept(&run, &prompt, false);
        ikm_model_accept(&run, &idle, true);
      }
      ikm_model_catch_up(&run, &idle);
      for (int j = 0; j < prompt.count; j++) {
        CHECK(ikm_model_columns(&idle)[j].sg ==
              ikm_model_columns(&prompt)[j].sg);
        for (int i = 0; i <= j; i++) {
          const ikm_products a = ikm_model_products(&prompt, i, j);
          const ikm_products b = ikm_model_products(&idle, i, j);
          CHECK(agree(a.ss, b.ss) && agree(a.sy, b.sy) && agree(a.ys, b.ys) &&
                a.yy == b.yy);
        }
      }
    }
    ikm_space_close(&run.space);
  }
}

static void a_pinned_base_outlasts_later_samples(void) {
  ikm_run run = open_run(MEMORY);
  ikm_model model = {0};
  ikm_model_reserve(&run, &model);
  ikm_model_reserve_pin(&run, &model);
  double pinned = 0;
  for (int k = 0; k < 200; k++) {
    stage(&run, &model, 0.5);
    if (k == 0 || random_number() > -0.5)
      ikm_model_accept(&run, &model, false);
    if (k == 0 || random_number() > 0.3) {
      ikm_model_pin_base(&model);
      pinned = *(const double *)ikm_model_base(&model).answer;
    }
    CHECK(*(const double *)ikm_model_pinned(&model).answer == pinned);
  }
  ikm_space_close(&run.space);
}

static void the_longest_history_is_only_for_one_that_spans_the_space(void) {
  for (size_t length = 640; length <= 641; length++) {
    ikm_run run = {.full_step = 1,
                   .config = {.length = length, .memory = IKM_DEFAULT}};
    ikm_model model = {0};
    ikm_space_open(&run.space, length, false, false);
    ikm_model_reserve(&run, &model);
    for (model.count = model.capacity; ikm_model_wants_room(&run, &model);
         model.count = model.capacity)
      ikm_model_grow(&run, &model);
    CHECK(model.capacity == (length == 640 ? 640 : 320));
    ikm_space_close(&run.space);
  }
}

void model_tests(void) {
  RUN(a_change_of_width_keeps_the_staged_secant);
  RUN(products_and_factors_are_put_off);
  RUN(secants_that_wait_get_the_same_products);
  RUN(a_pinned_base_outlasts_later_samples);
  RUN(the_longest_history_is_only_for_one_that_spans_the_space);
}
