// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The inner products of the batches. The columns of D are their points less a
// centre, and the columns of F are their mean residuals. Every vector is first
// multiplied by the factors of scales.h, and divided by `unit`.

#ifndef IKM_GRAM_H
#define IKM_GRAM_H

#include "noise/batches.h"
#include "noise/matrix.h"

typedef struct {
  const ikm_batches *batches;
  double dimension, unit;
  double noise_ratio; // see ikm_scales
  double first;       // the first residual that is still held
  double rounding;
  // No step is more than so many residuals long. A T without a fixed point
  // would else drive x to where rounding hides the residual.
  double longest_time;
  double sigma; // as the repeated calls have it, and at least the rounding
  ikm_variance variance;
} ikm_units;

ikm_units ikm_units_of(const ikm_run *run, const ikm_batches *batches,
                       const double *centre);

// Writes the upper triangle of [D F]' [D F].
void ikm_products_of(const ikm_space *space, const ikm_units *units,
                     const double *centre, ikm_matrix products);

// The products for a run that takes KM steps. Here each residual, and sigma, is
// also multiplied by batches->step_unit.
typedef struct {
  const ikm_batches *batches;
  int count;
  double unit;          // of a point
  double residual_unit; // of a residual, without the factors
  double sigma;
  ikm_variance variance;
  ikm_square dd, df, ff; // D'D, D'F and F'F
  ikm_row noises;        // the variances of the mean residuals, over sigma^2
} ikm_gram;

void ikm_gram_of(const ikm_run *run, ikm_gram *gram, const ikm_batches *batches,
                 const double *centre);

#endif
