// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Fast KM of Bot and Nguyen, as the query sequence z_k of the inertial
// iteration that starts from x_0 = z_1 + (z_1 - z_0) + s (z_0 - T z_0).

#include "accel/epoch.h"
#include "methods/inertial.h"
#include "theory/schedule.h"

typedef struct {
  ikm_inertia inertia;
  ikm_vector z1; // waits while z_0 is queried
  ikm_epoch epoch;
  int64_t k;
} fast_km;

static void reserve(ikm_run *run) {
  fast_km *state = run->method_state;
  ikm_reserve(&run->space, &state->inertia.lagged);
  ikm_reserve(&run->space, &state->z1);
}

static void start(ikm_run *run, const void *x1, const void *previous,
                  void *query) {
  fast_km *state = run->method_state;
  ikm_copy(&run->space, query, previous ? previous : x1);
  if (previous) {
    ikm_copy(&run->space, state->z1.data, x1);
    run->status.iteration = 0;
  }
}

static ikm_coefficients coefficients(const ikm_config *config, int64_t k) {
  return ikm_fastkm_coefficients(config->damping, config->step_size, (double)k);
}

static ikm_coefficients advance_schedule(ikm_run *run) {
  fast_km *state = run->method_state;
  return coefficients(&run->config, ++state->k);
}

static bool begin(ikm_run *run, const ikm_sample *z0, const void *z1) {
  fast_km *state = run->method_state;
  void *x0 = state->inertia.lagged.data;
  state->k = 0;
  state->inertia.current = advance_schedule(run);
  ikm_shift(&run->space, x0, z1, 1, z1, z0->point);
  return ikm_shift(&run->space, x0, x0, run->config.step_size, z0->point,
                   z0->answer);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  fast_km *state = run->method_state;
  if (run->status.iteration == 0) {
    const bool finite = begin(run, sample, state->z1.data);
    ikm_copy(&run->space, next, state->z1.data);
    return finite;
  }
  const bool restart =
      run->may_restart &&
      ikm_epoch_ends(&state->epoch, sample->residual, run->status.iteration);
  if (restart)
    state->epoch = (ikm_epoch){1, sample->residual, sample->residual};
  if (restart || state->k == 0)
    begin(run, sample, sample->point);
  return ikm_inertia_step(&run->space, &state->inertia, sample->point,
                          sample->answer, advance_schedule(run), next);
}

static void extrapolations(const ikm_run *run, const void *iterate, void *y,
                           void *z) {
  const ikm_inertia *inertia = &((const fast_km *)run->method_state)->inertia;
  ikm_blend(&run->space, y, inertia->lagged.data, iterate,
            (1 + inertia->current.alpha) / (1 + inertia->current.beta));
  ikm_copy(&run->space, z, iterate);
}

static void list_state(ikm_run *run, ikm_state *list) {
  fast_km *state = run->method_state;
  ikm_list_count(list, "k", &state->k);
  if (state->k > 0)
    ikm_inertial_list_state(run, list);
  if (run->status.iteration == 0)
    ikm_list_vector(list, "z1", state->z1.data);
}

const ikm_method ikm_method_fastkm = {
    .name = "fastkm",
    .traits = IKM_TAKES_DAMPING | IKM_QUERIES_PREVIOUS | IKM_HAS_SCHEDULE |
              IKM_HAS_EXTRAPOLATIONS,
    .state_size = sizeof(fast_km),
    .reserve = reserve,
    .start = start,
    .step = step,
    .list_state = list_state,
    .extrapolations = extrapolations,
    .coefficients = coefficients};
