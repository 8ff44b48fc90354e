// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Inertial KM with the softplus schedule. Without a horizon it runs epochs with
// horizons of its own, doubled whenever one gains too little.

#include "accel/epoch.h"
#include "methods/inertial.h"

#include <math.h>

enum { FIRST_EPOCH_HORIZON = 16 };
#define WORTHWHILE_DECAY 0.5

typedef struct {
  ikm_inertial_km km;
  double first_residual; // of the epoch
  bool restarting;
} epochs;

static void begin(ikm_run *run, const void *x1, double horizon) {
  epochs *state = run->method_state;
  const double wanted = run->config.tuning > 0 ? run->config.tuning : 1;
  const double tuning = ikm_tuning_is_admissible(horizon, wanted)
                            ? wanted
                            : ikm_tuning_limit(horizon);
  ikm_inertial_km_begin(&run->space, &state->km, x1,
                        ikm_softplus_make(horizon, tuning));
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
  epochs *state = run->method_state;
  const double decay = sample->residual / state->first_residual;
  if (state->restarting || (state->km.k > 1 && decay <= IKM_SUFFICIENT_DECAY))
    begin(run, sample->point,
          state->km.schedule.horizon * (decay > WORTHWHILE_DECAY ? 2 : 1));
  if (state->km.k == 1)
    state->first_residual = sample->residual;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  epochs *state = run->method_state;
  if (run->may_restart)
    restart_if_due(run, sample);
  const bool finite = ikm_inertial_km_step(&run->space, &state->km,
                                           sample->point, sample->answer, next);
  state->restarting =
      run->may_restart && state->km.k == state->km.schedule.horizon;
  if (state->restarting)
    ikm_inertia_arrive(&run->space, &state->km.inertia, next);
  return finite;
}

static void list_state(ikm_run *run, ikm_state *list) {
  epochs *state = run->method_state;
  ikm_inertial_list_state(run, list);
  ikm_list_number(list, "k", &state->km.k);
  ikm_list_number(list, "next_beta", &state->km.next_beta);
}

const ikm_method ikm_method_ikm = {
    .name = "ikm",
    .traits = IKM_TAKES_TUNING | IKM_HAS_SCHEDULE | IKM_HAS_EXTRAPOLATIONS,
    .state_size = sizeof(epochs),
    .reserve = ikm_inertial_reserve,
    .start = start,
    .step = step,
    .list_state = list_state,
    .extrapolations = ikm_inertial_extrapolations,
    .lag = &ikm_inertial_lag};
