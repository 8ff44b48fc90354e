// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Predicts the step to the fixed point from secants of this T and earlier ones.
//
// Let g = x - T(x), and let H be the inverse of its derivative, so that the
// step is -H g. A secant is a step s and the change y of g over it. It says
// that s = H(a) y, where a is the secant's age: H drifts from one problem to
// the next. We take H(a) to be a multiple of the identity, the damping, plus a
// random matrix whose values at two ages have the covariance
//
//   c(a, b) = 1 / (1 + smooth^2 (a - b)^2) + rough min(a, b).
//
// The first term is a smooth drift, which the fit extrapolates. The second is a
// random walk. This is regression with a Gaussian process, which predicts
//
//   H(a) g = S gamma + damping (g - Y gamma),
//   gamma = (Y'Y .* c(ages, ages)) \ (Y'g .* c(ages, a)).
//
// With no drift, that is the least-squares step of IQN-ILS on all the secants.
// The fit is kept for several drifts. Each predicts every secant from the older
// ones, and the drift that has lately predicted best makes the step. So old
// secants give way as far as the new T contradicts them. The damping is the one
// that would have made those predictions best.

#ifndef IKM_SECANT_FIT_H
#define IKM_SECANT_FIT_H

#include "run/run.h"
#include "vector/wide.h"

enum { IKM_DRIFTS = 6, IKM_SCORED_SECANTS = 12 };

typedef struct {
  double ss, sy, yy;
} ikm_secant_products;

typedef struct {
  int count, capacity;
  // Oldest first. Each secant is divided by the norm of its change.
  ikm_vector steps, changes;
  ikm_vector tables;
  // For each drift and each of the latest secants, newest first: the inner
  // products of s - S gamma and y - Y gamma, where gamma predicts it.
  ikm_secant_products misses[IKM_DRIFTS][IKM_SCORED_SECANTS];
  int scored;
  int drift;      // of the last prediction; 0 is no drift at all
  double damping; // likewise
} ikm_secant_fit;

// When the secants reach the capacity, the older half is dropped.
void ikm_fit_reserve(ikm_space *space, ikm_secant_fit *fit, int capacity);

// The next secant is written to these columns, and then appended. `rounding` is
// the relative error of its change.
ikm_wide *ikm_fit_next_step(const ikm_space *space, const ikm_secant_fit *fit);
ikm_wide *ikm_fit_next_change(const ikm_space *space,
                              const ikm_secant_fit *fit);
void ikm_fit_append(const ikm_space *space, ikm_secant_fit *fit, double age,
                    double rounding);

// Multiplies each entry of every secant by its factor.
void ikm_fit_scale(const ikm_space *space, ikm_secant_fit *fit,
                   const ikm_wide *factors);

// One of these must come before the functions below: the first after one more
// secant, and the second after any other change.
void ikm_fit_update(const ikm_space *space, ikm_secant_fit *fit);
void ikm_fit_rebuild(const ikm_space *space, ikm_secant_fit *fit);

// Replaces g by H(age) g.
void ikm_fit_predict(const ikm_space *space, ikm_secant_fit *fit, double age,
                     ikm_wide *g);

// The relative error with which the newest step was predicted from its change,
// under the drift of the last prediction.
double ikm_fit_last_error(const ikm_secant_fit *fit);

// The largest ratio of a step to its change.
double ikm_fit_amplification(const ikm_secant_fit *fit);

// The inner products of secants i and j; sy is that of step i and change j.
ikm_secant_products ikm_fit_products(const ikm_secant_fit *fit, int i, int j);

#endif
