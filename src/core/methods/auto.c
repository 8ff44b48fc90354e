// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Follows damped iteration in long steps, with Halpern epochs wherever those
// stall. doc/auto.md describes it.

#include "accel/anchoring.h"
#include "accel/continuation.h"
#include "accel/opening.h"
#include "accel/spectrum.h"
#include "methods/method.h"
#include "vector/entries.h"

typedef struct {
  ikm_opening opening;
  ikm_continuation flow;
  ikm_anchoring anchoring;
  // Once rescaled, the flow works alone, on x divided by run->scales.
  bool scaled;
} hybrid;

static void reserve(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation_reserve(run, &state->flow);
  ikm_anchoring_reserve(&run->space, &state->anchoring);
}

// Whether an epoch has written the next query.
static bool anchors(ikm_run *run, const ikm_sample *base, void *next) {
  hybrid *state = run->method_state;
  ikm_continuation *flow = &state->flow;
  if (state->anchoring.steps_left > 0) {
    const ikm_epoch_turn turn =
        ikm_anchoring_step(run, &state->anchoring, base, next);
    if (turn != IKM_EPOCH_ENDS_HERE)
      ikm_continuation_yield(run, flow, turn == IKM_EPOCH_RETURNS);
    return turn != IKM_EPOCH_ENDS_HERE;
  }
  if (!state->opening.over || flow->safeguard.remaining > 0 ||
      !ikm_anchoring_is_due(run, &state->anchoring) ||
      ikm_continuation_is_optimal(run, flow))
    return false;
  ikm_continuation_yield(run, flow,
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
  ikm_continuation *flow = &state->flow;
  const ikm_move move = ikm_continuation_take(run, flow, sample, next);
  if (move == IKM_PROBING)
    return true;
  if (move == IKM_STAYS)
    return ikm_continuation_propose(run, flow, next);

  const ikm_sample base = ikm_model_base(&flow->model);
  // An epoch would hold up an escape, and would overshoot on a steep T.
  if (flow->record.expansive &&
      (flow->record.held || flow->control.damping < 1))
    ikm_anchoring_postpone(run, &state->anchoring);
  if (move == IKM_DEPARTS) {
    run->departed = true;
    ikm_anchoring_forget_best(&state->anchoring);
  }
  ikm_anchoring_record(run, &state->anchoring, &base);
  if (anchors(run, &base, next))
    return true;
  return is_opening(run, &base) ? ikm_continuation_step_plainly(run, flow, next)
                                : ikm_continuation_propose(run, flow, next);
}

// The epochs are over, so their vectors hold the scaled sample.
static bool step_scaled(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  const ikm_space *space = &run->space;
  const void *scales = run->scales.data;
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
      ikm_continuation_take(run, &state->flow, &scaled, next) == IKM_PROBING ||
      ikm_continuation_propose(run, &state->flow, next);
  ikm_multiply_entries(space, next, next, scales);
  return finite;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  const hybrid *state = run->method_state;
  return state->scaled ? step_scaled(run, sample, next)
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
  ikm_continuation_retreat(run, &state->flow, next);
  if (state->scaled)
    ikm_multiply_entries(&run->space, next, next, run->scales.data);
}

static void rescale(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation_reset(run, &state->flow);
  state->scaled = true;
  run->status.unreached = false;
}

static double amplification(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_model_catch_up(run, &state->flow.model);
  return ikm_model_amplification(&state->flow.model);
}

static void conclude(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation_conclude(run, &state->flow);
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
