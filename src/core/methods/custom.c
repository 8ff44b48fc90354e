// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The two-extrapolation iteration with the caller's coefficients.

#include "methods/inertial.h"
#include "theory/schedule.h"

static ikm_coefficients coefficients(const ikm_config *config, int64_t k) {
  return (ikm_coefficients){ikm_sequence_at(config->alpha, k),
                            ikm_sequence_at(config->beta, k),
                            ikm_sequence_at(config->lambda, k)};
}

static void start(ikm_run *run, const void *x1, const void *previous,
                  void *query) {
  ikm_inertia *state = run->method_state;
  const void *x0 = previous ? previous : x1;
  state->current = coefficients(&run->config, 1);
  ikm_copy(&run->space, state->lagged.data, x0);
  ikm_shift(&run->space, query, x1, state->current.beta, x1, x0);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  return ikm_inertia_step(
      &run->space, run->method_state, sample->point, sample->answer,
      coefficients(&run->config, run->status.iteration + 1), next);
}

const ikm_method ikm_method_custom = {
    .name = "custom",
    .traits = IKM_TAKES_SCHEDULE | IKM_TAKES_PREVIOUS | IKM_HAS_EXTRAPOLATIONS,
    .state_size = sizeof(ikm_inertia),
    .reserve = ikm_inertial_reserve,
    .start = start,
    .step = step,
    .list_state = ikm_inertial_list_state,
    .extrapolations = ikm_inertial_extrapolations,
    .lag = &ikm_inertial_lag};
