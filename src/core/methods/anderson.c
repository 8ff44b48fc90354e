// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Type-II Anderson acceleration, safeguarded: a guess whose residual is too far
// above the best is dropped, with the history, for a KM step.

#include "accel/model.h"
#include "methods/method.h"

#include <math.h>

#define ALLOWED_GROWTH 3.0

typedef struct {
  ikm_model model;
  // KM steps from x_1 alone never leave a convex domain that T maps into
  // itself. So the next of them is kept, for when T fails at a guess and at the
  // step back from it too, and they are resumed for twice as long each time.
  ikm_vector safeguard;
  int64_t remaining, stint;
  double least_residual;
  bool guessed; // the query is extrapolated
} anderson;

static void reserve(ikm_run *run) {
  anderson *state = run->method_state;
  ikm_model_reserve(run, &state->model);
  ikm_reserve(&run->space, &state->safeguard);
}

// The weight of a KM step: a half, or less where the last secant was so steep
// that the step would overshoot.
static double relaxation(const ikm_model *model) {
  const double slope = sqrt(model->staged.yy / model->staged.ss);
  return slope > 2 && isfinite(slope) ? 1 / slope : 0.5;
}

static void retreat(ikm_run *run, void *next) {
  anderson *state = run->method_state;
  const ikm_sample base = ikm_model_base(&state->model);
  const bool guessed = state->guessed;
  state->guessed = false;
  ikm_model_keep(&state->model, 0);
  if (guessed && ikm_blend(&run->space, next, base.point, base.answer,
                           relaxation(&state->model)))
    return;
  state->remaining = state->stint;
  state->stint = 2 * state->stint + 1;
  run->status.speculative = false;
  ikm_copy(&run->space, next, state->safeguard.data);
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
  ikm_model_stage(run, &state->model, sample);
  run->expansive |= ikm_expands(&state->model.staged);
  ikm_model_accept(run, &state->model, false);
  if (!run->status.speculative)
    ikm_blend(&run->space, state->safeguard.data, sample->point, sample->answer,
              0.5);
  state->guessed = run->status.speculative = state->remaining == 0;
  if (!state->guessed) {
    state->remaining--;
    ikm_copy(&run->space, next, state->safeguard.data);
    return true;
  }
  ikm_model_fit(&state->model, INFINITY);
  return ikm_model_step(run, &state->model, 1, NULL, next);
}

const ikm_method ikm_method_anderson = {.name = "anderson",
                                        .traits = IKM_ADAPTIVE,
                                        .state_size = sizeof(anderson),
                                        .reserve = reserve,
                                        .step = step,
                                        .retreat = retreat};
