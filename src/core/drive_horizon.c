// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a method for K - 1 updates, and measures the K-th iterate.

#include "inertia.h"
#include "solver.h"

#include <math.h>

void ikm_horizon_reserve(ikm_solver *solver) {
  if (solver->run.config.average) {
    ikm_reserve_doubles(&solver->run.space, &solver->horizon.mean.sum, 1);
    ikm_reserve(&solver->run.space, &solver->horizon.iterate);
  }
}

static bool at_horizon(const ikm_solver *solver) {
  return solver->run.status.iteration == solver->run.config.horizon;
}

static bool query_is_mean(const ikm_solver *solver) {
  return solver->run.config.average && at_horizon(solver);
}

static bool query_leads(const ikm_solver *solver) {
  const ikm_inertia *inertia = solver->run.state;
  return !solver->to_tolerance && solver->method->lags &&
         !solver->horizon.settled && inertia->current.beta != 0;
}

bool ikm_iterate_differs(const ikm_solver *solver) {
  return query_is_mean(solver) || query_leads(solver);
}

void ikm_iterate(const ikm_solver *solver, const void *query, void *iterate) {
  const ikm_run *run = &solver->run;
  if (query_leads(solver))
    ikm_inertia_iterate(&run->space, run->state, query, iterate);
  else
    ikm_copy(&run->space, iterate,
             query_is_mean(solver) ? solver->horizon.iterate.data : query);
}

bool ikm_has_extrapolations(const ikm_solver *solver) {
  return solver->method->extrapolations && at_horizon(solver);
}

void ikm_extrapolations(const ikm_solver *solver, const void *result, void *y,
                        void *z) {
  solver->method->extrapolations(
      &solver->run,
      query_is_mean(solver) ? solver->horizon.iterate.data : result, y, z);
}

static void settle(ikm_solver *solver, const void *query, void *iterate) {
  if (solver->method->lags)
    ikm_inertia_settle(&solver->run.space, solver->run.state, query, iterate);
  solver->horizon.settled = true;
}

static void add_to_average(ikm_solver *solver, const void *query) {
  ikm_horizon_driver *driver = &solver->horizon;
  ikm_iterate(solver, query, driver->iterate.data);
  ikm_mean_add(&solver->run.space, &driver->mean, driver->iterate.data);
}

static ikm_request end_at_query(ikm_solver *solver, const ikm_sample *sample,
                                void *next) {
  const ikm_run *run = &solver->run;
  const double residual =
      ikm_space_distance(&run->space, sample->point, sample->answer);
  ikm_outcome outcome = IKM_COMPLETED;
  if (!isfinite(residual))
    outcome = ikm_blame_for_overflow(&run->space, sample->point);
  else if (solver->stop_requested)
    outcome = IKM_STOPPED;
  else if (residual <= run->status.tolerance && !solver->draws_random_numbers)
    outcome = IKM_CONVERGED;
  return ikm_finish(solver, outcome, sample->point, residual, next);
}

// A point that meets the tolerance is asked about again. If it then fails, T is
// noisy: its samples prove nothing, and the test is dropped.
static bool meets_tolerance(ikm_solver *solver, ikm_sample *sample) {
  ikm_run *run = &solver->run;
  sample->residual =
      ikm_space_distance(&run->space, sample->point, sample->answer);
  if (sample->residual <= run->status.tolerance)
    return true;
  if (solver->horizon.confirmations > 0)
    run->status.tolerance = IKM_DEFAULT;
  return false;
}

static ikm_request confirm(ikm_solver *solver, const ikm_sample *sample,
                           void *next) {
  const int64_t wanted =
      solver->draws_random_numbers ? IKM_RANDOM_CONFIRMATIONS : 1;
  const int64_t made = solver->horizon.confirmations++;
  if (made >= wanted)
    return ikm_finish(solver, IKM_CONVERGED, sample->point, sample->residual,
                      next);
  return IKM_ASK_AGAIN;
}

// Whether the confirmations would still fit within K calls.
static bool can_confirm(const ikm_solver *solver) {
  const ikm_run *run = &solver->run;
  return run->status.tolerance >= 0 && run->status.iteration > 0 &&
         (!solver->draws_random_numbers ||
          run->config.horizon - run->status.iteration >=
              IKM_RANDOM_CONFIRMATIONS);
}

static ikm_request end_not_finite(ikm_solver *solver, const ikm_sample *sample,
                                  void *next) {
  const ikm_run *run = &solver->run;
  const void *last_finite = sample->point;
  if (solver->method->lags)
    last_finite = ((const ikm_inertia *)run->state)->lagged.data;
  else if (run->status.iteration == 0)
    last_finite = next;
  return ikm_finish(solver, ikm_blame_for_overflow(&run->space, sample->point),
                    last_finite, NAN, next);
}

ikm_request ikm_horizon_tell(ikm_solver *solver, ikm_sample *sample,
                             void *next) {
  ikm_run *run = &solver->run;
  if (solver->stop_requested && query_leads(solver)) {
    settle(solver, sample->point, next);
    run->status.remeasuring = true;
    return IKM_ASK_NEXT;
  }
  if (solver->stop_requested || at_horizon(solver))
    return end_at_query(solver, sample, next);
  if (can_confirm(solver) && meets_tolerance(solver, sample))
    return confirm(solver, sample, next);

  if (run->config.average && run->status.iteration > run->config.horizon / 2)
    add_to_average(solver, sample->point);
  if (!solver->method->step(run, sample, next))
    return end_not_finite(solver, sample, next);

  if (run->status.iteration + 1 == run->config.horizon) {
    settle(solver, next, next);
    if (run->config.average) {
      add_to_average(solver, next);
      ikm_mean_take(&run->space, &solver->horizon.mean, next);
    }
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}
