// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Follows damped iteration in long steps, with Halpern epochs wherever those
// stall. doc/auto.md describes it.

#include "accel/anchoring.h"
#include "accel/follower.h"
#include "accel/opening.h"
#include "accel/spectrum.h"
#include "methods/method.h"
#include "vector/entries.h"

typedef struct {
  ikm_opening opening;
  ikm_follower follower;
  ikm_anchoring anchoring;
  // Once rescaled, the follower works alone, on x divided by these.
  const ikm_vector *scales;
} hybrid;

static void reserve(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_follower_reserve(run, &state->follower);
  ikm_anchoring_reserve(&run->space, &state->anchoring);
}

// Whether an epoch has written the next query.
static bool anchors(ikm_run *run, const ikm_sample *base, void *next) {
  hybrid *state = run->method_state;
  ikm_follower *follower = &state->follower;
  if (state->anchoring.steps_left > 0) {
    const ikm_epoch_turn turn =
        ikm_anchoring_step(run, &state->anchoring, base, next);
    if (turn != IKM_EPOCH_ENDS_HERE)
      ikm_follower_yield(run, follower, turn == IKM_EPOCH_RETURNS);
    return turn != IKM_EPOCH_ENDS_HERE;
  }
  if (!state->opening.over || follower->trail.remaining > 0 ||
      !ikm_anchoring_is_due(run, &state->anchoring) ||
      ikm_follower_is_optimal(run, follower))
    return false;
  ikm_follower_yield(run, follower,
                     !ikm_anchoring_begin(run, &state->anchoring, next));
  return true;
}

static bool is_opening(ikm_run *run, const ikm_sample *base) {
  hybrid *state = run->method_state;
  state->opening.over =
      !ikm_opening_goes_on(&run->space, &state->opening, base) ||
      !ikm_anchoring_excuses(run, &state->anchoring, base);
  return !state->opening.over;
}

static bool step_unscaled(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  ikm_follower *follower = &state->follower;
  const ikm_move move = ikm_follower_take(run, follower, sample, next);
  if (move == IKM_PROBING)
    return true;
  if (move == IKM_STAYS)
    return ikm_follower_propose(run, follower, next);

  const ikm_sample base = ikm_model_base(&follower->model);
  // An epoch would hold up an escape, and would overshoot on a steep T.
  if (follower->pursuit.expansive &&
      (follower->pursuit.held || follower->gait.damping < 1))
    ikm_anchoring_postpone(run, &state->anchoring);
  if (move == IKM_DEPARTS) {
    run->departed = true;
    ikm_anchoring_forget_best(&state->anchoring);
  }
  ikm_anchoring_record(run, &state->anchoring, &base);
  if (anchors(run, &base, next))
    return true;
  return is_opening(run, &base) ? ikm_follower_step_plainly(run, follower, next)
                                : ikm_follower_propose(run, follower, next);
}

// The epochs are over, so their vectors hold the scaled sample.
static bool step_scaled(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  const ikm_space *space = &run->space;
  const void *scales = state->scales->data;
  ikm_sample scaled = {.answer = NULL};
  if (sample->answer) {
    scaled.point = state->anchoring.candidate.data;
    scaled.answer = state->anchoring.candidate_answer.data;
    ikm_divide_entries(space, state->anchoring.candidate.data, sample->point,
                       scales);
    ikm_divide_entries(space, state->anchoring.candidate_answer.data,
                       sample->answer, scales);
    ikm_measure_sample(run, &scaled);
  }
  const bool finite =
      ikm_follower_take(run, &state->follower, &scaled, next) == IKM_PROBING ||
      ikm_follower_propose(run, &state->follower, next);
  ikm_multiply_entries(space, next, next, scales);
  return finite;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  const hybrid *state = run->method_state;
  return state->scales ? step_scaled(run, sample, next)
                       : step_unscaled(run, sample, next);
}

static void retreat(ikm_run *run, void *next) {
  hybrid *state = run->method_state;
  const ikm_sample unanswered = {.answer = NULL};
  if (run->probing && step(run, &unanswered, next))
    return;
  if (state->anchoring.steps_left > 0)
    ikm_anchoring_abandon(&state->anchoring);
  state->opening.over = true;
  ikm_follower_retreat(run, &state->follower, next);
  if (state->scales)
    ikm_multiply_entries(&run->space, next, next, state->scales->data);
}

static void rescale(ikm_run *run, const ikm_vector *scales) {
  hybrid *state = run->method_state;
  ikm_follower_reset(run, &state->follower);
  state->scales = scales;
  run->status.unreached = false;
}

static double amplification(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_model_catch_up(run, &state->follower.model);
  return ikm_model_amplification(&state->follower.model);
}

static void conclude(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_follower_conclude(run, &state->follower);
}

const ikm_method ikm_method_auto = {.name = "auto",
                                    .traits =
                                        IKM_ADAPTIVE | IKM_ADAPTS_TO_NOISE,
                                    .state_size = sizeof(hybrid),
                                    .reserve = reserve,
                                    .step = step,
                                    .retreat = retreat,
                                    .rescale = rescale,
                                    .amplification = amplification,
                                    .conclude = conclude};
