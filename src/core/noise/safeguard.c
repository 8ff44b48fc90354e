// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/safeguard.h"

#include <math.h>

// Of the calls so far. Short runs need no check: any rate holds for them, with
// some constant.
#define CHECK_SHARE 0.015
enum { SHORTEST_CHECK = 4 };

// A smaller pace would set iKM to work where the regression is doing well.
#define PACE_NOISES 4.0
#define PACE_DISTANCES 32.0

void ikm_safeguard_reserve(ikm_space *space, ikm_safeguard *safeguard) {
  ikm_reserve_wide(space, &safeguard->origin, 1);
  ikm_reserve(space, &safeguard->inertia.lagged);
}

static double check_calls(double calls) {
  const double share = floor(CHECK_SHARE * calls);
  return share < SHORTEST_CHECK ? 0 : share;
}

// A budget that is topped up again and again must not be spent on checks.
double ikm_final_check(const ikm_safeguard *safeguard, double calls,
                       double calls_left) {
  const double budget = calls + calls_left;
  return isfinite(budget) && budget > 1.2 * safeguard->last_final_check
             ? check_calls(budget)
             : 0;
}

double ikm_check_due(const ikm_safeguard *safeguard, double calls,
                     double calls_left) {
  const double final = ikm_final_check(safeguard, calls, calls_left);
  if (calls_left == final)
    return final;
  return calls >= 2 * safeguard->last_check && calls_left > 2 * final
             ? check_calls(calls)
             : 0;
}

// With f the residual at x, nonexpansiveness puts every fixed point p where
// <f, p - x> >= 0.
double ikm_safeguard_pace(const ikm_run *run, ikm_safeguard *safeguard,
                          const ikm_batches *batches, double noise,
                          double calls, double *work) {
  const ikm_space *space = &run->space;
  const int last = batches->count - 1;
  const double *f = ikm_residual(space, batches, last);
  ikm_wide_combine(space, work, 1, ikm_point(space, batches, last), -1,
                   safeguard->origin.data);
  const double residual = ikm_wide_norm(space, f);
  const double way = ikm_wide_norm(space, work);
  const double doubt = noise / residual;
  safeguard->distance =
      fmax(fmax(safeguard->distance, run->status.first_residual / 2),
           way * (ikm_wide_cosine(space, f, residual, work, way) - doubt) /
               (1 + doubt));
  safeguard->last_check = calls;
  return PACE_NOISES * noise + PACE_DISTANCES * safeguard->distance / calls;
}

static ikm_coefficients next_coefficients(ikm_safeguard *safeguard) {
  const ikm_softplus_step step = ikm_softplus_step_at(
      &safeguard->schedule, ++safeguard->k, safeguard->next_beta);
  safeguard->next_beta = step.next_beta;
  return step.coefficients;
}

void ikm_safeguard_begin(const ikm_space *space, ikm_safeguard *safeguard,
                         double calls, void *query) {
  const double horizon = calls + 1;
  safeguard->schedule = ikm_softplus_make(horizon, ikm_default_tuning(horizon));
  safeguard->k = safeguard->next_beta = 0;
  safeguard->inertia.current = next_coefficients(safeguard);
  ikm_narrow(space, query, 1, safeguard->origin.data);
  ikm_copy(space, safeguard->inertia.lagged.data, query);
}

bool ikm_safeguard_step(const ikm_space *space, ikm_safeguard *safeguard,
                        const ikm_sample *sample, void *next) {
  if (!sample->answer ||
      !ikm_inertia_step(space, &safeguard->inertia, sample->point,
                        sample->answer, next_coefficients(safeguard), next))
    return false;
  if (ikm_safeguard_is_over(safeguard))
    ikm_inertia_arrive(space, &safeguard->inertia, next);
  return true;
}

bool ikm_safeguard_is_over(const ikm_safeguard *safeguard) {
  return safeguard->k >= safeguard->schedule.horizon;
}
