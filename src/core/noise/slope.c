// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/slope.h"

#include <string.h>

// The share of the prior that is kept. It only makes a direction that was never
// tried come out as very doubtful, and not as singular.
#define FAINT_PRIOR 1e-3
// The same for the curvature that all rows share. The whole prior would hide
// the bias of probes whose means are each too noisy to show it.
#define FAINT_CURVATURE_PRIOR 0.3

// Fieller's interval is unbounded from 1 on. Near 1 it is only bounded by
// chance, and is then too short.
#define MOST_DOUBT 0.6

// A few yes-or-no answers can fit a line perfectly. As Agresti and Coull do for
// a proportion, the bars allow for so many more answers that differ.
#define UNSEEN_JUMPS 2.0

enum {
  MOST_EQUATIONS = IKM_MOST_ROWS + IKM_MOST_FEATURES,
  WORK = 8 * IKM_MOST_FEATURES
};

// One equation for each row, and then one for the prior of each feature but f.
static void set_equations(const ikm_regression *model, ikm_matrix features,
                          ikm_matrix residuals) {
  const size_t bytes = (size_t)features.rows * sizeof(double);
  memset(features.data, 0, bytes * (size_t)features.columns);
  memset(residuals.data, 0, bytes * (size_t)residuals.columns);
  for (int j = 0; j < model->end; j++) {
    ikm_weighted_features(model, j, features.data + j, features.stride);
    const double root = sqrt(model->weights[j]);
    for (int i = 0; i < residuals.columns; i++)
      *ikm_entry(residuals, j, i) = root * ikm_residual_of(&model->data, j)[i];
  }
  for (int i = 1; i < features.columns; i++) {
    const int row = model->end + i - 1;
    *ikm_entry(features, row, i) = i == IKM_CURVATURE_FEATURE
                                       ? FAINT_CURVATURE_PRIOR
                                   : i < IKM_OFFSET_FEATURES ? 1
                                                             : FAINT_PRIOR;
    if (i >= IKM_OFFSET_FEATURES)
      *ikm_entry(residuals, row, i - IKM_OFFSET_FEATURES) = -FAINT_PRIOR;
  }
}

// Replaces the features by Q, and writes R.
static void factorise(ikm_matrix features, ikm_matrix r) {
  double reflectors[IKM_MOST_FEATURES];
  double work[WORK];
  const ikm_blas_int work_size = WORK;
  ikm_blas_int info = 0;
  dgeqrf_(&features.rows, &features.columns, features.data, &features.stride,
          reflectors, work, &work_size, &info);
  for (int j = 0; j < r.columns; j++)
    for (int i = 0; i < r.rows; i++)
      *ikm_entry(r, i, j) = i <= j ? *ikm_entry(features, i, j) : 0;
  dorgqr_(&features.rows, &features.columns, &features.columns, features.data,
          &features.stride, reflectors, work, &work_size, &info);
}

// What the fit leaves of the rows gives the shape of the noise, as far as a row
// is noise and not curvature. Repeated calls add to what is known of its size.
// Writes a column for each row, so that their outer products add up to the
// covariance of a weighted row.
static void take_noise(const ikm_regression *model, ikm_matrix q,
                       ikm_matrix left, ikm_slope *slope, ikm_matrix noise) {
  slope->freedom = 0;
  for (int j = 0; j < model->end; j++) {
    double leverage = 0;
    for (int i = q.columns - 1; i >= 0; i--) {
      leverage += *ikm_entry(q, j, i) * *ikm_entry(q, j, i);
      if (i == IKM_OFFSET_FEATURES)
        slope->leverages[j] = leverage;
    }
    const double share = ikm_noise_share(model, j);
    slope->freedom += share * (1 - leverage);
    for (int i = 0; i < noise.rows; i++)
      *ikm_entry(noise, i, j) = sqrt(share) * *ikm_entry(left, j, i);
  }
  const ikm_units *units = &model->data.units;
  const double pairs = units->variance.pairs.count;
  const int size = noise.rows * model->end;
  const double sum = ikm_inner(noise.data, noise.data, size);
  const double variance =
      (sum + pairs * units->sigma * units->sigma / model->noise) /
      (slope->freedom + pairs);
  const double scale = sqrt(fmax(variance / sum, 1 / (2 * slope->freedom)));
  const double jump =
      units->batches->is_discrete
          ? units->batches->least_pair * units->noise_ratio / units->unit
          : 0;
  slope->underrating =
      1 + UNSEEN_JUMPS * 2 * jump * jump /
              (units->variance.samples * model->noise * variance);
  for (int i = 0; i < size; i++)
    noise.data[i] *= scale;
}

// Writes the residual at the centre, and its two variances.
static void take_level(ikm_matrix r, ikm_matrix changes, ikm_slope *slope,
                       double *level) {
  double weights[IKM_MOST_FEATURES] = {[IKM_LEVEL_FEATURE] = 1};
  ikm_divide(ikm_matrix_of(weights, r.rows, 1), "T", r);
  const double *of_slope = weights + IKM_OFFSET_FEATURES;
  slope->level_variance = ikm_inner(weights, weights, IKM_OFFSET_FEATURES);
  slope->slope_variance = ikm_inner(of_slope, of_slope, changes.columns);
  for (int i = 0; i < changes.columns; i++)
    level[i] = ikm_inner(weights, ikm_entry(changes, 0, i), r.rows);
}

// Replaces each column by the combination of the changes that equals it.
static bool combine_changes(ikm_matrix changes, ikm_matrix columns) {
  const int n = changes.columns;
  double room[IKM_FEW_UNKNOWNS * IKM_FEW_UNKNOWNS];
  for (int j = 0; j < n; j++)
    for (int i = 0; i < n; i++)
      room[i + n * j] = *ikm_entry(changes, IKM_OFFSET_FEATURES + j, i);
  ikm_blas_int pivots[IKM_FEW_UNKNOWNS];
  ikm_blas_int singular = 0;
  dgesv_(&columns.rows, &columns.columns, room, &columns.rows, pivots,
         columns.data, &columns.stride, &singular);
  return !singular && isfinite(ikm_inner(columns.data, columns.data,
                                         n * (int)columns.columns));
}

// The last column of u is for the residual at the centre.
static bool take_directions(const ikm_regression *model, ikm_matrix r,
                            ikm_matrix u, ikm_slope *slope) {
  const int n = u.rows;
  const ikm_matrix draws = ikm_submatrix(u, 0, n, 0, model->end);
  double room[IKM_FEW_UNKNOWNS * IKM_FEW_UNKNOWNS];
  const ikm_matrix axes = ikm_matrix_of(room, n, n);
  ikm_product(axes, 0, -1, "NT", draws, draws);
  double work[WORK];
  const ikm_blas_int work_size = WORK;
  ikm_blas_int failed = 0;
  dsyev_("V", "U", &axes.rows, room, &axes.stride, slope->doubts, work,
         &work_size, &failed, 1, 1);
  for (int i = 0; i < n; i++)
    slope->doubts[i] = fmax(-slope->doubts[i], 0);
  const ikm_matrix tried =
      ikm_submatrix(r, IKM_OFFSET_FEATURES, n, IKM_OFFSET_FEATURES, n);
  const double scale = 1 / sqrt(model->slope);
  ikm_product((ikm_matrix){*slope->offsets, n, n, IKM_FEW_UNKNOWNS}, 0, scale,
              "TN", tried, axes);
  ikm_product(ikm_matrix_of(slope->newton, n, 1), 0, -scale, "TN", tried,
              ikm_submatrix(u, 0, n, model->end, 1));
  return !failed;
}

bool ikm_measure_slope(const ikm_regression *model, ikm_slope *slope) {
  const int n = model->data.length;
  const int k = ikm_features(model);
  double q_room[MOST_EQUATIONS * IKM_MOST_FEATURES];
  double left_room[MOST_EQUATIONS * IKM_FEW_UNKNOWNS];
  double r_room[IKM_MOST_FEATURES * IKM_MOST_FEATURES];
  double change_room[IKM_MOST_FEATURES * IKM_FEW_UNKNOWNS];
  double u_room[IKM_FEW_UNKNOWNS * (IKM_MOST_ROWS + 1)] = {0};
  const ikm_matrix q = ikm_matrix_of(q_room, model->end + k - 1, k);
  const ikm_matrix left = ikm_matrix_of(left_room, (int)q.rows, n);
  const ikm_matrix r = ikm_matrix_of(r_room, k, k);
  const ikm_matrix changes = ikm_matrix_of(change_room, k, n);
  const ikm_matrix u = ikm_matrix_of(u_room, n, model->end + 1);
  set_equations(model, q, left);
  factorise(q, r);
  ikm_product(changes, 0, 1, "TN", q, left);
  ikm_product(left, 1, -1, "NN", q, changes);
  take_noise(model, q, left, slope, u);
  take_level(r, changes, slope, ikm_entry(u, 0, model->end));
  return slope->freedom >= IKM_LEAST_FREEDOM && combine_changes(changes, u) &&
         take_directions(model, r, u, slope);
}

// Fieller's interval is the set of x at which a zero residual cannot be
// rejected. Along each direction, the standard error is half of its longer
// side. The doubts of the other directions add to the variance of the residual
// at the true answer.
bool ikm_error_factors(const ikm_slope *slope, int n, double *factors) {
  const double student = ikm_student(slope->freedom) * sqrt(slope->underrating);
  double others = 0;
  for (int i = 1; i < n; i++)
    others += slope->doubts[i];
  for (int i = 0; i < n; i++) {
    const double g = 4 * student * student * slope->doubts[i];
    if (!(g <= MOST_DOUBT && others <= MOST_DOUBT))
      return false;
    const double side =
        sqrt(g * slope->slope_variance) +
        sqrt((1 - g) * slope->level_variance + slope->slope_variance);
    factors[i] =
        student * side / (1 - g) * sqrt(slope->doubts[i] / (1 - others));
  }
  return true;
}
