// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "ikm.h"
#include "separable/scalar_search.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The entries of x are not a whole number of groups of searches.
enum { WIDTH = 3, LENGTH = WIDTH * 25, MANY = 70001 };

static double answer_of(size_t i) { return 1 + (double)(i % 97) / 10; }

static void apply(size_t length, double noise, const double *x, double *y) {
  for (size_t i = 0; i < length; i++)
    y[i] = answer_of(i) + 0.8 * atan(x[i] - answer_of(i)) +
           (noise > 0 ? noise * random_number() : 0);
}

static ikm_config separable_config(size_t length, size_t width) {
  const ikm_method *const *method = ikm_methods();
  while (strcmp(ikm_method_name(*method), "auto") != 0)
    method++;
  return (ikm_config){.method = *method,
                      .length = length,
                      .problems = length / width,
                      .goal = IKM_TO_TOLERANCE,
                      .tolerance = IKM_DEFAULT,
                      .tolerance_x = IKM_DEFAULT,
                      .max_calls = 200,
                      .max_updates = (int64_t)IKM_MAX_HORIZON,
                      .budget_is_given = true,
                      .memory = IKM_DEFAULT,
                      .noisy = IKM_DEFAULT,
                      .queries = 1,
                      .keeps_secants = true,
                      .zeroed = true};
}

static ikm_solver *restored(const ikm_config *config, ikm_solver *solver) {
  const size_t size = ikm_take_snapshot(solver, NULL);
  void *bytes = malloc(size);
  ikm_take_snapshot(solver, bytes);
  ikm_solver *copy = ikm_create(config);
  CHECK(ikm_restore(copy, (ikm_snapshot){"separable", bytes, size}));
  ikm_destroy(solver);
  free(bytes);
  return copy;
}

// Returns the largest error, and keeps the solver in `ended`. A restless run is
// stored and restored after each call.
static double solve(const ikm_config *config, double noise, bool restless,
                    ikm_solver **ended) {
  double *x = calloc(2 * config->length, sizeof *x);
  double *y = x + config->length;
  ikm_solver *solver = ikm_create(config);
  ikm_start(solver, y, NULL, x);
  for (ikm_request request = IKM_ASK_NEXT; request != IKM_DONE;) {
    solver = restless ? restored(config, solver) : solver;
    apply(config->length, noise, x, y);
    request = ikm_tell(solver, x, y, y);
    if (request != IKM_ASK_AGAIN)
      memcpy(x, y, config->length * sizeof *x);
  }
  double error = 0;
  for (size_t i = 0; i < config->length; i++)
    error =
        fabs(x[i] - answer_of(i)) <= error ? error : fabs(x[i] - answer_of(i));
  free(x);
  *ended = solver;
  return error;
}

static void snapshots_change_nothing(void) {
  for (size_t width = 1; width <= WIDTH; width += WIDTH - 1) {
    const ikm_config config = separable_config(LENGTH, width);
    ikm_solver *solvers[2];
    const double error = solve(&config, 0, false, &solvers[0]);
    CHECK(error < 1e-5 && solve(&config, 0, true, &solvers[1]) == error);
    CHECK(ikm_report(solvers[1])->outcome == IKM_CONVERGED);
    CHECK(ikm_spent(solvers[0]).calls == ikm_spent(solvers[1]).calls);
    ikm_destroy(solvers[0]);
    ikm_destroy(solvers[1]);
  }
}

// The entries change to ordinary solvers once the noise has shown.
static void noise_is_found_and_observed(void) {
  for (size_t width = 1; width <= WIDTH; width += WIDTH - 1) {
    ikm_config config = separable_config(LENGTH / 5, width);
    config.goal = IKM_TO_HORIZON;
    config.horizon = 60;
    ikm_solver *solver = NULL;
    CHECK(solve(&config, 0.01, true, &solver) < 0.05);
    CHECK(ikm_report(solver)->outcome == IKM_COMPLETED);
    double work[2 * LENGTH];
    const size_t count = ikm_count_observations(solver, work);
    const size_t size = count * config.length;
    double *numbers = calloc(3 * size + 1, sizeof *numbers);
    const ikm_observations room = {count, numbers, numbers + size,
                                   numbers + 2 * size, NULL};
    ikm_observations_of(solver, room, work);
    double weight = 0;
    for (size_t j = 0; j < count; j++)
      weight += room.weights[(j + 1) * config.problems - 1];
    CHECK(weight > 30 && weight <= 60);
    free(numbers);
    ikm_destroy(solver);
  }
}

static void secants_reach_their_own_problems(void) {
  for (size_t width = 1; width <= WIDTH; width += WIDTH - 1) {
    ikm_config config = separable_config(LENGTH, width);
    ikm_solver *solver = NULL;
    solve(&config, 0, false, &solver);
    const size_t count = ikm_secants_of(solver, NULL);
    double *numbers = calloc(count * (2 * LENGTH + 1), sizeof *numbers);
    config.warm.secants = (ikm_secants){
        count, numbers, numbers + count * LENGTH, numbers + 2 * count * LENGTH};
    ikm_secants_of(solver, &config.warm.secants);
    ikm_destroy(solver);
    // The slope of x - T(x) lies between 0.2 and 1 everywhere.
    size_t moved = 0;
    for (size_t i = 0; i < count * LENGTH; i++) {
      const double step = config.warm.secants.steps[i];
      const double slope = config.warm.secants.changes[i] / step;
      moved += fabs(step) > 1e-9;
      CHECK(fabs(step) <= 1e-9 || (slope > 0.19 && slope < 1.01));
    }
    CHECK(moved >= LENGTH);
    CHECK(solve(&config, 0, false, &solver) < 1e-5);
    ikm_destroy(solver);
    free(numbers);
  }
}

// So many entries are shared among threads. Equal problems get equal results.
static void many_entries_are_solved_like_few(void) {
  const ikm_config few = separable_config(97, 1);
  const ikm_config many = separable_config(MANY, 1);
  ikm_solver *solvers[2];
  CHECK(solve(&few, 0, false, &solvers[0]) ==
        solve(&many, 0, false, &solvers[1]));
  for (size_t i = 0; i < MANY; i++)
    CHECK(ikm_report_problem(solvers[1], i).residual ==
          ikm_report_problem(solvers[0], i % 97).residual);
  ikm_destroy(solvers[0]);
  ikm_destroy(solvers[1]);
}

// Among these are maps that are steep, that jump, and that have a pole, a gap
// in their domain or no fixed point.
static double assorted(size_t i, double x) {
  const double p = (double)i / 100 - 5;
  const double images[] = {p * cos(x),  x - p * (x * x - 2),   log(x) + p,
                           p / (x - 1), floor(p * x) + 0.5,    x + exp(p * x),
                           fmax(x, p),  x - 1e6 * tanh(x - p), p * x};
  return images[i % (sizeof images / sizeof *images)];
}

static void the_vectorised_loops_act_as_single_searches_do(void) {
  enum { COUNT = 1001 };
  ikm_config config = separable_config(COUNT, 1);
  config.noisy = 0;
  config.max_calls = 5000;
  const ikm_scalar_goal goal = {DBL_EPSILON, DBL_MAX / 4, IKM_DEFAULT,
                                IKM_DEFAULT, 1e-10};
  ikm_scalar_search *searches = calloc(COUNT, sizeof *searches);
  ikm_problem *problems = calloc(COUNT, sizeof *problems);
  double x[COUNT];
  double y[COUNT];
  double alone[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    alone[i] = 3 * random_number();
  ikm_solver *solver = ikm_create(&config);
  ikm_start(solver, alone, NULL, x);
  size_t differences = 0;
  for (ikm_request request = IKM_ASK_NEXT; request != IKM_DONE;) {
    for (size_t i = 0; i < COUNT; i++) {
      y[i] = assorted(i, x[i]);
      const ikm_reading now = {goal, x[i], y[i], y[i] - x[i], 0};
      if (problems[i].outcome == IKM_RUNNING)
        alone[i] = ikm_scalar_tell(searches + i, problems + i, &now);
    }
    request = ikm_tell(solver, x, y, y);
    memcpy(x, y, sizeof x);
    for (size_t i = 0; i < COUNT; i++)
      differences += x[i] != alone[i];
  }
  CHECK(differences == 0);
  for (size_t i = 0; i < COUNT; i++)
    CHECK(ikm_report_problem(solver, i).outcome == problems[i].outcome);
  ikm_destroy(solver);
  free(searches);
  free(problems);
}

void separable_tests(void) {
  RUN(snapshots_change_nothing);
  RUN(noise_is_found_and_observed);
  RUN(secants_reach_their_own_problems);
  RUN(many_entries_are_solved_like_few);
  RUN(the_vectorised_loops_act_as_single_searches_do);
}
