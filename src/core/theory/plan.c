// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The least horizon whose bound, at its best tuning, meets a tolerance.

#include "ikm.h"

#include <math.h>

// The noise and bias terms grow over the first horizons and fall after them, so
// those are tried one by one and the rest by bisection.
enum { LAST_SCANNED_HORIZON = 64, GOLDEN_STEPS = 44 };

// With D = 0 the bound falls all the way to a = 0, by ever less.
#define LEAST_TUNING 1e-9

typedef struct {
  double tuning, bound;
} trial;

static trial try_tuning(double horizon, double tuning, ikm_oracle_model model) {
  return (trial){tuning, ikm_bound(horizon, tuning, model)};
}

// Golden section on log a.
static trial best_tuning(double horizon, ikm_oracle_model model) {
  const double shrink = (sqrt(5) - 1) / 2;
  model.bias *= sqrt(horizon);
  const trial at_limit = try_tuning(horizon, ikm_tuning_limit(horizon), model);
  // The search keeps `inner` at the golden point nearer to `near`.
  double near = log(LEAST_TUNING);
  double far = log(at_limit.tuning);
  trial inner = try_tuning(horizon, exp(far + shrink * (near - far)), model);
  for (int i = 0; i < GOLDEN_STEPS; i++) {
    const double probe = near + shrink * (far - near);
    const trial outer = try_tuning(horizon, exp(probe), model);
    if (outer.bound < inner.bound) {
      near = log(inner.tuning);
      inner = outer;
    } else {
      far = near;
      near = probe;
    }
  }
  return inner.bound < at_limit.bound ? inner : at_limit;
}

static bool suffices(double horizon, double tolerance, ikm_oracle_model model) {
  return best_tuning(horizon, model).bound <= tolerance;
}

ikm_plan ikm_plan_horizon(double tolerance, ikm_oracle_model model) {
  double too_short = 1;
  double horizon = 2;
  while (!suffices(horizon, tolerance, model)) {
    if (horizon >= IKM_MAX_HORIZON)
      return (ikm_plan){INFINITY, NAN};
    too_short = horizon;
    horizon = horizon < LAST_SCANNED_HORIZON ? horizon + 1 : 2 * horizon;
  }
  while (horizon - too_short > 1) {
    const double middle = too_short + floor((horizon - too_short) / 2);
    if (suffices(middle, tolerance, model))
      horizon = middle;
    else
      too_short = middle;
  }
  return (ikm_plan){horizon, best_tuning(horizon, model).tuning};
}

// The theorem sees the largest variance of a call, sigma^2 / n, and the sum B_K
// of the biases, b / n each. For a given total, equal sizes minimise both.
double ikm_equal_share(double samples, double calls, double index) {
  const double size = floor(samples / calls);
  return size + (calls - index <= samples - size * calls);
}

// The bound is then of order D / K + (sigma / sqrt(N) + b K / N) log K. At
// K = sqrt(N), all three terms fall as 1 / sqrt(N).
double ikm_sampling_horizon(double samples, double least_samples) {
  const double horizon =
      fmin(ceil(sqrt(samples)), floor(samples / least_samples) - 1);
  return fmin(fmax(horizon, 2), IKM_MAX_HORIZON);
}
