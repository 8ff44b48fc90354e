// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Inertial KM with the softplus schedule. Without a horizon it runs epochs with
// horizons of its own, doubled whenever one gains too little.

#include "epoch.h"
#include "inertia.h"
#include "schedule.h"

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
  inertial_km *state = run->state;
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
  const int64_t horizon = run->config.horizon;
  begin(run, x1, horizon > 0 ? (double)horizon : FIRST_EPOCH_HORIZON);
  ikm_copy(&run->space, query, x1);
}

static void restart_if_due(ikm_run *run, const ikm_sample *sample) {
  inertial_km *state = run->state;
  const double decay = sample->residual / state->first_residual;
  if (state->restarting || (state->k > 1 && decay <= IKM_SUFFICIENT_DECAY))
    begin(run, sample->point,
          state->schedule.horizon * (decay > WORTHWHILE_DECAY ? 2 : 1));
  if (state->k == 1)
    state->first_residual = sample->residual;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  inertial_km *state = run->state;
  const bool in_epochs = run->config.horizon == 0;
  if (in_epochs)
    restart_if_due(run, sample);
  const bool finite = ikm_inertia_step(&run->space, &state->inertia, sample,
                                       advance_schedule(state), next);
  state->restarting = in_epochs && state->k == state->schedule.horizon;
  if (state->restarting)
    ikm_inertia_settle(&run->space, &state->inertia, next, next);
  return finite;
}

const ikm_method ikm_method_ikm = {.name = "ikm",
                                   .state_size = sizeof(inertial_km),
                                   .reserve = ikm_inertia_reserve,
                                   .start = start,
                                   .step = step,
                                   .lags = true,
                                   .extrapolations =
                                       ikm_inertia_extrapolations};
