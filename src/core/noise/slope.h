// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The slope as the data alone show it, for few unknowns.
//
// Least squares without the prior on the slope turns the rows into n
// independent pieces of evidence. Each is an offset, and the change of the
// residual that it causes, measured with the noise of one row. A draw of that
// noise equals some combination u of those changes, and the same combination of
// the offsets is the error that the draw causes in x. The mean square of u
// along a direction is its *doubt*: the variance of the slope there, over the
// square of the slope. With one unknown, it is 1 / t^2 for Student's t.

#ifndef IKM_SLOPE_H
#define IKM_SLOPE_H

#include "noise/regression.h"

enum { IKM_LEAST_FREEDOM = 2 };

typedef struct {
  double freedom; // of the noise that the fit leaves
  // The principal directions of u, with the most doubtful first. For each, the
  // doubt, and the offset that has been tried along it.
  double doubts[IKM_FEW_UNKNOWNS];
  double offsets[IKM_FEW_UNKNOWNS][IKM_FEW_UNKNOWNS];
  double
      newton[IKM_FEW_UNKNOWNS]; // the step from the centre to the fitted root
  // The variance of the residual at the centre if the slope were known, and
  // what the error of the slope adds.
  double level_variance, slope_variance;
  // Discrete answers may vary by this factor more than they have shown so far.
  double underrating;
  double leverages[IKM_MOST_ROWS]; // each row's share in the evidence
} ikm_slope;

// Measures the slope from the model's rows, with the model's weights. Returns
// false if they leave too little freedom. The leverages are set in any case.
bool ikm_measure_slope(const ikm_regression *model, ikm_slope *slope);

// Writes a factor for each direction. Times the offsets, these give vectors
// whose outer products add up to the covariance of x. Returns false if the data
// do not bound the error.
bool ikm_error_factors(const ikm_slope *slope, int n, double *factors);

#endif
