// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One model of all the calls so far. At d from the centre, the mean residual of
// a batch of m samples, n to a call, is
//
//   f - mu d + B d + (curvature) + b / n + (noise of size sigma / sqrt (m)).
//
// f has a flat prior. B, the curvature and the bias b are Gaussian, of the
// sizes that make the data most likely. That is kriging. With Z = F + mu D, and
// alpha the size of B, the model foresees the residual
//
//   Z c - mu d,   c = weights + alpha^2 P D'd,
//
// where the c sum to 1.

#ifndef IKM_REGRESSION_H
#define IKM_REGRESSION_H

#include "noise/gram.h"

enum { IKM_SLOPE, IKM_CURVATURE, IKM_BIAS, IKM_NOISE, IKM_HYPERPARAMETERS };

typedef struct {
  // The binary logarithms of those sizes, in terms of the first residual.
  double logarithms[IKM_HYPERPARAMETERS];
  bool has_bias; // the calls differ in n
} ikm_hyperparameters;

typedef struct {
  ikm_gram gram;
  double slope, curvature, noise; // the sizes, squared
  double mu;
  ikm_square errors;    // the covariance of the last three terms
  ikm_square precision; // P
  ikm_row weights;
  ikm_square dz, zz, coupling; // D'Z, Z'Z and alpha^2 P D'Z; see ikm_set_flow
} ikm_regression;

ikm_hyperparameters ikm_prior_hyperparameters(bool has_bias);

// These need model->gram. The first improves on the hyperparameters, and the
// second returns twice the negative logarithm of their posterior density.
void ikm_regression_fit(ikm_regression *model, ikm_hyperparameters *sizes);
double ikm_regression_posterior(ikm_regression *model,
                                const ikm_hyperparameters *sizes);

// The variance of the residual foreseen at the centre.
double ikm_centre_variance(const ikm_regression *model);
// The degrees of freedom that the fit leaves to the noise.
double ikm_noise_freedom(const ikm_regression *model);

// An implicit Euler step along the fitted flow; see euler.c.
typedef struct {
  double time, gain; // d = gain Z c
  ikm_row c;
  double square;   // of d
  double variance; // of the residual at its end, about what is foreseen
} ikm_euler_step;

void ikm_set_flow(ikm_regression *model);
// Replaces each of so many c by that of the step from a residual Z c, and
// returns the gain. That is negative if the step has passed a pole: the model
// then repels, and the step runs against the flow.
double ikm_resolve(const ikm_regression *model, double time, ikm_row *c,
                   int count);
// Takes the longest step that the model about `centre` can vouch for, and
// writes where it ends.
ikm_euler_step ikm_take_step(const ikm_space *space, ikm_regression *model,
                             const double *centre, double *end);

#endif
