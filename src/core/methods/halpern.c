// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Halpern: x_{k+1} = x_1 / (k + 1) + k / (k + 1) T x_k. Without a horizon the
// anchor x_1 moves at each restart.

#include "accel/epoch.h"
#include "methods/method.h"

typedef struct {
  ikm_vector anchor;
  ikm_epoch epoch;
} halpern;

static void reserve(ikm_run *run) {
  halpern *state = run->method_state;
  ikm_reserve(&run->space, &state->anchor);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  halpern *state = run->method_state;
  if (state->epoch.length == 0)
    ikm_copy(&run->space, state->anchor.data, sample->point);
  double anchor_weight = 1 / ((double)state->epoch.length + 2);
  if (ikm_epoch_ends(&state->epoch, sample->residual, run->status.iteration) &&
      run->may_restart) {
    state->epoch.length = 0;
    anchor_weight = 0;
  }
  return ikm_blend(&run->space, next, sample->answer, state->anchor.data,
                   anchor_weight);
}

static void list_state(ikm_run *run, ikm_state *list) {
  halpern *state = run->method_state;
  ikm_list_count(list, "k", &state->epoch.length);
  if (state->epoch.length > 0)
    ikm_list_vector(list, "anchor", state->anchor.data);
}

const ikm_method ikm_method_halpern = {.name = "halpern",
                                       .state_size = sizeof(halpern),
                                       .reserve = reserve,
                                       .step = step,
                                       .list_state = list_state};
