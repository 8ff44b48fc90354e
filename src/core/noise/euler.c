// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Implicit Euler steps along the flow x' = T x - x, as the regression foresees
// it. The step of time tau solves d = tau (f - mu d + B d). A short one is
// damped iteration, and a long one is Newton's step.

#include "noise/regression.h"

// The shortest time that is tried, times the gain.
#define SHORTEST 0x1p-5

// Returns false if the step has passed a pole. The model then repels, and the
// step would run against the flow.
static bool find_step(const ikm_regression *model, ikm_euler_step *step) {
  const ikm_coordinates *data = &model->data;
  const ikm_matrix b = {(double *)model->coefficients + IKM_OFFSET_FEATURES,
                        data->spanned, data->length, ikm_features(model)};
  const double alpha = sqrt(model->slope);
  const double shift = 1 / step->time + model->mu;
  double room[IKM_FEW_UNKNOWNS * IKM_FEW_UNKNOWNS];
  const ikm_matrix system = ikm_matrix_of(room, data->spanned, data->spanned);
  for (int i = 0; i < data->spanned; i++)
    for (int j = 0; j < data->spanned; j++)
      *ikm_entry(system, i, j) = (i == j) * shift - alpha * *ikm_entry(b, j, i);
  double *d = step->d;
  ikm_residual_at(model, NULL, d);
  ikm_blas_int pivots[IKM_FEW_UNKNOWNS];
  ikm_blas_int singular = 0;
  const ikm_blas_int one = 1;
  dgesv_(&system.rows, &one, room, &system.stride, pivots, d, &system.rows,
         &singular);
  bool is_positive = true; // the determinant
  for (int i = 0; i < data->spanned; i++)
    is_positive ^= (pivots[i] != i + 1) != (*ikm_entry(system, i, i) < 0);
  for (int i = data->spanned; i < data->length; i++)
    d[i] = (d[i] + alpha * ikm_inner(ikm_entry(b, 0, i), d, data->spanned)) /
           shift;
  step->square = ikm_inner(d, d, data->length);
  step->variance = ikm_variance_at(model, d);
  return !singular && is_positive && isfinite(step->variance);
}

// A step may add the variance of one batch, which the next batch mends, or half
// the square of the residual that it starts from.
static ikm_euler_step longest_step(const ikm_regression *model) {
  const ikm_coordinates *data = &model->data;
  double f[IKM_MOST_COORDINATES];
  ikm_residual_at(model, NULL, f);
  const double start = ikm_inner(f, f, data->length);
  const double variance = ikm_variance_at(model, NULL);
  const double limit = fmax(
      start / 2,
      variance + model->noise * data->noises[data->units.batches->count - 1]);
  ikm_euler_step best = {
      .time = fmin(SHORTEST / model->gain, data->units.longest_time)};
  if (!find_step(model, &best))
    return (ikm_euler_step){.time = INFINITY, .variance = start + variance};
  while (best.time < data->units.longest_time) {
    ikm_euler_step step = {.time = 4 * best.time};
    if (!find_step(model, &step) || step.variance > limit)
      break;
    // Longer ones would end at the same point.
    if (step.square < 1.1 * best.square)
      return step;
    best = step;
  }
  return best;
}

// With many unknowns, the step is a combination of the batches' vectors, since
// the model foresees the residual (F + mu D) c - mu d for some weights c.
ikm_euler_step ikm_take_step(const ikm_space *space,
                             const ikm_regression *model, const double *centre,
                             double *end) {
  const ikm_euler_step step = longest_step(model);
  if (model->data.has_entries) {
    ikm_entries_of(&model->data, step.d, end);
    ikm_wide_combine(space, end, 1, end, 1, centre);
    return step;
  }
  double of_residuals[IKM_FEW_BATCHES] = {0};
  double of_offsets[IKM_FEW_BATCHES] = {0};
  if (isfinite(step.time))
    ikm_row_weights(model, step.d, of_residuals);
  for (int j = 0; isfinite(step.time) && j < model->end; j++) {
    of_residuals[j] /= 1 / step.time + model->mu;
    of_offsets[j] = model->mu * of_residuals[j];
  }
  const ikm_batches *batches = model->data.units.batches;
  ikm_wide_clear(space, end);
  ikm_batches_combine(space, batches, IKM_RESIDUAL, NULL, of_residuals, end);
  ikm_batches_combine(space, batches, IKM_POINT, centre, of_offsets, end);
  ikm_wide_combine(space, end, 1, end, 1, centre);
  return step;
}
