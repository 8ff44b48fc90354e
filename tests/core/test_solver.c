// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "ikm.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { N = 14 };

// Plane rotations about `centre`, clipped to a box around it, plus a drift.
typedef struct {
  double angles[N / 2], centre[N];
  double box, drift, noise;
  int64_t calls, first_nan;
  bool restless; // the solver is stored and restored after each call
} problem;

static problem random_problem(void) {
  problem p = {.box = INFINITY, .first_nan = INT64_MAX};
  for (int i = 0; i < N; i++) {
    p.angles[i / 2] = pow(10, random_number() - 0.6);
    p.centre[i] = random_number();
  }
  return p;
}

static void apply(problem *p, const double *x, double *y) {
  for (int i = 0; i < N; i++) {
    const int other = i % 2 ? i - 1 : i + 1;
    const double angle = i % 2 ? p->angles[i / 2] : -p->angles[i / 2];
    const double turned = cos(angle) * (x[i] - p->centre[i]) +
                          sin(angle) * (x[other] - p->centre[other]);
    y[i] = p->centre[i] + fmax(-p->box, fmin(p->box, turned)) + p->drift +
           p->noise * random_number();
  }
  if (++p->calls >= p->first_nan)
    y[3] = NAN;
}

static int method_count(void) {
  int count = 0;
  while (ikm_methods()[count])
    count++;
  return count;
}

static int named(const char *name) {
  int method = 0;
  while (strcmp(ikm_method_name(ikm_methods()[method]), name) != 0)
    method++;
  return method;
}

// Plain iteration need not converge on a nonexpansive map.
static bool is_plain(int method) { return method == named("picard"); }

// A horizon of 0 asks for a tolerance.
static ikm_config configure(int method, int64_t horizon) {
  static const double half = 0.5;
  static const double tenth = 0.1;
  return (ikm_config){.method = ikm_methods()[method],
                      .length = N,
                      .goal = horizon > 0 ? IKM_TO_HORIZON : IKM_TO_TOLERANCE,
                      .horizon = horizon,
                      .tolerance = IKM_DEFAULT,
                      .tolerance_x = IKM_DEFAULT,
                      .max_calls = 2000000,
                      .max_updates = 2000000,
                      .tuning = IKM_DEFAULT,
                      .damping = 3,
                      .step_size = 1,
                      .alpha = {&tenth, 1},
                      .beta = {&tenth, 1},
                      .lambda = {&half, 1},
                      .memory = IKM_DEFAULT,
                      .noisy = IKM_DEFAULT,
                      .queries = 1};
}

typedef struct {
  ikm_status status;
  double residual; // measured here, without noise
} result;

// The solver, made anew from its snapshot. The sanitizer sees any pointer that
// the old one has left in it.
static ikm_solver *reborn(ikm_solver *solver, const ikm_config *config) {
  const size_t size = ikm_take_snapshot(solver, NULL);
  void *bytes = malloc(size);
  CHECK(ikm_take_snapshot(solver, bytes) == size);
  const ikm_snapshot snapshot = {ikm_driver_name(solver), bytes, size};
  ikm_solver *copy = ikm_create(config);
  ikm_destroy(solver);
  CHECK(ikm_snapshot_fits(config, snapshot) && ikm_restore(copy, snapshot));
  free(bytes);
  return copy;
}

static result solve(problem *p, ikm_config config) {
  const double x1[N] = {0};
  double vectors[2][N];
  double *query = vectors[0];
  double *answer = vectors[1];
  ikm_solver *solver = ikm_create(&config);
  ikm_start(solver, x1, NULL, query);
  p->calls = 0;
  for (ikm_request request = IKM_ASK_NEXT; request != IKM_DONE;) {
    if (p->restless)
      solver = reborn(solver, &config);
    apply(p, query, answer);
    request = ikm_tell(solver, query, answer, answer);
    if (request != IKM_ASK_AGAIN) {
      double *next = answer;
      answer = query;
      query = next;
    }
  }
  problem exact = *p;
  exact.noise = 0;
  exact.first_nan = INT64_MAX;
  apply(&exact, query, answer);
  const result end = {*ikm_report(solver),
                      ikm_distance(query, answer, N, false)};
  ikm_destroy(solver);
  return end;
}

static void horizons_are_kept_and_meet_their_bounds(void) {
  const double origin[N] = {0};
  for (int64_t K = 2; K < 3000; K += 1 + K / 2) {
    problem p = random_problem();
    const double D = ikm_distance(p.centre, origin, N, false);
    const ikm_oracle_model model = {.distance = D};
    CHECK(solve(&p, configure(named("ikm"), K)).residual <=
          ikm_bound((double)K, ikm_default_tuning((double)K), model));
    CHECK(solve(&p, configure(named("halpern"), K)).residual <=
          2 * D / (double)K);
    for (int method = 0; method < method_count(); method++) {
      ikm_config config = configure(method, K);
      const bool adaptive = ikm_method_traits(config.method) & IKM_ADAPTIVE;
      config.average = !adaptive && K % 2 == 0;
      const result end = solve(&p, config);
      CHECK(adaptive ? p.calls <= K : p.calls == K);
      CHECK(end.status.outcome == IKM_COMPLETED);
      CHECK(end.status.residual == end.residual);
    }
  }
}

static void every_method_reaches_a_tolerance(void) {
  for (int trial = 0; trial < 4 * method_count(); trial++) {
    if (is_plain(trial % method_count()))
      continue;
    problem p = random_problem();
    p.box = trial % 2 ? 0.3 : INFINITY;
    ikm_config config = configure(trial % method_count(), 0);
    config.tolerance = 1e-9;
    config.memory = trial % 4 ? IKM_DEFAULT : trial / 4;
    const result end = solve(&p, config);
    CHECK(end.status.outcome == IKM_CONVERGED && end.residual <= 1e-9);
  }
}

static void faults_of_the_operator_are_named(void) {
  for (int method = 0; method < method_count(); method++) {
    problem p = random_problem();
    p.first_nan = 7;
    for (int64_t horizon = 0; horizon <= 100; horizon += 100) {
      const result end = solve(&p, configure(method, horizon));
      CHECK(end.status.outcome == IKM_NOT_FINITE && isfinite(end.residual));
    }
    p = random_problem();
    p.noise = 1e-3;
    CHECK(solve(&p, configure(method, 0)).status.outcome == IKM_NOISY);
    if (is_plain(method))
      continue;
    p = random_problem();
    for (int i = 0; i < N / 2; i++)
      p.angles[i] = 0.4 * i;
    p.drift = 1;
    CHECK(solve(&p, configure(method, 0)).status.outcome == IKM_NO_FIXED_POINT);
    CHECK(p.calls < 20000);
  }
}

// A real single run that turns complex goes on as one that was so all along.
static void widening_changes_nothing(void) {
  for (int method = 0; method < method_count(); method++) {
    float ends[2] = {0};
    for (size_t first_length = 1; first_length <= 2; first_length++) {
      ikm_config config = configure(method, 6);
      config.single = true;
      config.memory = 1;
      config.length = first_length;
      config.is_complex = first_length == 2;
      ikm_solver *solver = ikm_create(&config);
      float query[2] = {1, 0};
      ikm_start(solver, query, NULL, query);
      for (int call = 1; ikm_report(solver)->outcome == IKM_RUNNING; call++) {
        if (call == 3 && first_length == 1)
          CHECK(ikm_turn_complex(solver, NULL));
        float answer[2] = {cosf(query[0]), call >= 3 ? 0.01F : 0};
        if (ikm_tell(solver, query, answer, answer) != IKM_ASK_AGAIN) {
          query[0] = answer[0];
          query[1] = answer[1];
        }
      }
      ends[first_length - 1] = query[0] + query[1];
      ikm_destroy(solver);
    }
    CHECK(ends[0] == ends[1]);
  }
}

// A signed cyclic shift needs a history of its own length, which must grow.
static void a_history_grows_for_an_affine_map(void) {
  enum { LENGTH = 200 };
  for (int is_complex = 0; is_complex < 2; is_complex++) {
    ikm_config config = configure(named("auto"), 0);
    config.length = LENGTH;
    config.is_complex = is_complex;
    const int width = 1 + is_complex;
    double query[LENGTH] = {1};
    double answer[LENGTH];
    ikm_solver *solver = ikm_create(&config);
    ikm_start(solver, query, NULL, query);
    int calls = 0;
    for (; ikm_report(solver)->outcome == IKM_RUNNING; calls++) {
      for (int i = 0; i < LENGTH; i++)
        answer[i] = i < width ? -query[LENGTH - width + i] : query[i - width];
      if (ikm_tell(solver, query, answer, answer) != IKM_ASK_AGAIN)
        memcpy(query, answer, sizeof query);
    }
    CHECK(ikm_report(solver)->outcome == IKM_CONVERGED);
    CHECK(calls < 1.25 * LENGTH / width);
    ikm_destroy(solver);
  }
}

static void a_snapshot_is_the_whole_run(void) {
  for (int trial = 0; trial < 2 * method_count(); trial++) {
    ikm_config config = configure(trial / 2, trial % 2 ? 150 : 0);
    config.max_calls = 150;
    problem p = random_problem();
    p.box = 0.3;
    const result unbroken = solve(&p, config);
    p.restless = true;
    CHECK(solve(&p, config).residual == unbroken.residual);
  }
  problem p = random_problem();
  p.noise = 1e-2;
  p.restless = true;
  const result end = solve(&p, configure(named("auto"), 300));
  CHECK(p.calls == 300 && end.status.sigma > 0);
}

static void a_snapshot_fits_only_its_own_kind_of_run(void) {
  ikm_config config = configure(named("auto"), 10);
  ikm_solver *solver = ikm_create(&config);
  const size_t size = ikm_take_snapshot(solver, NULL);
  void *bytes = malloc(size);
  ikm_take_snapshot(solver, bytes);
  const ikm_snapshot snapshot = {"budget", bytes, size};
  config.horizon = 20;
  CHECK(ikm_snapshot_fits(&config, snapshot));
  config.memory = 3;
  CHECK(!ikm_snapshot_fits(&config, snapshot));
  config = configure(named("anderson"), 10);
  CHECK(!ikm_snapshot_fits(&config, snapshot));
  CHECK(!ikm_restore(solver, (ikm_snapshot){"budget", bytes, size - 8}));
  ikm_destroy(solver);
  free(bytes);
}

static void memory_is_bounded(void) {
  ikm_config config = configure(named("ikm"), 1000000000);
  CHECK(ikm_workspace_bytes(&config) == N * sizeof(double));
  config = configure(named("auto"), 0);
  for (config.length = 1; config.length < 4000000000U; config.length *= 3)
    CHECK(16.0 * (double)config.length * ikm_memory(&config) < 1e9);
  config.length = SIZE_MAX / 2;
  CHECK(ikm_create(&config) == NULL);
}

void solver_tests(void) {
  RUN(horizons_are_kept_and_meet_their_bounds);
  RUN(every_method_reaches_a_tolerance);
  RUN(faults_of_the_operator_are_named);
  RUN(widening_changes_nothing);
  RUN(a_history_grows_for_an_affine_map);
  RUN(a_snapshot_is_the_whole_run);
  RUN(a_snapshot_fits_only_its_own_kind_of_run);
  RUN(memory_is_bounded);
}
