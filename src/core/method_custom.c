// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The two-extrapolation iteration with the caller's coefficients.

#include "inertia.h"
#include "schedule.h"

static ikm_coefficients coefficients(const ikm_config *config, int64_t k) {
  return (ikm_coefficients){ikm_sequence_at(config->alpha, k),
                            ikm_sequence_at(config->beta, k),
                            ikm_sequence_at(config->lambda, k)};
}

static void start(ikm_run *run, const void *x1, const void *previous,
                  void *query) {
  ikm_inertia *state = run->state;
  const void *x0 = previous ? previous : x1;
  state->current = coefficients(&run->config, 1);
  ikm_copy(&run->space, state->lagged.data, x0);
  ikm_shift(&run->space, query, x1, state->current.beta, x1, x0);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  return ikm_inertia_step(&run->space, run->state, sample,
                          coefficients(&run->config, run->status.iteration + 1),
                          next);
}

const ikm_method ikm_method_custom = {.name = "custom",
                                      .state_size = sizeof(ikm_inertia),
                                      .reserve = ikm_inertia_reserve,
                                      .start = start,
                                      .step = step,
                                      .lags = true,
                                      .extrapolations =
                                          ikm_inertia_extrapolations};
