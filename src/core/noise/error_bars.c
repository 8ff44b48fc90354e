// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/error_bars.h"
#include "noise/batch_means.h"
#include "noise/slope.h"

// If so many entries have no bar, they share a slow direction with the rest.
#define UNSETTLED_SHARE 0.25

enum { VECTORS = IKM_ERROR_VECTORS, STRIP = 64 };

typedef struct {
  double unit; // of about their size
  bool has_steps;
  union {
    ikm_batch_means means;
    double entries[IKM_FEW_UNKNOWNS][VECTORS];
  };
} error_vectors;

static ikm_missing_bars from_slope(const ikm_run *run,
                                   const ikm_noise_estimator *estimator,
                                   error_vectors *vectors) {
  const int n = (int)run->space.length;
  ikm_regression model;
  ikm_regression_open(run, &model, &estimator->batches,
                      estimator->estimate.data);
  ikm_slope slope;
  if (!model.data.has_entries ||
      !isfinite(ikm_regression_posterior(&model, &estimator->sizes)) ||
      !ikm_measure_slope(&model, &slope))
    return IKM_TOO_FEW_CALLS;
  double factors[IKM_FEW_UNKNOWNS];
  if (!ikm_error_factors(&slope, n, factors))
    return IKM_SLOW_DIRECTION;
  vectors->unit = model.data.units.unit;
  for (int k = 0; k < VECTORS; k++) {
    double vector[IKM_FEW_UNKNOWNS] = {0};
    if (k <= n)
      ikm_entries_of(&model.data, k < n ? slope.offsets[k] : slope.newton,
                     vector);
    for (int i = 0; i < n; i++)
      vectors->entries[i][k] = vector[i] * (k < n ? factors[k] : 1);
  }
  return IKM_BARS_GIVEN;
}

static ikm_missing_bars find_vectors(const ikm_run *run,
                                     const ikm_noise_estimator *estimator,
                                     error_vectors *vectors) {
  const ikm_batches *batches = &estimator->batches;
  if (batches->count == 0)
    return IKM_TOO_FEW_CALLS;
  const ikm_variance variance = ikm_variance_of(&run->space, batches);
  if (variance.pairs.count > 0 && !ikm_has_shown_noise(batches))
    return IKM_NO_NOISE_SEEN;
  vectors->has_steps = variance.has_steps;
  if (!variance.has_steps) {
    const ikm_missing_bars missing = ikm_has_few_unknowns(&run->space)
                                         ? from_slope(run, estimator, vectors)
                                         : IKM_TOO_FEW_CALLS;
    return missing != IKM_BARS_GIVEN && ikm_is_drifting(estimator)
               ? IKM_STILL_MOVING
               : missing;
  }
  const ikm_missing_bars missing =
      ikm_batch_means_of(run, estimator, &vectors->means);
  vectors->unit = vectors->means.unit;
  return missing;
}

// Writes entry i of each vector.
static void entries_of(const ikm_space *space, const error_vectors *vectors,
                       size_t i, double *entries) {
  if (vectors->has_steps)
    ikm_batch_mean_entries(space, &vectors->means, i, entries);
  else
    for (int k = 0; k < VECTORS; k++)
      entries[k] = vectors->entries[i][k];
}

// The dimension is Satterthwaite's: the square of the covariance's trace, over
// the trace of its square.
static ikm_bars sum_vectors(const ikm_space *space,
                            const error_vectors *vectors, double *errors,
                            double *covariance) {
  double rows[IKM_MAX_COVARIANCE][VECTORS];
  double strip[STRIP][VECTORS];
  double products[VECTORS][VECTORS] = {{0}};
  const size_t n = space->length;
  double unsettled = 0;
  for (size_t i = 0; i < n; i++) {
    double *row = rows[covariance ? i : 0];
    entries_of(space, vectors, i, row);
    errors[i] = ikm_norm(space->double_kernels, VECTORS, row);
    unsettled += !isfinite(errors[i]);
    for (size_t j = 0; covariance && j <= i; j++)
      covariance[i + n * j] = covariance[j + n * i] =
          ikm_inner(row, rows[j], VECTORS);
    const int filled = (int)(i % STRIP) + 1;
    for (int k = 0; k < VECTORS; k++)
      strip[filled - 1][k] = row[k] / vectors->unit;
    const ikm_matrix columns = ikm_matrix_of(*strip, VECTORS, filled);
    if (filled == STRIP || i == n - 1)
      ikm_product(ikm_matrix_of(*products, VECTORS, VECTORS), 1, 1, "NT",
                  columns, columns);
  }
  if (unsettled > 0)
    return (ikm_bars){IKM_SLOW_DIRECTION,
                      unsettled <= UNSETTLED_SHARE * (double)n};
  const double trace = pow(ikm_wide_norm(space, errors) / vectors->unit, 2);
  const double square = ikm_inner(*products, *products, VECTORS * VECTORS);
  return (ikm_bars){IKM_BARS_GIVEN, fmax(trace * trace / square, 1)};
}

ikm_bars ikm_error_bars(const ikm_run *run,
                        const ikm_noise_estimator *estimator, double *errors,
                        double *covariance) {
  error_vectors vectors;
  ikm_bars bars = {find_vectors(run, estimator, &vectors), 0};
  if (bars.missing == IKM_BARS_GIVEN)
    bars = sum_vectors(&run->space, &vectors, errors, covariance);
  const size_t n = bars.dimension == 0 ? run->space.length : 0;
  for (size_t i = 0; i < n; i++)
    errors[i] = NAN;
  for (size_t i = 0; covariance && i < n * n; i++)
    covariance[i] = NAN;
  return bars;
}
