// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/error_bars.h"
#include "noise/error_vectors.h"

#include <math.h>

// If so many entries have not settled, they share a direction with the rest.
#define UNSETTLED_SHARE 0.25

double ikm_student(double freedom) {
  return 1 + 1.2 / freedom + 3 / (freedom * freedom);
}

// Among many directions, a slow one is lost in the scatter of the others. But
// x came in along it, at a residual that told how slow it is.
typedef struct {
  const double *point; // of the batch that showed it
  double distance;     // from there to the estimate
  double error;        // of the estimate along it
} slow_direction;

static slow_direction slowest_of(const ikm_space *space, const ikm_gram *gram,
                                 const ikm_error_vectors *vectors,
                                 const double *x) {
  slow_direction slowest = {x, 1, 0};
  // Faster ones are no slower than those that make the scatter.
  double longest = gram->dimension > IKM_SPANNED ? 2 : INFINITY;
  for (int j = 0; j < gram->count; j++) {
    const double distance = sqrt(gram->dd[j][j]);
    const double noise = gram->sigma * gram->sigma * gram->noises[j];
    const double pull = -gram->df[j][j] / distance;
    const double time =
        distance / sqrt(fmax(gram->ff[j][j] - noise, pull * pull));
    if (!(pull > 2 * sqrt(noise / gram->variance.dimension) && time > longest))
      continue;
    longest = time;
    const double drift =
        ikm_row_dot(vectors->drift, gram->df[j], gram->count) / distance;
    const double variance = vectors->noise / gram->variance.dimension +
                            vectors->bias + drift * drift;
    slowest = (slow_direction){ikm_point(space, gram->batches, j),
                               gram->unit * distance,
                               gram->unit * time * sqrt(variance)};
  }
  return slowest;
}

// Sums over the entries that have a bar, in terms of the unit: the vectors'
// components along the slow direction, their squares, and the products of
// neighbours, which are the larger the fewer directions there are.
typedef struct {
  double along[IKM_MOST_VECTORS];
  double squares[IKM_MOST_VECTORS], products[IKM_MOST_VECTORS];
  double unsettled; // the other entries
} sums;

static sums sum_vectors(const ikm_space *space, const ikm_gram *gram,
                        const ikm_error_vectors *vectors,
                        const slow_direction *slow, const double *x,
                        double *errors, double *covariance) {
  double rows[IKM_MAX_COVARIANCE][IKM_MOST_VECTORS];
  const double *factors = gram->batches->scales.factors.data;
  const size_t n = space->length;
  sums sum = {0};
  for (size_t i = 0; i < n; i++) {
    double *row = rows[covariance ? i : 0];
    ikm_error_entries(space, vectors, gram->batches, x, i, row);
    errors[i] = ikm_norm(space->double_kernels, (size_t)vectors->count, row);
    sum.unsettled += !isfinite(errors[i]);
    const double direction =
        (slow->point[i] - x[i]) * factors[i] / slow->distance;
    for (int k = 0; k < vectors->count && isfinite(errors[i]); k++) {
      const double entry = row[k] / gram->unit;
      sum.along[k] += row[k] * factors[i] * direction;
      sum.squares[k] += entry * entry;
      sum.products[k] += entry * (row[k > 0 ? k - 1 : 0] / gram->unit);
    }
    for (size_t j = 0; covariance && j <= i; j++)
      covariance[i + n * j] = covariance[j + n * i] =
          ikm_row_dot(row, rows[j], vectors->count);
  }
  return sum;
}

// Adds what the vectors lack of the error along the slow direction.
static void add_slow(const ikm_space *space, const slow_direction *slow,
                     double present, const double *x, double *errors,
                     double *covariance) {
  if (!(slow->error > present))
    return;
  const size_t n = space->length;
  const double factor =
      sqrt(1 - pow(present / slow->error, 2)) * slow->error / slow->distance;
  for (size_t i = 0; i < n; i++) {
    const double entry = factor * (slow->point[i] - x[i]);
    errors[i] = hypot(errors[i], entry);
    for (size_t j = 0; covariance && j < n; j++)
      covariance[j + n * i] += entry * (factor * (slow->point[j] - x[j]));
  }
}

static ikm_missing_bars no_bars(size_t n, ikm_missing_bars reason,
                                double *errors, double *covariance) {
  for (size_t i = 0; i < n; i++)
    errors[i] = NAN;
  for (size_t i = 0; covariance && i < n * n; i++)
    covariance[i] = NAN;
  return reason;
}

ikm_missing_bars ikm_error_bars(const ikm_run *run,
                                const ikm_estimator *estimator, const double *x,
                                double *errors, double *covariance,
                                double *dimension) {
  const ikm_space *space = &run->space;
  const size_t n = space->length;
  if (estimator->batches.count == 0)
    return no_bars(n, IKM_TOO_FEW_CALLS, errors, covariance);
  ikm_regression model;
  ikm_model_at(run, estimator, &model, x);
  ikm_error_vectors vectors;
  ikm_error_vectors_of(&vectors, &model, estimator->kink);
  if (vectors.missing != IKM_BARS_GIVEN)
    return no_bars(n, vectors.missing, errors, covariance);
  const slow_direction slow = slowest_of(space, &model.gram, &vectors, x);
  const sums sum =
      sum_vectors(space, &model.gram, &vectors, &slow, x, errors, covariance);
  if (sum.unsettled > UNSETTLED_SHARE * (double)n)
    return no_bars(n, IKM_SLOW_DIRECTION, errors, covariance);
  const int count = vectors.count;
  const double norm = ikm_wide_norm(space, errors);
  add_slow(space, &slow,
           ikm_norm(space->double_kernels, (size_t)count, sum.along), x, errors,
           covariance);
  const double share = pow(norm / ikm_wide_norm(space, errors), 2);
  const double overlap =
      ikm_row_dot(sum.products + 1, sum.products + 1, count - 1) /
      ikm_row_dot(sum.squares, sum.squares + 1, count - 1);
  if (dimension)
    *dimension = fmax(1 / (share * share * overlap + pow(1 - share, 2)), 1);
  return sum.unsettled > 0 ? IKM_SLOW_DIRECTION : IKM_BARS_GIVEN;
}
