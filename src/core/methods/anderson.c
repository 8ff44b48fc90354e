// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Type-II Anderson acceleration, safeguarded: a guess whose residual is too far
// above the best is dropped, with the history, for a KM step.

#include "accel/model.h"
#include "accel/safeguard.h"
#include "methods/method.h"

#include <math.h>

#define ALLOWED_GROWTH 3.0

typedef struct {
  ikm_model model;
  ikm_safeguard_iterate safeguard; // of KM steps
  double least_residual;
  bool guessed; // the query is extrapolated
} anderson;

static void reserve(ikm_run *run) {
  anderson *state = run->method_state;
  ikm_model_reserve(run, &state->model);
  ikm_reserve_stored(&run->space, &state->safeguard.last);
}

// The weight of a KM step: a half, or less where the last secant was so steep
// that the step would overshoot.
static double relaxation(const ikm_model *model) {
  const double slope = ikm_slope(&model->staged);
  return slope > 2 && isfinite(slope) ? 1 / slope : 0.5;
}

static bool step_from_safeguard(ikm_run *run, void *next) {
  anderson *state = run->method_state;
  const ikm_sample last = ikm_sample_of(&state->safeguard.last);
  run->status.speculative = false;
  run->status.procedure = IKM_BY_DAMPED_STEP;
  return ikm_blend(&run->space, next, last.point, last.answer, 0.5);
}

static void retreat(ikm_run *run, void *next) {
  anderson *state = run->method_state;
  const ikm_sample base = ikm_model_base(&state->model);
  const bool guessed = state->guessed;
  state->guessed = false;
  ikm_model_keep(&state->model, 0);
  run->status.procedure = IKM_BY_DAMPED_STEP;
  if (guessed && ikm_blend(&run->space, next, base.point, base.answer,
                           relaxation(&state->model)))
    return;
  ikm_safeguard_resume(&state->safeguard);
  step_from_safeguard(run, next);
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
  run->expansive |= ikm_expands(&state->model.staged, 1);
  ikm_model_accept(run, &state->model, false);
  if (!run->status.speculative)
    ikm_store(&run->space, &state->safeguard.last, sample);
  state->guessed = !ikm_safeguard_takes_step(&state->safeguard);
  if (!state->guessed)
    return step_from_safeguard(run, next);
  run->status.speculative = true;
  run->status.procedure = IKM_BY_GUESS;
  ikm_model_fit(&state->model, INFINITY);
  return ikm_model_step(run, &state->model, 1, NULL, next);
}

const ikm_method ikm_method_anderson = {.name = "anderson",
                                        .traits = IKM_ADAPTIVE,
                                        .state_size = sizeof(anderson),
                                        .reserve = reserve,
                                        .step = step,
                                        .retreat = retreat};
