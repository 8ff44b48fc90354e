// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a solver, and the table of methods.

#include "solver.h"

#include <math.h>
#include <stdlib.h>

static const ikm_method *const methods[IKM_METHOD_COUNT] = {
    [IKM_METHOD_IKM] = &ikm_method_ikm,
    [IKM_METHOD_KM] = &ikm_method_km,
    [IKM_METHOD_HALPERN] = &ikm_method_halpern,
    [IKM_METHOD_FASTKM] = &ikm_method_fastkm,
    [IKM_METHOD_ANDERSON] = &ikm_method_anderson,
    [IKM_METHOD_AUTO] = &ikm_method_auto,
    [IKM_METHOD_CUSTOM] = &ikm_method_custom};

const char *ikm_method_name(ikm_method_id method) {
  return methods[method]->name;
}

bool ikm_runs_to_tolerance(const ikm_config *config) {
  return config->horizon == 0 || methods[config->method]->adaptive;
}

bool ikm_is_inertial_family(const ikm_config *config) {
  return config->horizon > 0 && methods[config->method]->extrapolations;
}

static ikm_solver *build(const ikm_config *config, bool counting) {
  const ikm_method *method = methods[config->method];
  ikm_solver *solver = calloc(1, sizeof *solver + method->state_size);
  if (!solver)
    return NULL;
  ikm_run *run = &solver->run;
  solver->method = method;
  solver->to_tolerance = ikm_runs_to_tolerance(config);
  run->config = *config;
  run->state = solver + 1;
  run->status = (ikm_status){
      .iteration = 1, .residual = NAN, .tolerance = config->tolerance};
  ikm_space_open(&run->space, config->length, config->single);
  run->space.counting = counting;
  run->epsilon = run->space.kernels->epsilon;
  if (config->batches)
    ikm_reserve_doubles(&run->space, &solver->batch.sum, 1);
  if (method->reserve)
    method->reserve(run);
  if (solver->to_tolerance)
    ikm_tolerance_reserve(solver);
  else
    ikm_horizon_reserve(solver);
  if (run->space.failed) {
    ikm_destroy(solver);
    return NULL;
  }
  return solver;
}

ikm_solver *ikm_create(const ikm_config *config) {
  return build(config, false);
}

double ikm_workspace_bytes(const ikm_config *config) {
  ikm_solver *solver = build(config, true);
  const double bytes = solver ? solver->run.space.bytes : INFINITY;
  ikm_destroy(solver);
  return bytes;
}

void ikm_destroy(ikm_solver *solver) {
  if (solver)
    ikm_space_close(&solver->run.space);
  free(solver);
}

void ikm_start(ikm_solver *solver, const void *x1, const void *previous,
               void *query) {
  if (solver->method->start)
    solver->method->start(&solver->run, x1, previous, query);
  else
    ikm_copy(&solver->run.space, query, x1);
}

ikm_request ikm_tell(ikm_solver *solver, const void *query, const void *answer,
                     void *next) {
  ikm_sample sample = {.point = query, .answer = answer};
  return solver->to_tolerance ? ikm_tolerance_tell(solver, &sample, next)
                              : ikm_horizon_tell(solver, &sample, next);
}

ikm_request ikm_finish(ikm_solver *solver, ikm_outcome outcome,
                       const void *result, double residual, void *next) {
  ikm_copy(&solver->run.space, next, result);
  solver->run.status.outcome = outcome;
  solver->run.status.residual = residual;
  return IKM_DONE;
}

ikm_outcome ikm_blame_for_overflow(const ikm_space *space, const void *point) {
  const double size =
      ikm_measure(space->kernels, space->length, point, point).size;
  return size < space->kernels->largest * space->kernels->epsilon
             ? IKM_NOT_FINITE
             : IKM_OVERFLOWED;
}

const ikm_status *ikm_report(const ikm_solver *solver) {
  return &solver->run.status;
}

void ikm_stop(ikm_solver *solver) { solver->stop_requested = true; }

void ikm_note_random_draws(ikm_solver *solver) {
  solver->draws_random_numbers = true;
}

void ikm_note_single_answers(ikm_solver *solver) {
  solver->run.epsilon = ikm_kernels_for(true, IKM_PORTABLE)->epsilon;
}

bool ikm_widen(ikm_solver *solver) {
  return ikm_space_widen(&solver->run.space);
}

void ikm_batch_add(ikm_solver *solver, const void *answer) {
  ikm_mean_add(&solver->run.space, &solver->batch, answer);
}

void ikm_batch_mean(ikm_solver *solver, void *mean) {
  ikm_mean_take(&solver->run.space, &solver->batch, mean);
}
