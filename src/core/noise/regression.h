// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One model of all the calls so far. At d from the centre, the mean residual of
// a batch of m samples, n to a call, is
//
//   f - mu d + B d + (curvature) + b / n + (noise of size sigma / sqrt (m)).
//
// f has a flat prior. B, the curvature and the bias b are Gaussian, of the
// sizes that make the data most likely. Half of the curvature is a multiple of
// |d|^2 that all batches share, and half is each batch's own.

#ifndef IKM_REGRESSION_H
#define IKM_REGRESSION_H

#include "noise/coordinates.h"

// Probes go where the run has not been, so they may meet more curvature than
// the other batches have. IKM_PROBE_CURVATURE is the ratio of the two.
enum {
  IKM_SLOPE,
  IKM_CURVATURE,
  IKM_PROBE_CURVATURE,
  IKM_BIAS,
  IKM_NOISE,
  IKM_HYPERPARAMETERS
};

typedef struct {
  // The binary logarithms of those sizes, in terms of the first residual.
  double logarithms[IKM_HYPERPARAMETERS];
  double least_curvature; // the floor that a setback has put on its logarithm
  bool has_bias;          // the calls differ in n
} ikm_hyperparameters;

// The features of a row. The coordinates of its offset follow these.
enum {
  IKM_LEVEL_FEATURE,
  IKM_CURVATURE_FEATURE,
  IKM_BIAS_FEATURE,
  IKM_OFFSET_FEATURES,
  IKM_MOST_FEATURES = IKM_OFFSET_FEATURES + IKM_FEW_UNKNOWNS
};

typedef struct {
  ikm_coordinates data;
  int first, end;                 // the rows that are fitted
  double slope, curvature, noise; // the sizes, squared
  double probe_curvature;
  double bias, mu;
  // The order of magnitude of the slope. It is 1 where plain iteration suits T.
  double gain;
  double weights[IKM_MOST_ROWS]; // the reciprocals of the rows' variances
  // The Cholesky factor of the coefficients' precision, and their means for
  // each coordinate of the residual. Each but f has a prior of size 1.
  double factor[IKM_MOST_FEATURES * IKM_MOST_FEATURES];
  double coefficients[IKM_MOST_FEATURES * IKM_MOST_COORDINATES];
} ikm_regression;

ikm_hyperparameters ikm_prior_hyperparameters(bool has_bias);

// Takes in that the model has erred by at least `error` at this distance, which
// includes the factors of scales.h. The next fits fear as much curvature.
void ikm_note_curvature(ikm_hyperparameters *sizes, const ikm_batches *batches,
                        double error, double distance);

// Takes all rows as the data, about `centre`.
void ikm_regression_open(const ikm_run *run, ikm_regression *model,
                         const ikm_batches *batches, const double *centre);

// Both return twice the negative logarithm of the posterior density of the
// hyperparameters. The first also improves on them.
double ikm_regression_fit(ikm_regression *model, ikm_hyperparameters *sizes);
double ikm_regression_posterior(ikm_regression *model,
                                const ikm_hyperparameters *sizes);

// Writes the features of a row, times the root of its weight, `stride` apart.
void ikm_weighted_features(const ikm_regression *model, int row,
                           double *features, ptrdiff_t stride);
// Writes the residual that is foreseen at the offset d of a row, or at the
// centre if d is NULL.
void ikm_residual_at(const ikm_regression *model, const double *d,
                     double *residual);
// The mean square error of the residual that is foreseen at any offset d, or
// at the centre if d is NULL.
double ikm_variance_at(const ikm_regression *model, const double *d);
// Writes the weight of each row in that forecast.
void ikm_row_weights(const ikm_regression *model, const double *d, double *c);
// The degrees of freedom that the fit leaves to the noise.
double ikm_noise_freedom(const ikm_regression *model);

static inline int ikm_features(const ikm_regression *model) {
  return IKM_OFFSET_FEATURES + model->data.spanned;
}

// The share of a row's variance that is noise.
static inline double ikm_noise_share(const ikm_regression *model, int row) {
  return model->noise * model->data.noises[row] * model->weights[row];
}

// Whether the fit needs much more noise than repeated calls have shown, or has
// gone on for some time without any. It may then have taken a bend for noise,
// or noise for a bend, which a repeated call would reveal.
static inline bool ikm_noise_is_in_doubt(const ikm_regression *model) {
  const ikm_units *units = &model->data.units;
  return units->variance.pairs.count > 0
             ? model->noise > 3 * units->sigma * units->sigma
             : units->batches->count >= 4;
}

// An implicit Euler step along the fitted flow; see euler.c.
typedef struct {
  double time;
  double d[IKM_MOST_COORDINATES];
  double square;   // of d
  double variance; // of the residual at its end, about what is foreseen
} ikm_euler_step;

// Takes the longest step that the model about `centre` can vouch for, and
// writes where it ends.
ikm_euler_step ikm_take_step(const ikm_space *space,
                             const ikm_regression *model, const double *centre,
                             double *end);

#endif
