// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "ikm.h"

#include <math.h>
#include <stdlib.h>

// The paper's formulas as printed, in extended precision.
static long double omega(long double K, long double a, long double k) {
  return log1pl(powl(K, a - (a + 1) * k / K));
}

static long double ratio(long double K, long double a, long double k) {
  return 2 * (omega(K, a, k - 1) / omega(K, a, k) - 1);
}

static void pieces_join_to_the_printed_schedule(void) {
  const size_t K = 1100000;
  double *block = malloc((7 * K + 1) * sizeof *block);
  const ikm_schedule_columns s = {block,         block + K,     block + 2 * K,
                                  block + 3 * K, block + 4 * K, block + 5 * K,
                                  block + 6 * K};
  ikm_fill_schedule((double)K, 2, 1, 77, &s);
  ikm_fill_schedule((double)K, 2, 78, (int64_t)K, &s);
  CHECK(s.beta[0] == 0 && close_to(s.omega[0], (double)omega(K, 2, 0), 1e-14));
  for (size_t k = 2; k <= K; k++) {
    // The pieces join where k is 78 more than a multiple of 2^16.
    if (k % 65536 > 200 && k % 97 != 0)
      continue;
    CHECK(close_to(s.omega[k], (double)omega(K, 2, k), 1e-13));
    CHECK(
        close_to(s.beta[k - 1], (double)(4 / (3 * ratio(K, 2, k - 1))), 1e-9));
  }
  free(block);
}

static void long_sums_of_the_bound_equal_plain_ones(void) {
  for (int trial = 0; trial < 30; trial++) {
    const int K = (int)(1025 + 2000 * (1 + random_number()));
    const double a = pow(ikm_tuning_limit(K), trial < 3 ? 1 : random_number());
    long double squares = 0;
    for (int k = 1; k < K; k++)
      squares += powl(ratio(K, a, k), 2);
    const long double mu =
        4 * (1 + 1 / a) * omega(K, a, 0) / (K * omega(K, a, K - 1));
    CHECK(close_to(ikm_bound(K, a, (ikm_oracle_model){.noise = 1}),
                   (double)((1 + 2 / mu) * sqrtl(squares)), 1e-10));
  }
}

static void a_plan_is_enough_and_one_call_fewer_is_not(void) {
  const ikm_oracle_model model = {.distance = 2, .noise = 0.3};
  const ikm_plan plan = ikm_plan_horizon(0.05, model);
  CHECK(ikm_bound(plan.horizon, plan.tuning, model) <= 0.05);
  for (int i = -300; i < 300; i++)
    CHECK(ikm_bound(plan.horizon - 1, exp(i / 100.0), model) > 0.05);
  CHECK(isinf(ikm_plan_horizon(1e-12, model).horizon));
}

void schedule_tests(void) {
  RUN(pieces_join_to_the_printed_schedule);
  RUN(long_sums_of_the_bound_equal_plain_ones);
  RUN(a_plan_is_enough_and_one_call_fewer_is_not);
}
