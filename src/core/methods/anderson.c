// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Type-II Anderson acceleration, safeguarded: a guess whose residual is too far
// above the best is dropped, with the history, for a KM step.

#include "accel/fallback.h"
#include "accel/secants.h"
#include "methods/method.h"

#define ALLOWED_GROWTH 3.0

typedef struct {
  ikm_secants secants;
  ikm_fallback fallback;
  double least_residual;
  bool guessed; // the query is extrapolated
} anderson;

static void reserve(ikm_run *run) {
  anderson *state = run->method_state;
  ikm_secants_reserve(run, &state->secants);
  ikm_reserve(&run->space, &state->fallback.point);
}

static void retreat(ikm_run *run, void *next) {
  anderson *state = run->method_state;
  ikm_fallback_retreat(run, &state->fallback, &state->secants, state->guessed,
                       next);
  state->guessed = false;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  anderson *state = run->method_state;
  if (state->guessed &&
      sample->residual > ALLOWED_GROWTH * state->least_residual) {
    retreat(run, next);
    return true;
  }
  if (!state->guessed || sample->residual < state->least_residual)
    state->least_residual = sample->residual;
  ikm_secants_add(run, &state->secants, sample);
  state->guessed = !ikm_fallback_step(run, &state->fallback, sample, next);
  if (!state->guessed)
    return true;
  return ikm_secants_extrapolate(run, &state->secants, next);
}

const ikm_method ikm_method_anderson = {.name = "anderson",
                                        .traits = IKM_ADAPTIVE,
                                        .state_size = sizeof(anderson),
                                        .reserve = reserve,
                                        .step = step,
                                        .retreat = retreat};
