// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/safeguard.h"

// Of the calls so far. Short runs need no check: any rate holds for them, with
// some constant.
#define CHECK_SHARE 0.015
enum { SHORTEST_CHECK = 4 };

// A smaller pace would set iKM to work where the regression is doing well.
#define PACE_NOISES 4.0
#define PACE_DISTANCES 32.0

static double check_calls(double calls) {
  const double share = floor(CHECK_SHARE * calls);
  return share < SHORTEST_CHECK ? 0 : share;
}

// A budget that is topped up again and again must not be spent on checks.
double ikm_final_check(const ikm_rate_guard *safeguard, double calls,
                       double calls_left) {
  const double budget = calls + calls_left;
  return isfinite(budget) && budget > 1.2 * safeguard->last_final_check
             ? check_calls(budget)
             : 0;
}

double ikm_check_due(const ikm_rate_guard *safeguard, double calls,
                     double calls_left) {
  const double final = ikm_final_check(safeguard, calls, calls_left);
  if (calls_left <= final)
    return calls_left;
  return calls >= 2 * safeguard->last_check && calls_left > 2 * final
             ? check_calls(calls)
             : 0;
}

// With f the residual at x, nonexpansiveness puts every fixed point p where
// <f, p - x> >= 0.
void ikm_bound_distance(const ikm_run *run, ikm_rate_guard *safeguard,
                        const ikm_noise_estimator *estimator) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const int last = batches->count - 1;
  const double *f = ikm_last_part(space, batches, IKM_RESIDUAL);
  double *way = estimator->work.data;
  ikm_wide_combine(space, way, 1, ikm_last_part(space, batches, IKM_POINT), -1,
                   safeguard->origin.data);
  const double residual = ikm_wide_norm(space, f);
  const double length = ikm_wide_norm(space, way);
  const double cosine = ikm_wide_cosine(space, f, residual, way, length);
  const double doubt =
      2 * estimator->sigma / residual *
      sqrt(estimator->variance.inflation / batches->at[last].samples);
  safeguard->distance =
      fmax(fmax(safeguard->distance, run->status.first_residual / 2),
           length * (cosine - doubt) / (1 + doubt));
}

// A longer check, as for a tolerance, must not make the pace stricter.
double ikm_allowed_residual(const ikm_rate_guard *safeguard, ikm_check check,
                            double calls) {
  const double surplus = fmax(check.calls / (CHECK_SHARE * calls), 1);
  return PACE_NOISES * check.noise * sqrt(surplus) +
         PACE_DISTANCES * safeguard->distance / calls;
}
