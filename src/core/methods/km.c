// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Krasnosel'skii-Mann: x_{k+1} = x_k + lambda_k (T x_k - x_k).

#include "methods/method.h"
#include "theory/schedule.h"

static ikm_coefficients coefficients(const ikm_config *config, int64_t k) {
  return (ikm_coefficients){.lambda = ikm_sequence_at(config->lambda, k)};
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  return ikm_blend(&run->space, next, sample->point, sample->answer,
                   coefficients(&run->config, run->status.iteration).lambda);
}

const ikm_method ikm_method_km = {
    .name = "km",
    .traits = IKM_TAKES_RELAXATION | IKM_HAS_SCHEDULE | IKM_HAS_EXTRAPOLATIONS,
    .step = step,
    .coefficients = coefficients};
