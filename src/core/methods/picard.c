// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Picard, or plain, iteration: x_{k+1} = T x_k.

#include "methods/method.h"

static ikm_coefficients coefficients(const ikm_config *config, int64_t k) {
  (void)config;
  (void)k;
  return (ikm_coefficients){.lambda = 1};
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  return ikm_blend(&run->space, next, sample->point, sample->answer, 1);
}

const ikm_method ikm_method_picard = {.name = "picard",
                                      .traits = IKM_HAS_SCHEDULE |
                                                IKM_HAS_EXTRAPOLATIONS,
                                      .step = step,
                                      .coefficients = coefficients};
