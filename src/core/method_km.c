// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Krasnosel'skii-Mann: x_{k+1} = x_k + lambda_k (T x_k - x_k).

#include "method.h"
#include "schedule.h"

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  return ikm_blend(&run->space, next, sample->point, sample->answer,
                   ikm_sequence_at(run->config.lambda, run->status.iteration));
}

static void extrapolations(const ikm_run *run, const void *iterate, void *y,
                           void *z) {
  ikm_copy(&run->space, y, iterate);
  ikm_copy(&run->space, z, iterate);
}

const ikm_method ikm_method_km = {
    .name = "km", .step = step, .extrapolations = extrapolations};
