// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/spectrum.h"
#include "linalg/eigenvalues.h"

#include <math.h>

#define LEAST_SINE 1e-3 // of the angle between a step and the later ones

// A time step stays this far below 1 / mu, which the secants tend to overstate.
#define MARGIN 3.0

enum { POWER_STEPS = 200, FEW_POWER_STEPS = 4 };

static ikm_products newest(const ikm_model *model, int i, int j) {
  return ikm_model_products(model, model->count - 1 - i, model->count - 1 - j);
}

// The newest columns, up to the first whose step is nearly a combination of
// those after it.
typedef struct {
  double factors[IKM_SMALL * IKM_SMALL]; // of S' S, newest column first
  int order;
  double doubt; // the error that rounding may put in an eigenvalue
} step_basis;

static void find_basis(const ikm_model *model, step_basis *basis) {
  const int count = model->count < IKM_SMALL ? model->count : IKM_SMALL;
  ikm_ldl ldl = {basis->factors, IKM_SMALL, 0};
  double least[IKM_SMALL];
  for (int j = 0; j < count; j++) {
    for (int i = j; i < count; i++)
      ikm_ldl_column(&ldl, j)[i] = newest(model, i, j).ss;
    least[j] = 2 * LEAST_SINE * LEAST_SINE * newest(model, j, j).ss;
  }
  ikm_ldl_factor(&ldl, count, least);
  basis->doubt = basis->order = 0;
  for (int j = 0; j < count && ikm_ldl_column(&ldl, j)[j] > 0; j++) {
    basis->doubt += ikm_model_columns(model)[model->count - 1 - j].rounding *
                    sqrt(ikm_ldl_column(&ldl, j)[j]);
    basis->order++;
  }
}

bool ikm_model_spans(const ikm_model *model, size_t length) {
  step_basis basis;
  find_basis(model, &basis);
  return (size_t)basis.order == length && basis.doubt < 1e-2;
}

// The least real part of an eigenvalue of (S' S) \ S' Y, which is the
// derivative on the steps.
static double least_eigenvalue(const ikm_model *model, step_basis *basis) {
  const ikm_ldl ldl = {basis->factors, IKM_SMALL, basis->order};
  double derivative[IKM_SMALL * IKM_SMALL];
  double *column = derivative;
  for (int j = 0; j < basis->order; j++, column += basis->order) {
    for (int i = 0; i < basis->order; i++)
      column[i] = newest(model, i, j).sy;
    ikm_ldl_solve(&ldl, column);
  }
  return ikm_eigenvalues(derivative, (size_t)basis->order).least_real_part;
}

// Whether the derivative, plus `shift`, has a positive definite symmetric part.
// That places its eigenvalues cheaply, and holds if T is affine and
// nonexpansive.
static bool is_monotone(const ikm_model *model, int order, double shift) {
  double matrix[IKM_SMALL * IKM_SMALL];
  double regularisations[IKM_SMALL] = {0};
  ikm_ldl ldl = {matrix, IKM_SMALL, 0};
  for (int j = 0; j < order; j++)
    for (int i = j; i < order; i++) {
      const ikm_products p = newest(model, i, j);
      ikm_ldl_column(&ldl, j)[i] = (p.sy + p.ys) / 2 + shift * p.ss;
    }
  return ikm_ldl_factor(&ldl, order, regularisations) == order;
}

// Along an eigenvalue -mu, the step multiplies the distance from the fixed
// point by 1 / (1 - mu time step).
double ikm_faithful_time_step(const ikm_model *model, double time_step) {
  step_basis basis;
  find_basis(model, &basis);
  if (is_monotone(model, basis.order, basis.doubt + 1 / (MARGIN * time_step)))
    return time_step;
  const double mu = -least_eigenvalue(model, &basis) - basis.doubt;
  return mu > 0 ? fmin(time_step, 1 / (MARGIN * mu)) : time_step;
}

static void begin_powers(ikm_model *model, double time_step) {
  ikm_model_fit(model, time_step);
  for (int j = 0; j < model->count; j++)
    ikm_model_gamma(model)[j] =
        sin(j + 1) / sqrt(ikm_model_products(model, j, j).ss + 1e-300);
}

// One step of the power method, from gamma to G \ S' (S - share Y) gamma, where
// G is the matrix of the fit. Both have length `scale` in the norm of G, and it
// returns the factor that this took out.
static double power_step(ikm_model *model, double share, double scale) {
  double *image = ikm_model_scratch(model);
  for (int i = 0; i < model->count; i++) {
    image[i] = 0;
    for (int j = 0; j < model->count; j++) {
      const ikm_products p = ikm_model_products(model, i, j);
      image[i] += scale * ikm_model_gamma(model)[j] * (p.ss - share * p.sy);
    }
  }
  const ikm_ldl factor = ikm_model_factor(model);
  const double norm = sqrt(ikm_ldl_solve(&factor, image));
  for (int j = 0; j < model->count; j++)
    ikm_model_gamma(model)[j] = image[j] * (scale / norm);
  return norm;
}

double ikm_model_amplification(ikm_model *model) {
  begin_powers(model, INFINITY);
  double square = 0;
  for (int step = 0; step < FEW_POWER_STEPS; step++)
    square = power_step(model, 0, 1);
  return isfinite(square) ? sqrt(square) : 0;
}

// |F gamma|^2
static double squared_image(const ikm_model *model) {
  double sum = 0;
  for (int j = 0; j < model->count; j++)
    for (int i = 0; i < model->count; i++) {
      const ikm_products p = ikm_model_products(model, i, j);
      sum += ikm_model_gamma(model)[i] * ikm_model_gamma(model)[j] *
             (p.ss - 2 * p.sy + p.yy);
    }
  return sum;
}

// The fit at a vanishing time step leaves a factor of S' S / time step^2, so
// each step applies F and projects the result on the steps.
ikm_repulsion ikm_model_repulsion(ikm_model *model) {
  const double rate = 0x1p60;
  begin_powers(model, 1 / rate);
  double growth = 0;
  double leak = 0;
  for (int step = -POWER_STEPS; step < POWER_STEPS; step++) {
    const double whole =
        step >= POWER_STEPS - IKM_SMALL ? squared_image(model) : 0;
    const double kept = power_step(model, 1, rate);
    growth += step < 0 ? 0 : log(kept);
    leak = fmax(leak, whole - kept * kept);
  }
  const double gain = expm1(growth / POWER_STEPS);
  return (ikm_repulsion){gain > IKM_LEAST_REPULSION ? gain : 0, sqrt(leak)};
}
