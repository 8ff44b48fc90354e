// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// "auto" under noise, and its parts.

#include "check.h"
#include "noise/averaging.h"
#include "noise/design.h"
#include "noise/slope.h"

#include <math.h>
#include <string.h>

enum { PLANE = 2 };

typedef struct {
  ikm_run run;
  ikm_batches batches;
} table;

static void open_table(table *t) {
  *t = (table){.run = {.epsilon = 0x1p-52}, .batches.first_level = 1};
  ikm_space_open(&t->run.space, PLANE, false, false);
  ikm_batches_reserve(&t->run.space, &t->batches);
  ikm_scales_start(&t->run.space, &t->batches.scales);
}

static void add_call(table *t, const double *point, double f0, double f1,
                     bool repeated) {
  const double answer[PLANE] = {point[0] + f0, point[1] + f1};
  ikm_sample sample = {.point = point, .answer = answer};
  CHECK(ikm_measure_sample(&t->run, &sample));
  if (!repeated)
    ikm_batches_close(&t->run, &t->batches, point);
  ikm_batches_add(&t->run.space, &t->batches, &sample, 1, repeated);
}

// Two calls whose mean residual is given, and whose difference shows sigma.
static void add_pair(table *t, double x0, double x1, double f0, double f1,
                     double sigma) {
  const double point[PLANE] = {x0, x1};
  add_call(t, point, f0 + sigma / sqrt(2), f1, false);
  add_call(t, point, f0 - sigma / sqrt(2), f1, true);
}

static ikm_variance variance_of(const table *t) {
  return ikm_variance_of(&t->run.space, &t->batches);
}

static void a_pair_gives_sigma(void) {
  table t;
  open_table(&t);
  const double point[PLANE] = {10, 20};
  add_call(&t, point, -3, 0, false);
  add_call(&t, point, 0, -4, true);
  CHECK(close_to(variance_of(&t).sigma, 5 / sqrt(2), 1e-15));
  const double *mean = ikm_part_of(&t.run.space, &t.batches, IKM_RESIDUAL, 0);
  CHECK(mean[0] == -1.5 && mean[1] == -2);
  ikm_space_close(&t.run.space);
}

static void merging_keeps_the_sums_and_the_latest_calls(void) {
  table t;
  open_table(&t);
  double sum = 0;
  for (int k = 0; k < 1000; k++) {
    const double point[PLANE] = {random_number() + 3, 0};
    add_call(&t, point, 1, 0, false);
    sum += point[0];
  }
  for (int j = 0; j < t.batches.count; j++) {
    const ikm_batch *batch = &t.batches.at[j];
    const double mean = ikm_part_of(&t.run.space, &t.batches, IKM_POINT, j)[0];
    sum -= batch->calls * mean;
  }
  CHECK(fabs(sum) < 1e-9);
  CHECK(t.batches.count == t.batches.capacity);
  CHECK(t.batches.at[t.batches.count - 3].calls == 1);
  ikm_space_close(&t.run.space);
}

static void loud_batches_are_forgotten_but_not_an_event(void) {
  for (int loud = 1; loud <= 10; loud += 9) {
    table t;
    open_table(&t);
    for (int j = 0; j < 20; j++)
      add_pair(&t, 0, 0, 0, 0, j < 10 && j >= 10 - loud ? 100 : 1);
    CHECK(close_to(variance_of(&t).sigma, loud == 1 ? sqrt((1e4 + 19) / 20) : 1,
                   1e-12));
    ikm_space_close(&t.run.space);
  }
}

// That of an autoregression is (1 + rho) / (1 - rho) times its variance.
static void the_long_run_variance_is_found(void) {
  for (int tenths = 0; tenths <= 9; tenths += 3) {
    const double rho = tenths / 10.0;
    const double point[PLANE] = {0};
    table t;
    open_table(&t);
    double noise = 0;
    for (int k = 0; k < 100000; k++) {
      noise = rho * noise + sqrt(3 * (1 - rho * rho)) * random_number();
      add_call(&t, point, noise, 0, k % 50 > 0);
    }
    const ikm_variance variance = variance_of(&t);
    CHECK(close_to(variance.sigma, 1, 0.05));
    CHECK(close_to(variance.inflation, (1 + rho) / (1 - rho), 0.1));
    ikm_space_close(&t.run.space);
  }
}

// The residual is A ((2, 3) - x), with A = [a -1; 1 a].
static void fit_spiral(table *t, ikm_regression *model, double a) {
  open_table(t);
  for (int j = 0; j < 12; j++) {
    const double x[PLANE] = {random_number(), random_number()};
    add_pair(t, x[0], x[1], a * (2 - x[0]) - (3 - x[1]),
             (2 - x[0]) + a * (3 - x[1]), 1e-7);
  }
  const double centre[PLANE] = {0};
  ikm_regression_open(&t->run, model, &t->batches, centre);
  ikm_hyperparameters sizes = ikm_prior_hyperparameters(false);
  ikm_regression_fit(model, &sizes);
}

static void the_longest_step_solves_an_affine_map(void) {
  table t;
  ikm_regression model;
  fit_spiral(&t, &model, 0.3);
  const double centre[PLANE] = {0};
  double d[PLANE] = {0};
  const ikm_euler_step step = ikm_take_step(&t.run.space, &model, centre, d);
  // The implicit Euler step, in complex numbers: d = p tau A / (1 + tau A).
  const double real = 1 + 0.3 * step.time;
  const double square = real * real + step.time * step.time;
  CHECK(step.time >= 16);
  CHECK(close_to(d[0], 2 - (2 * real + 3 * step.time) / square, 1e-5));
  CHECK(close_to(d[1], 3 - (3 * real - 2 * step.time) / square, 1e-5));

  ikm_row anderson;
  ikm_gram gram;
  ikm_keep_few_batches(&t.run.space, &t.batches);
  ikm_gram_of(&t.run, &gram, &t.batches, centre);
  ikm_extrapolation(&gram, INFINITY, anderson);
  double x[PLANE] = {0};
  ikm_batches_combine(&t.run.space, &t.batches, IKM_POINT, NULL, anderson, x);
  CHECK(hypot(x[0] - 2, x[1] - 3) < 0.05);
  const ikm_average mean = ikm_tail_average(&gram, 0);
  for (int j = 0; j < t.batches.count; j++)
    CHECK(mean.c[j] >= 0);
  ikm_space_close(&t.run.space);
}

// The second entry repels from 1, at a residual too small to show in the norm.
static void no_step_passes_a_pole(void) {
  table t;
  open_table(&t);
  for (int j = 0; j < 12; j++) {
    const double x[PLANE] = {random_number(), 1 + random_number()};
    add_pair(&t, x[0], x[1], 5 - x[0], 0.37 * (x[1] - 1), 1e-7);
  }
  const double centre[PLANE] = {0, 1.001};
  ikm_regression model;
  ikm_regression_open(&t.run, &model, &t.batches, centre);
  ikm_hyperparameters sizes = ikm_prior_hyperparameters(false);
  ikm_regression_fit(&model, &sizes);
  double d[PLANE] = {0};
  ikm_take_step(&t.run.space, &model, centre, d);
  CHECK(d[0] > 2 && d[1] > centre[1]);
  ikm_space_close(&t.run.space);
}

// One unknown moves, and its rows lie at -1 and 1 with the residuals 1 +- e and
// -1 +- e. Least squares then has the slope -1, with the variance e^2 / (m -
// 2).
static void the_doubt_is_that_of_students_t(void) {
  table t;
  open_table(&t);
  enum { ROWS = 20 };
  const double e = 0.5;
  for (int j = 0; j < ROWS; j++) {
    const double point[PLANE] = {j % 2 ? 1 : -1, 0};
    add_call(&t, point, -point[0] + (j % 4 < 2 ? e : -e), 0, false);
  }
  ikm_batches_close(&t.run, &t.batches, NULL);
  const double centre[PLANE] = {0};
  ikm_regression model;
  ikm_regression_open(&t.run, &model, &t.batches, centre);
  ikm_hyperparameters sizes = ikm_prior_hyperparameters(false);
  sizes.logarithms[IKM_CURVATURE] = -40;
  ikm_regression_posterior(&model, &sizes);
  ikm_slope slope;
  CHECK(ikm_measure_slope(&model, &slope));
  const double doubt = e * e / (ROWS - 2);
  CHECK(close_to(slope.freedom, ROWS - 2, 1e-5));
  CHECK(close_to(slope.doubts[0], doubt, 1e-5));

  // Half the side of Fieller's interval, with the quantile 2.101 from a table.
  double factors[PLANE];
  double offset[PLANE];
  CHECK(ikm_error_factors(&slope, PLANE, factors));
  ikm_entries_of(&model.data, slope.offsets[0], offset);
  const double z = 2.101 * 2 / 1.96;
  CHECK(close_to(fabs(factors[0] * offset[0]),
                 z / 2 * sqrt(doubt / (1 - z * z * doubt)), 0.01));
  ikm_space_close(&t.run.space);
}

// Left out, the weight that would be negative leaves 2 / 3 and 1 / 3.
static void weights_minimise_their_form(void) {
  const ikm_square h = {{1}, {0, 2}, {1.5, 0, 4}};
  ikm_square work;
  ikm_row c;
  memcpy(work, h, sizeof h);
  ikm_least_weights(work, 3, c);
  CHECK(close_to(c[0], 20.0 / 23, 1e-14) && close_to(c[2], -4.0 / 23, 1e-14));
  memcpy(work, h, sizeof h);
  ikm_positive_weights(work, 3, c);
  CHECK(close_to(c[0], 2.0 / 3, 1e-14) && c[2] == 0);
}

// A batch with steps, which ends at its point, and what is made of it.
static double accelerate(table *t, ikm_acceleration *acceleration, double x,
                         double f) {
  add_pair(t, x, 0, f, 0, 0.01);
  t->batches.at[t->batches.count - 1].flow = 1;
  double iterate[PLANE] = {x, 0};
  ikm_batches_close(&t->run, &t->batches, iterate);
  ikm_gram gram;
  ikm_gram_of(&t->run, &gram, &t->batches, iterate);
  ikm_accelerate(&t->run.space, acceleration, &gram, true, iterate);
  return iterate[0];
}

static void a_level_slope_is_crossed_ever_faster_until_it_turns(void) {
  table t;
  open_table(&t);
  ikm_acceleration acceleration = {0};
  double x = 0;
  double last = 0;
  for (int j = 0; j < 10; j++) {
    last = x;
    x = accelerate(&t, &acceleration, x, 1) + 1;
  }
  CHECK(x > 1000);
  CHECK(acceleration.momentum > 1 && acceleration.momentum < 20);
  CHECK(accelerate(&t, &acceleration, x, -2) == last);
  CHECK(acceleration.momentum == 0);
  ikm_space_close(&t.run.space);
}

// The residual is x / 10, so that Anderson's step would lead back to 0.
static void no_extrapolation_heads_for_a_point_that_repels(void) {
  table t;
  open_table(&t);
  ikm_acceleration acceleration = {.time = 1000};
  accelerate(&t, &acceleration, 10, 1);
  CHECK(accelerate(&t, &acceleration, 20, 2) == 20);
  ikm_space_close(&t.run.space);
}

// The quantiles are from a table.
static void students_factor_is_close(void) {
  CHECK(close_to(ikm_student(2), 4.303 / 1.96, 0.08));
  CHECK(close_to(ikm_student(5), 2.571 / 1.96, 0.04));
  CHECK(close_to(ikm_student(30), 2.042 / 1.96, 0.01));
}

typedef void map(const double *x, double *y);

static void halve(const double *x, double *y) {
  for (int i = 0; i < PLANE; i++)
    y[i] = x[i] / 2 + 1 + 0.1 * random_number();
}

// Its residual is 1 on either side of 0, so no mean of points gains anything.
static void hop(const double *x, double *y) {
  y[0] = x[0] - copysign(1, x[0]) + 0.3 * random_number();
  y[1] = x[1];
}

// Noise this faint hands it to the exact method, which stalls.
static void hop_quietly(const double *x, double *y) {
  y[0] = x[0] - copysign(1, x[0]) + 0.01 * random_number();
  y[1] = x[1];
}

static ikm_solver *create(const char *name, int64_t horizon, const double *x1,
                          double *query) {
  const ikm_method *const *method = ikm_methods();
  while (strcmp(ikm_method_name(*method), name) != 0)
    method++;
  const ikm_config config = {.method = *method,
                             .length = PLANE,
                             .horizon = horizon,
                             .tolerance = IKM_DEFAULT,
                             .tolerance_x = IKM_DEFAULT,
                             .max_calls = INT32_MAX,
                             .max_updates = INT32_MAX,
                             .tuning = IKM_DEFAULT,
                             .memory = IKM_DEFAULT,
                             .noisy = IKM_DEFAULT,
                             .queries = 1};
  ikm_solver *solver = ikm_create(&config);
  ikm_start(solver, x1, NULL, query);
  ikm_note_random_draws(solver);
  return solver;
}

// Whether the run goes on.
static bool call(ikm_solver *solver, map *T, double *query) {
  double answer[PLANE];
  T(query, answer);
  const ikm_request request = ikm_tell(solver, query, answer, answer);
  if (request != IKM_ASK_AGAIN)
    memcpy(query, answer, sizeof answer);
  return request != IKM_DONE;
}

static void every_budget_is_spent_exactly(void) {
  const double x1[PLANE] = {0};
  for (int64_t budget = 3; budget < 700; budget += 1 + budget / 16) {
    double x[PLANE];
    ikm_solver *solver = create("auto", budget, x1, x);
    int64_t calls = 1;
    while (call(solver, halve, x))
      calls++;
    CHECK(calls == budget && ikm_report(solver)->outcome == IKM_COMPLETED);
    CHECK(isfinite(ikm_report(solver)->residual));
    CHECK(budget < 50 || hypot(x[0] - 2, x[1] - 2) < 1 / sqrt((double)budget));
    ikm_destroy(solver);
  }
}

// From its return to x_1, a fall-back asks what iKM would.
static void a_fallback_is_the_papers_iteration(void) {
  const double x1[PLANE] = {3, 4};
  double x[PLANE];
  ikm_solver *solver = create("auto", 5000, x1, x);
  int64_t calls = 1;
  while (call(solver, hop, x) && (calls < 50 || x[0] != x1[0] || x[1] != x1[1]))
    calls++;
  CHECK(calls < 2500);
  double expected[PLANE];
  ikm_solver *paper = create("ikm", calls / 2 + 1, x1, expected);
  for (int64_t k = 0; k < calls / 2; k++) {
    double answer[PLANE];
    double next[PLANE];
    hop(x, answer);
    ikm_tell(paper, x, answer, expected);
    ikm_tell(solver, x, answer, next);
    CHECK(next[0] == expected[0] && next[1] == expected[1]);
    memcpy(x, next, sizeof x);
  }
  ikm_destroy(paper);
  ikm_destroy(solver);
}

static int fallbacks(map *T) {
  const double x1[PLANE] = {3, 4};
  double x[PLANE];
  ikm_solver *solver = create("auto", 5000, x1, x);
  int returns = 0;
  for (int calls = 1; call(solver, T, x); calls++)
    returns += calls > 50 && x[0] == x1[0] && x[1] == x1[1];
  ikm_destroy(solver);
  return returns;
}

static void only_a_lagging_run_falls_back(void) {
  CHECK(fallbacks(halve) == 0);
  CHECK(fallbacks(hop) >= 2);
  CHECK(fallbacks(hop_quietly) >= 2);
}

void noise_tests(void) {
  RUN(a_pair_gives_sigma);
  RUN(merging_keeps_the_sums_and_the_latest_calls);
  RUN(loud_batches_are_forgotten_but_not_an_event);
  RUN(the_long_run_variance_is_found);
  RUN(the_longest_step_solves_an_affine_map);
  RUN(no_step_passes_a_pole);
  RUN(the_doubt_is_that_of_students_t);
  RUN(weights_minimise_their_form);
  RUN(a_level_slope_is_crossed_ever_faster_until_it_turns);
  RUN(no_extrapolation_heads_for_a_point_that_repels);
  RUN(students_factor_is_close);
  RUN(every_budget_is_spent_exactly);
  RUN(a_fallback_is_the_papers_iteration);
  RUN(only_a_lagging_run_falls_back);
}
