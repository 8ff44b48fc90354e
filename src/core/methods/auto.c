// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Anderson's guesses for speed, and Halpern epochs wherever they stall.

#include "accel/anchoring.h"
#include "accel/fallback.h"
#include "accel/guesser.h"
#include "accel/opening.h"
#include "methods/method.h"

typedef struct {
  ikm_opening opening;
  ikm_guesser guesser;
  ikm_anchoring anchoring;
  ikm_fallback fallback;
} hybrid;

static void reserve(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_guesser_reserve(run, &state->guesser);
  ikm_anchoring_reserve(&run->space, &state->anchoring);
  ikm_reserve(&run->space, &state->fallback.point);
}

static void retreat(ikm_run *run, void *next) {
  hybrid *state = run->method_state;
  ikm_fallback_retreat(run, &state->fallback, &state->guesser.secants,
                       state->guesser.pending, next);
  ikm_guesser_pause(&state->guesser);
  state->anchoring.steps_left = 0;
  state->opening.over = true;
}

static void begin_epoch(ikm_run *run, void *next) {
  hybrid *state = run->method_state;
  ikm_guesser_pause(&state->guesser);
  if (!ikm_anchoring_begin(run, &state->anchoring, next)) {
    ikm_secants_forget(&state->guesser.secants);
    state->guesser.radius = 0;
  }
}

// Whether the epoch has written the next query.
static bool follow_epoch(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  const ikm_epoch_turn turn =
      ikm_anchoring_step(run, &state->anchoring, sample, next);
  if (turn == IKM_EPOCH_RETURNS)
    ikm_secants_forget(&state->guesser.secants);
  return turn != IKM_EPOCH_ENDS_HERE;
}

static bool is_opening(ikm_run *run, const ikm_sample *sample) {
  hybrid *state = run->method_state;
  state->opening.over = !ikm_opening_goes_on(&run->space, &state->opening,
                                             state->guesser.secants.g.data) ||
                        !ikm_anchoring_excuses(run, &state->anchoring, sample);
  return !state->opening.over;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  if (ikm_guesser_rejects(run, &state->guesser, sample)) {
    retreat(run, next);
    return true;
  }
  ikm_anchoring_record(run, &state->anchoring, sample);
  const bool in_epoch = state->anchoring.steps_left > 0;
  if (!in_epoch && run->status.speculative &&
      ikm_anchoring_is_due(run, &state->anchoring)) {
    begin_epoch(run, next);
    return true;
  }
  ikm_guesser_accept(run, &state->guesser, sample);
  if (in_epoch && follow_epoch(run, sample, next))
    return true;
  if (ikm_fallback_step(run, &state->fallback, sample, next))
    return true;
  if (is_opening(run, sample))
    return ikm_secants_relax(run, &state->guesser.secants, 1, next);
  return ikm_guesser_propose(run, &state->guesser, sample, next);
}

const ikm_method ikm_method_auto = {.name = "auto",
                                    .traits =
                                        IKM_ADAPTIVE | IKM_ADAPTS_TO_NOISE,
                                    .state_size = sizeof(hybrid),
                                    .reserve = reserve,
                                    .step = step,
                                    .retreat = retreat};
