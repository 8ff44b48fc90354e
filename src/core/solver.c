// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a solver: a method, and the driver that runs it.

#include "solver.h"

#include <math.h>
#include <stdlib.h>

bool ikm_install(ikm_solver *solver, const ikm_driver *driver) {
  ikm_run *run = &solver->run;
  void *state = calloc(1, driver->state_size);
  if (!state)
    return false;
  if (solver->driver)
    ikm_release_within(&run->space, run->driver_state,
                       solver->driver->state_size);
  free(run->driver_state);
  run->driver_state = state;
  solver->driver = driver;
  driver->reserve(run);
  return !run->space.failed;
}

// Separate problems have solvers of their own, or no method at all.
static bool uses_secants(const ikm_config *config) {
  return (config->method->traits & IKM_ADAPTIVE) && config->problems == 0;
}

static bool logs_secants(const ikm_config *config) {
  return config->keeps_secants && uses_secants(config);
}

static ikm_solver *build(const ikm_config *config, bool counting) {
  const ikm_warm_method warm = ikm_warm_method_around(config->method);
  const ikm_method *method =
      uses_secants(config) ? &warm.method : config->method;
  ikm_solver *solver = calloc(1, sizeof *solver + method->state_size);
  if (!solver)
    return NULL;
  ikm_run *run = &solver->run;
  run->config = *config;
  solver->warm = warm;
  if (uses_secants(config))
    run->config.method = &solver->warm.method;
  run->method_state = solver + 1;
  run->status = (ikm_status){.iteration = 1,
                             .residual = NAN,
                             .tolerance = config->tolerance,
                             .sigma = NAN,
                             .residual_estimate = NAN,
                             .calls_needed = NAN,
                             .first_residual = NAN};
  ikm_space_open(&run->space, config->length, config->single,
                 config->is_complex);
  run->space.counting = counting;
  run->space.zeroed = config->zeroed;
  run->epsilon = run->space.kernels->epsilon;
  if (config->batches)
    ikm_reserve_wide(&run->space, &solver->intake.batch.sum, 1);
  if (method->reserve && config->problems == 0)
    method->reserve(run);
  run->draws_random_numbers = config->noisy == 1;
  const ikm_driver *noisy =
      config->noisy != 0 ? ikm_driver_for(config, IKM_NOISY) : NULL;
  if (noisy && config->noisy != 1)
    ikm_call_log_reserve(&run->space, &solver->intake.log);
  const bool needs_noisy = noisy && (config->noisy == 1 || counting);
  if (logs_secants(config) && !(noisy && config->noisy == 1))
    ikm_secant_log_reserve(run, &solver->intake.secants);
  if (!ikm_install(solver, ikm_driver_for(config, IKM_RUNNING)) ||
      (needs_noisy && !ikm_install(solver, noisy))) {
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
  if (!solver)
    return;
  if (solver->parts)
    solver->driver->free_parts(solver);
  ikm_space_close(&solver->run.space);
  free(solver->run.driver_state);
  free(solver);
}

static void size_sample(ikm_solver *solver) {
  if (solver->run.config.samples > 0 && solver->driver->sample_size)
    solver->run.status.samples = solver->driver->sample_size(&solver->run);
}

static void start(ikm_solver *solver, const void *x1, const void *previous,
                  void *query) {
  ikm_run *run = &solver->run;
  if (run->config.method->start)
    run->config.method->start(run, x1, previous, query);
  else
    ikm_copy(&run->space, query, x1);
  ikm_secant_log_start(run, &solver->intake.secants);
  if (solver->driver->start)
    solver->driver->start(run, query);
  size_sample(solver);
  if (solver->driver->follows == IKM_RUNNING)
    return;
  if (run->x1.data)
    ikm_copy(&run->space, run->x1.data, x1);
  run->status.sigma = NAN;
  solver->driver->take_over(run, query);
}

static void restore_infinite(const ikm_solver *solver, void *vector) {
  ikm_infinite_restore(&solver->run, &solver->intake.infinite, vector);
}

void ikm_start(ikm_solver *solver, const void *x1, const void *previous,
               void *query) {
  start(solver, ikm_infinite_begin(&solver->run, &solver->intake.infinite, x1),
        previous, query);
  restore_infinite(solver, query);
}

static ikm_request hand_over(ikm_solver *solver, void *result) {
  ikm_run *run = &solver->run;
  const ikm_driver *successor =
      ikm_driver_for(&run->config, run->status.outcome);
  if (!successor || successor == solver->driver)
    return IKM_DONE;
  if (!ikm_install(solver, successor))
    return ikm_finish(run, IKM_OUT_OF_MEMORY, result, NAN, result);
  run->status.outcome = IKM_RUNNING;
  ikm_call_log *log = &solver->intake.log;
  for (size_t j = 0; successor->recall && j < (size_t)log->count; j++)
    successor->recall(run, ikm_column(&run->space, log->points, j),
                      ikm_column(&run->space, log->answers, j),
                      log->samples[j]);
  ikm_call_log_close(&run->space, log);
  ikm_secant_log_close(&run->space, &solver->intake.secants);
  return successor->take_over(run, result);
}

ikm_request ikm_tell(ikm_solver *solver, const void *query, const void *answer,
                     void *next) {
  ikm_sample sample = {.point = query, .answer = answer};
  solver->run.calls++;
  solver->intake.samples += solver->run.status.samples;
  if (ikm_infinite_take(&solver->run, &solver->intake.infinite, &sample)) {
    solver->run.status.iteration++;
    ikm_start(solver, answer, NULL, next);
    return IKM_ASK_NEXT;
  }
  ikm_call_log_add(&solver->run.space, &solver->intake.log, &sample,
                   solver->intake.batch_size > 0 ? solver->intake.batch_size
                                                 : 1);
  solver->intake.batch_size = 0;
  ikm_secant_log_add(&solver->run, &solver->intake.secants, &sample);
  if (ikm_refuses_guess(&solver->run, &sample))
    sample.answer = NULL;
  ikm_request request = solver->driver->tell(&solver->run, &sample, next);
  size_sample(solver);
  if (request == IKM_DONE)
    request = hand_over(solver, next);
  if (request != IKM_ASK_AGAIN)
    restore_infinite(solver, next);
  return request;
}

const ikm_status *ikm_report(const ikm_solver *solver) {
  return &solver->run.status;
}

const char *ikm_driver_name(const ikm_solver *solver) {
  return solver->driver->name;
}

ikm_effort ikm_spent(const ikm_solver *solver) {
  const ikm_run *run = &solver->run;
  return (ikm_effort){(double)run->calls,
                      fmax((double)run->status.iteration - 1, 0),
                      solver->intake.samples};
}

bool ikm_is_at_limit(const ikm_solver *solver) {
  const ikm_run *run = &solver->run;
  const ikm_config *config = &run->config;
  return run->stop_requested || ikm_calls_left(run) <= 1 ||
         (config->samples > 0 &&
          solver->intake.samples + run->status.samples + config->least_samples >
              config->samples);
}

void ikm_stop(ikm_solver *solver) { solver->run.stop_requested = true; }

void ikm_note_random_draws(ikm_solver *solver) {
  solver->run.draws_random_numbers = true;
}

void ikm_forget_random_draws(ikm_solver *solver) {
  solver->run.draws_random_numbers = false;
}

void ikm_note_single_answers(ikm_solver *solver) {
  solver->run.epsilon = ikm_kernels_for(true, IKM_PORTABLE)->epsilon;
}

bool ikm_turn_complex(ikm_solver *solver, const double *typical) {
  ikm_run *run = &solver->run;
  run->config.typical = typical;
  run->config.is_complex = true;
  // Those have the old length, and the run has taken what it can of them.
  run->config.warm.secants.count = run->config.warm.observations.count = 0;
  run->config.length *= 2;
  return ikm_space_turn_complex(&run->space);
}

bool ikm_iterate_differs(const ikm_solver *solver) {
  return solver->driver->iterate_differs &&
         solver->driver->iterate_differs(&solver->run);
}

void ikm_iterate(const ikm_solver *solver, const void *query, void *iterate) {
  solver->driver->iterate(&solver->run, query, iterate);
  restore_infinite(solver, iterate);
}

void ikm_result_so_far(const ikm_solver *solver, const void *query,
                       void *result) {
  solver->driver->result_so_far(&solver->run, query, result);
  restore_infinite(solver, result);
}

double ikm_residual_so_far(const ikm_solver *solver) {
  const ikm_run *run = &solver->run;
  if (run->status.sigma != 0)
    return run->status.residual_estimate;
  return run->best.iteration > 0 ? run->best.unscaled : NAN;
}

bool ikm_extrapolations(const ikm_solver *solver, const void *result, void *y,
                        void *z) {
  const ikm_run *run = &solver->run;
  const void *iterate = solver->driver->last_iterate
                            ? solver->driver->last_iterate(run, result)
                            : NULL;
  if (!iterate)
    return false;
  if (run->config.method->extrapolations) {
    run->config.method->extrapolations(run, iterate, y, z);
  } else {
    ikm_copy(&run->space, y, iterate);
    ikm_copy(&run->space, z, iterate);
  }
  return true;
}

bool ikm_has_standard_error(const ikm_solver *solver) {
  return solver->driver->standard_error &&
         (solver->run.config.problems == 0 || solver->run.status.sigma != 0);
}

void ikm_standard_error(const ikm_solver *solver, void *errors) {
  solver->driver->standard_error(&solver->run, errors);
}

void ikm_covariance(const ikm_solver *solver, double *covariance) {
  const size_t length = solver->run.space.length;
  for (size_t i = 0; i < length * length; i++)
    covariance[i] = NAN;
  if (solver->driver->covariance)
    solver->driver->covariance(&solver->run, covariance);
}

int ikm_queries_ahead(const ikm_solver *solver) {
  const ikm_driver *driver = solver->driver;
  return driver->queries_ahead ? driver->queries_ahead(&solver->run) : 0;
}

double ikm_query_ahead(const ikm_solver *solver, int index, void *query) {
  const double samples =
      solver->driver->query_ahead(&solver->run, index, query);
  restore_infinite(solver, query);
  return samples;
}

void ikm_list_state(ikm_solver *solver, ikm_state *state) {
  state->count = 0;
  if (solver->driver->list_state)
    solver->driver->list_state(&solver->run, state);
  // Any other run drops a half-filled batch, or has it in its snapshot.
  ikm_mean *batch = &solver->intake.batch;
  if (!batch->sum.data || solver->run.config.method->traits & IKM_ADAPTIVE)
    return;
  ikm_list_number(state, "batch_count", &batch->count);
  if (batch->count > 0)
    ikm_list_wide(state, "batch_sum", batch->sum.data);
}

bool ikm_resume(ikm_solver *solver, void *query) {
  size_sample(solver);
  const bool resumed =
      !solver->driver->resume || solver->driver->resume(&solver->run, query);
  restore_infinite(solver, query);
  return resumed;
}

void ikm_batch_add(ikm_solver *solver, const void *answer) {
  if (solver->driver->observe)
    solver->driver->observe(&solver->run, answer, solver->intake.batch.count);
  ikm_mean_add(&solver->run.space, &solver->intake.batch, answer);
}

void ikm_batch_mean(ikm_solver *solver, void *mean) {
  solver->intake.batch_size = solver->intake.batch.count;
  ikm_mean_take(&solver->run.space, &solver->intake.batch, mean);
}

double ikm_batch_count(const ikm_solver *solver) {
  return solver->intake.batch.count;
}
