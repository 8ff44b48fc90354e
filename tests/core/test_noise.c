// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// "auto" under noise, and its parts.

#include "check.h"
#include "noise/ledger.h"
#include "noise/rescue.h"

#include <math.h>
#include <string.h>

enum { PLANE = 2 };

static void enter(const ikm_space *space, ikm_ledger *ledger, double calls,
                  const double *point, const double *residual) {
  // Pairs that show a sigma of 1.
  const ikm_tally tally = {calls, calls / 2, sqrt(calls), sqrt(calls / 2), 1};
  const ikm_entry entry = {.tally = tally, .relaxation = 0.5};
  ikm_ledger_append(space, ledger, &entry, point, residual);
}

static void open_ledger(ikm_space *space, ikm_ledger *ledger) {
  ikm_space_open(space, PLANE, false, false);
  *ledger = (ikm_ledger){.straight_reach = INFINITY};
  ikm_ledger_reserve(space, ledger, IKM_MOST_ENTRIES);
}

static void pairs_give_sigma_and_one_step(void) {
  ikm_space space;
  ikm_sampler sampler = {0};
  ikm_space_open(&space, PLANE, false, false);
  ikm_sampler_reserve(&space, &sampler);
  const double query[PLANE] = {10, 20};
  const double answers[2][PLANE] = {{7, 20}, {10, 16}};
  double point[PLANE] = {10, 20};
  ikm_sampler_open(&space, &sampler, point);
  for (int i = 0; i < 2; i++) {
    const ikm_sample sample = {query, answers[i], 0, 0};
    CHECK(ikm_sampler_take(&space, &sampler, &sample, true, point, 0.5));
  }
  CHECK(point[0] == 9.25 && point[1] == 19);
  CHECK(close_to(ikm_tally_sigma(&sampler.tally), 5 / sqrt(2), 1e-15));
  CHECK(ikm_sampler_close(&space, &sampler) == 2.5);
  CHECK(((const double *)sampler.point.data)[1] == 20);
  ikm_space_close(&space);
}

static void merging_keeps_the_mean(void) {
  ikm_space space;
  ikm_ledger ledger;
  open_ledger(&space, &ledger);
  double calls = 0;
  double sum = 0;
  for (int j = 1; j <= 100; j++) {
    const double point[PLANE] = {random_number() + 3, 0};
    enter(&space, &ledger, 2 * j, point, point);
    calls += 2 * j;
    sum += 2 * j * point[0];
  }
  double mean[PLANE];
  CHECK(ledger.count == IKM_MOST_ENTRIES);
  CHECK(ikm_ledger_mean(&space, &ledger, ledger.points, 0, ledger.count,
                        mean) == calls);
  CHECK(close_to(mean[0], sum / calls, 1e-14));
  ikm_space_close(&space);
}

static void the_window_leaves_the_start_out(void) {
  ikm_space space;
  ikm_ledger ledger;
  open_ledger(&space, &ledger);
  for (int j = 0; j < 7; j++) {
    const double residual[PLANE] = {j < 3 ? 0.5 : 0.012, 0};
    enter(&space, &ledger, 100, residual, residual);
  }
  ikm_ledger_choose_window(&space, &ledger);
  CHECK(ledger.window.first == 3);
  CHECK(close_to(ledger.window.estimate, hypot(0.012, 1.0 / 20), 1e-14));
  ikm_space_close(&space);
}

// The first block's residual is cancelled by the others', but it lies far off.
static void only_a_straight_map_takes_a_far_block_in(void) {
  for (int straight = 0; straight < 2; straight++) {
    ikm_space space;
    ikm_ledger ledger;
    open_ledger(&space, &ledger);
    ledger.straight_reach = straight ? 200 : 1;
    for (int j = 0; j < 5; j++) {
      const double point[PLANE] = {j == 0 ? 100 : 0, 0};
      const double residual[PLANE] = {j == 0 ? 0.2 : -0.05, 0};
      enter(&space, &ledger, 100, point, residual);
    }
    ikm_ledger_choose_window(&space, &ledger);
    CHECK(ledger.window.first == !straight);
    ikm_space_close(&space);
  }
}

static void merging_never_lets_the_start_back_in(void) {
  ikm_space space;
  ikm_ledger ledger;
  open_ledger(&space, &ledger);
  for (int j = 0; j < 2000; j++) {
    const double point[PLANE] = {j == 0 ? 10 : 0, 0};
    enter(&space, &ledger, 2, point, point);
    ikm_ledger_choose_window(&space, &ledger);
  }
  double mean[PLANE];
  ikm_window_mean(&space, &ledger, ledger.points, mean);
  CHECK(mean[0] == 0 && ledger.window.calls > 3600);
  ikm_space_close(&space);
}

// With residuals of 3 and -1 and no noise to speak of, the weights are 1/4 and
// 3/4. The middle block would need a negative one.
static void weights_cancel_the_drift_but_never_extrapolate(void) {
  ikm_space space;
  ikm_ledger ledger;
  open_ledger(&space, &ledger);
  const double residuals[3][PLANE] = {{3, 1}, {0, 1.1}, {-1, 1}};
  for (int j = 0; j < 3; j++)
    enter(&space, &ledger, 1e12, residuals[j], residuals[j]);
  ikm_ledger_choose_window(&space, &ledger);
  ledger.window.first = 0;
  for (int j = 0; j < 3; j++)
    ledger.entries[j].weight = 1;
  ikm_ledger_reweigh(&space, &ledger);
  double mean[PLANE];
  ikm_window_mean(&space, &ledger, ledger.points, mean);
  CHECK(fabs(mean[0]) < 1e-5 && close_to(mean[1], 1, 1e-12));
  CHECK(close_to(ledger.window.calls, 1e12 / (1.0 / 16 + 9.0 / 16), 1e-5));
  ikm_space_close(&space);
}

static void extrapolation_solves_an_affine_map(void) {
  ikm_space space;
  ikm_ledger ledger;
  open_ledger(&space, &ledger);
  for (int j = 0; j < 4; j++) {
    const double x[PLANE] = {random_number(), random_number()};
    const double g[PLANE] = {(x[0] - 3) + 2 * (x[1] + 1), x[1] + 1};
    enter(&space, &ledger, 1e12, x, g);
  }
  ikm_ledger_choose_window(&space, &ledger);
  double point[PLANE];
  CHECK(ikm_ledger_extrapolate(&space, &ledger, point) < 0.05);
  CHECK(close_to(point[0], 3, 1e-2) && close_to(point[1], -1, 1e-2));
  ikm_space_close(&space);
}

// Six means of +-1 have a standard error of 1 / sqrt(5); t is 2.571.
static void standard_errors_follow_student(void) {
  for (int trending = 0; trending < 2; trending++) {
    ikm_space space;
    ikm_ledger ledger;
    open_ledger(&space, &ledger);
    const double zero[PLANE] = {0};
    for (int j = 0; j < 6; j++) {
      const double point[PLANE] = {trending ? 8 * j - 20 : j % 2 * 2 - 1, 0};
      enter(&space, &ledger, 1000, point, zero);
    }
    ikm_ledger_choose_window(&space, &ledger);
    double errors[PLANE];
    const double shares[PLANE] = {0.5, 0.5};
    CHECK(ikm_ledger_standard_error(&space, &ledger, shares, errors) ==
          !trending);
    CHECK(trending ||
          (close_to(errors[0], 2.571 / 2 / sqrt(5), 1e-14) && errors[1] == 0));
    ikm_space_close(&space);
  }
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
                             .memory = IKM_DEFAULT};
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
  for (int64_t budget = 3; budget < 700; budget++) {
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

static void copy_state(ikm_solver *to, ikm_solver *from) {
  ikm_state source;
  ikm_state target;
  ikm_list_state(from, &source);
  for (int vectors = 0; vectors < 2; vectors++) {
    ikm_list_state(to, &target);
    for (size_t i = 0; i < target.count * source.count; i++) {
      const ikm_field *a = &target.fields[i / source.count];
      const ikm_field *b = &source.fields[i % source.count];
      if (strcmp(a->name, b->name) != 0)
        continue;
      if (a->kind != IKM_FIELD_WIDE)
        CHECK(ikm_set_scalar(a, ikm_get_scalar(b)));
      else if (vectors)
        memcpy(a->address, b->address, PLANE * sizeof(double));
    }
  }
}

static void a_run_resumes_from_any_call(void) {
  const double x1[PLANE] = {0};
  double query[PLANE];
  ikm_solver *solver = create("auto", 400, x1, query);
  while (call(solver, halve, query)) {
    if (strcmp(ikm_driver_name(solver), "noisy") != 0)
      continue;
    double start[PLANE];
    double x[PLANE];
    ikm_result_so_far(solver, query, start);
    ikm_solver *resumed = create("auto", 100, start, x);
    CHECK(ikm_prepare_to_resume(resumed, "noisy"));
    copy_state(resumed, solver);
    CHECK(ikm_resume(resumed, x));
    while (call(resumed, halve, x))
      continue;
    CHECK(hypot(x[0] - 2, x[1] - 2) < 0.1);
    ikm_destroy(resumed);
  }
  ikm_destroy(solver);
}

static void an_epoch_is_the_papers_iteration(void) {
  enum { CALLS = 50 };
  const double x1[PLANE] = {3, 4};
  double expected[PLANE];
  ikm_solver *solver = create("ikm", CALLS + 1, x1, expected);
  ikm_space space;
  ikm_rescue rescue = {0};
  ikm_space_open(&space, PLANE, false, false);
  ikm_reserve(&space, &rescue.inertia.lagged);
  double x[PLANE] = {3, 4};
  ikm_rescue_begin(&space, &rescue, CALLS, x);
  for (int k = 0; k < CALLS; k++) {
    CHECK(!ikm_rescue_is_over(&rescue));
    double answer[PLANE];
    double next[PLANE];
    halve(x, answer);
    ikm_tell(solver, x, answer, expected);
    const ikm_sample sample = {x, answer, 0, 0};
    CHECK(ikm_rescue_step(&space, &rescue, &sample, next));
    CHECK(next[0] == expected[0] && next[1] == expected[1]);
    memcpy(x, next, sizeof x);
  }
  CHECK(ikm_rescue_is_over(&rescue));
  ikm_space_close(&space);
  ikm_destroy(solver);
}

// An epoch shows as a return to x_1.
static int epochs(map *T) {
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
  CHECK(epochs(halve) == 0);
  CHECK(epochs(hop) >= 2);
}

void noise_tests(void) {
  RUN(pairs_give_sigma_and_one_step);
  RUN(merging_keeps_the_mean);
  RUN(the_window_leaves_the_start_out);
  RUN(only_a_straight_map_takes_a_far_block_in);
  RUN(merging_never_lets_the_start_back_in);
  RUN(weights_cancel_the_drift_but_never_extrapolate);
  RUN(extrapolation_solves_an_affine_map);
  RUN(standard_errors_follow_student);
  RUN(every_budget_is_spent_exactly);
  RUN(a_run_resumes_from_any_call);
  RUN(an_epoch_is_the_papers_iteration);
  RUN(only_a_lagging_run_falls_back);
}
