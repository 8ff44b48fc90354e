// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What repeated calls say of the noise: its size, its number of directions, and
// the correlation of successive calls.

#ifndef IKM_VARIANCE_H
#define IKM_VARIANCE_H

#include "noise/batches.h"

// Sums over the batches that stayed at one point.
typedef struct {
  ikm_pairs pairs;
  double deviation; // the norm of all calls' deviations from their batch's mean
  double length;    // of a batch, averaged over the pairs
} ikm_serial;

typedef struct {
  // The batches since the sampled residuals were last much larger.
  int first;
  double calls, samples;
  ikm_pairs pairs;
  double sigma;     // of one sample; NaN without pairs
  double dimension; // of Gaussian noise whose norm would vary as much
  double inflation; // the long-run variance over sigma^2
} ikm_variance;

// Takes in the last batch, once it is complete.
void ikm_serial_add(const ikm_space *space, ikm_serial *serial,
                    const ikm_batches *batches);

ikm_variance ikm_variance_of(const ikm_space *space, const ikm_batches *batches,
                             const ikm_serial *serial);

// By how much the norm of Gaussian noise may exceed its root mean square.
double ikm_noise_allowance(double dimension);

#endif
