// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Halpern: x_{k+1} = x_1 / (k + 1) + k / (k + 1) T x_k. Without a horizon the
// anchor x_1 moves at each restart.

#include "epoch.h"
#include "method.h"

typedef struct {
  ikm_vector anchor;
  ikm_epoch epoch;
} halpern;

static void reserve(ikm_run *run) {
  halpern *state = run->state;
  ikm_reserve(&run->space, &state->anchor);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  halpern *state = run->state;
  if (state->epoch.length == 0)
    ikm_copy(&run->space, state->anchor.data, sample->point);
  double anchor_weight = 1 / ((double)state->epoch.length + 2);
  if (ikm_epoch_ends(&state->epoch, sample->residual, run->status.iteration) &&
      run->config.horizon == 0) {
    state->epoch.length = 0;
    anchor_weight = 0;
  }
  return ikm_blend(&run->space, next, sample->answer, state->anchor.data,
                   anchor_weight);
}

const ikm_method ikm_method_halpern = {.name = "halpern",
                                       .state_size = sizeof(halpern),
                                       .reserve = reserve,
                                       .step = step};
