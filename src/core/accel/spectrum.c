// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/spectrum.h"

#include <math.h>

#define LEAST_SINE 1e-3 // of the angle between a step and the later ones
#define PRECISION 1.05  // of the stride

// A stride stays this far below 1 / mu, which the secants tend to overstate.
#define MARGIN 3.0

// Repulsion is claimed if so many plain steps magnify an error so much.
enum { POWER_STEPS = 200 };
#define LEAST_GROWTH 4.0

static double newest(const ikm_model *model, double *table, int i, int j) {
  return *ikm_model_entry(model, table, model->count - 1 - i,
                          model->count - 1 - j);
}

ikm_basis ikm_basis_of(const ikm_model *model) {
  ikm_basis basis = {0};
  double(*l)[IKM_SMALL] = basis.factor.at;
  for (int i = 0; i < model->count && i < IKM_SMALL; i++) {
    const double whole = newest(model, model->ss, i, i);
    double rest = whole;
    for (int j = 0; j < i; j++) {
      double entry = newest(model, model->ss, i, j);
      for (int k = 0; k < j; k++)
        entry -= l[i][k] * l[j][k];
      l[i][j] = entry * l[j][j];
      rest -= l[i][j] * l[i][j];
    }
    basis.cut_short = !(rest > LEAST_SINE * LEAST_SINE * whole);
    if (basis.cut_short)
      break;
    l[i][i] = 1 / sqrt(rest); // the diagonal is kept inverted
    basis.doubt += model->columns[model->count - 1 - i].rounding * l[i][i];
    basis.factor.order++;
  }
  return basis;
}

// The derivative in an orthonormal basis of the steps, times `scale`.
static ikm_small derivative(const ikm_model *model, const ikm_basis *basis,
                            double scale) {
  const ikm_small *l = &basis->factor;
  ikm_small a = {.order = l->order};
  for (int i = 0; i < a.order; i++) {
    for (int j = 0; j < a.order; j++)
      a.at[i][j] = scale * newest(model, model->sy, i, j);
    for (int k = 0; k < i; k++)
      for (int j = 0; j < IKM_SMALL; j++)
        a.at[i][j] -= l->at[i][k] * a.at[k][j];
    for (int j = 0; j < IKM_SMALL; j++)
      a.at[i][j] *= l->at[i][i];
  }
  for (int j = 0; j < a.order; j++)
    for (int i = 0; i < a.order; i++) {
      for (int k = 0; k < j; k++)
        a.at[i][j] -= l->at[j][k] * a.at[i][k];
      a.at[i][j] *= l->at[j][j];
    }
  return a;
}

// Along an eigenvalue -mu, the step multiplies the distance from the fixed
// point by 1 / (1 - mu stride).
double ikm_faithful_stride(const ikm_model *model, const ikm_basis *basis,
                           double stride, double least) {
  const ikm_polynomial p = ikm_characteristic(derivative(model, basis, least));
  const double doubt = basis->doubt * least;
  if (ikm_roots_lie_below(p, doubt + least / (MARGIN * stride)))
    return stride;
  double safe = least / 2;
  while (stride > PRECISION * safe) {
    const double middle = sqrt(safe) * sqrt(stride);
    if (ikm_roots_lie_below(p, doubt + least / (MARGIN * middle)))
      safe = middle;
    else
      stride = middle;
  }
  return safe;
}

// The power method on (S' S) \ S' F, in the norm of the steps. The fit at a
// vanishing stride leaves a factor of S' S / stride^2.
bool ikm_model_repels(ikm_model *model) {
  const double rate = 0x1p60;
  double *v = model->gamma;
  double *image = model->scratch;
  ikm_model_fit(model, 1 / rate);
  for (int j = 0; j < model->count; j++)
    v[j] = sin(j + 1) / sqrt(*ikm_model_entry(model, model->ss, j, j) + 1e-300);
  double growth = 0;
  for (int step = -POWER_STEPS; step < POWER_STEPS; step++) {
    for (int i = 0; i < model->count; i++) {
      image[i] = 0;
      for (int j = 0; j < model->count; j++)
        image[i] += rate * v[j] *
                    (*ikm_model_entry(model, model->ss, i, j) -
                     *ikm_model_entry(model, model->sy, i, j));
    }
    ikm_cholesky_forward(&model->cholesky, image);
    double norm = 0;
    for (int j = 0; j < model->count; j++)
      norm += image[j] * image[j];
    norm = sqrt(norm);
    ikm_cholesky_backward(&model->cholesky, image);
    for (int j = 0; j < model->count; j++)
      v[j] = image[j] * (rate / norm);
    growth += step < 0 ? 0 : log(norm);
  }
  return growth > log(LEAST_GROWTH);
}
