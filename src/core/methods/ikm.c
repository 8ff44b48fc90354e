// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Inertial KM with the softplus schedule. Without a horizon it runs epochs with
// horizons of its own, doubled whenever one gains too little.

#include "accel/epoch.h"
#include "methods/inertial.h"
#include "theory/schedule.h"

#include <math.h>

enum { FIRST_EPOCH_HORIZON = 16 };
#define WORTHWHILE_DECAY 0.5

typedef struct {
  ikm_inertia inertia;
  ikm_softplus schedule;
  double k, next_beta;
  double first_residual; // of the epoch
  bool restarting;
} inertial_km;

static ikm_coefficients advance_schedule(inertial_km *state) {
  const ikm_softplus_step step =
      ikm_softplus_step_at(&state->schedule, ++state->k, state->next_beta);
  state->next_beta = step.next_beta;
  return step.coefficients;
}

static void begin(ikm_run *run, const void *x1, double horizon) {
  inertial_km *state = run->method_state;
  const double wanted = run->config.tuning > 0 ? run->config.tuning : 1;
  const double tuning = ikm_tuning_is_admissible(horizon, wanted)
                            ? wanted
                            : ikm_tuning_limit(horizon);
  state->schedule = ikm_softplus_make(horizon, tuning);
  state->k = state->next_beta = 0;
  state->inertia.current = advance_schedule(state);
  ikm_copy(&run->space, state->inertia.lagged.data, x1);
}

// x_0 has no effect, because alpha_1 = beta_1 = 0.
static void start(ikm_run *run, const void *x1, const void *previous,
                  void *query) {
  (void)previous;
  begin(run, x1,
        run->may_restart ? FIRST_EPOCH_HORIZON : (double)run->config.horizon);
  ikm_copy(&run->space, query, x1);
}

static void restart_if_due(ikm_run *run, const ikm_sample *sample) {
  inertial_km *state = run->method_state;
  const double decay = sample->residual / state->first_residual;
  if (state->restarting || (state->k > 1 && decay <= IKM_SUFFICIENT_DECAY))
    begin(run, sample->point,
          state->schedule.horizon * (decay > WORTHWHILE_DECAY ? 2 : 1));
  if (state->k == 1)
    state->first_residual = sample->residual;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  inertial_km *state = run->method_state;
  if (run->may_restart)
    restart_if_due(run, sample);
  const bool finite =
      ikm_inertia_step(&run->space, &state->inertia, sample->point,
                       sample->answer, advance_schedule(state), next);
  state->restarting = run->may_restart && state->k == state->schedule.horizon;
  if (state->restarting)
    ikm_inertia_arrive(&run->space, &state->inertia, next);
  return finite;
}

static void list_state(ikm_run *run, ikm_state *list) {
  inertial_km *state = run->method_state;
  ikm_inertial_list_state(run, list);
  ikm_list_number(list, "k", &state->k);
  ikm_list_number(list, "next_beta", &state->next_beta);
}

const ikm_method ikm_method_ikm = {
    .name = "ikm",
    .traits = IKM_TAKES_TUNING | IKM_HAS_SCHEDULE | IKM_HAS_EXTRAPOLATIONS,
    .state_size = sizeof(inertial_km),
    .reserve = ikm_inertial_reserve,
    .start = start,
    .step = step,
    .list_state = list_state,
    .extrapolations = ikm_inertial_extrapolations,
    .lag = &ikm_inertial_lag};
