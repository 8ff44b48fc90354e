// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The batches as a small problem. With their points less a centre as the
// columns of D, and their residuals in F, all that follows needs only the inner
// products of those columns. Each length here is scaled, and in terms of
// `unit`.

#ifndef IKM_GRAM_H
#define IKM_GRAM_H

#include "noise/batches.h"

typedef struct {
  const ikm_batches *batches;
  int count;
  double dimension, unit;
  double noise_ratio; // see ikm_scaled_noise_ratio
  double first;       // the first residual
  double rounding;
  double sigma; // as the pairs have it, and at least the rounding
  ikm_variance variance;
  ikm_square dd, df, ff; // D'D, D'F and F'F
  ikm_row noises;        // the variances of the mean residuals, over sigma^2
} ikm_gram;

void ikm_gram_of(const ikm_run *run, ikm_gram *gram, const ikm_batches *batches,
                 const double *centre);

#endif
