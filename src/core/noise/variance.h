// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What repeated calls say of the noise: its size, its number of directions, and
// the correlation of successive calls.

#ifndef IKM_VARIANCE_H
#define IKM_VARIANCE_H

#include "noise/batches.h"

typedef struct {
  // The batches since the sampled residuals were last much larger.
  int first;
  double calls, samples;
  bool has_steps; // some of them took KM steps
  ikm_pairs pairs;
  double sigma;     // of one sample; NaN without pairs
  double dimension; // of Gaussian noise whose norm would vary as much
  double inflation; // the long-run variance over sigma^2
} ikm_variance;

ikm_variance ikm_variance_of(const ikm_space *space,
                             const ikm_batches *batches);

// By how much the norm of Gaussian noise may exceed its root mean square.
double ikm_noise_allowance(double dimension);

// Student's 97.5% quantile over the normal one.
double ikm_student(double freedom);

#endif
