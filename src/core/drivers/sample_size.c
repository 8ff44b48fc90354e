// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/sample_size.h"

#include <math.h>

// With K, the sizes grow geometrically, by this factor in all.
#define RANGE 100.0
// Without K, a round adds this share to the recent samples, and has at least
// the second share of the budget.
#define GROWTH 0.2
#define LEAST_SHARE 2e-4

double ikm_sample_size(const ikm_run *run, double spent, double recent) {
  const ikm_config *config = &run->config;
  const double left = config->samples - spent;
  const double least = fmax(config->least_samples, 1);
  double calls = fmax(config->queries, 1);
  double samples = GROWTH * recent;
  if (isfinite(left) && config->goal == IKM_TO_HORIZON) {
    const double calls_left = (double)(config->horizon - run->calls);
    const double rate = log(RANGE) / (double)config->horizon;
    calls = fmin(calls, calls_left);
    samples = left * expm1(rate * calls) / expm1(rate * calls_left);
  } else if (isfinite(left)) {
    samples = fmax(samples, LEAST_SHARE * config->samples);
  }
  const double size = fmax(floor(samples / calls), least);
  // What is left must be enough for another call, or go into this one.
  return left - size < least ? floor(left) : size;
}
