// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/error_bars.h"
#include "noise/averaging.h"

#include <float.h>
#include <string.h>

#define NEWTON_TIME 1e7
// The squares of the residual over its error, and of the slope's error over the
// slope, beyond which a bar would be a guess. Among many directions, the
// untried ones add their prior to the second.
#define MOST_DRIFT 4.0
#define MOST_DOUBT 0.5
#define MOST_MEAN_DOUBT 2.0
// The fit has seen the noise that it is judged by, and has chosen the points.
#define OPTIMISM 1.1
// The first batches may still be on their way.
#define SETTLED_SHARE 0.85
// The steps must add up to so many of an entry's relaxation times. A random
// walk seldom looks as settled.
#define MIXING 13.0
// Where T bends, the steps' scatter shifts all the means alike.
#define BENT 1.15
// If so many entries have not settled, they share a direction with the rest.
#define UNSETTLED_SHARE 0.25

// One for each batch, the Newton step not taken, and a slow direction.
enum { NEWTON = IKM_MOST_BATCHES, SLOW, VECTORS, FEWEST_MEANS = 6 };

typedef struct {
  ikm_regression model; // about the estimate
  ikm_missing_bars missing;
  double noise;          // the variance of the residual there
  ikm_row drift;         // the weights of the batches in what is foreseen of it
  ikm_row c[NEWTON + 1]; // the sandwich: vector k is (F + mu D) c[k]
  ikm_row shares;        // batch means, if their steps add up to a `flow`
  double flow, factor;
  ikm_row slow; // that vector is D slow
} error_vectors;

// The square of the slope's error over the slope, along the vectors gain Z c,
// which are from residuals whose squares add up to `square`.
static double doubt_of(const ikm_regression *model, ikm_row *c, double gain,
                       double square) {

  const int count = model->gram.count;
  double untried = 0;
  for (int j = 0; j < count; j++) {
    ikm_row products;
    for (int i = 0; i < count; i++)
      products[i] = ikm_row_dot(model->dz[i], c[j], count);
    untried +=
        fmax(ikm_form(model->zz, c[j], count) -
                 model->slope * ikm_form(model->precision, products, count),
             0);
  }
  return gain * gain * model->slope * untried / fmax(square, DBL_MIN);
}

static void sandwich(error_vectors *vectors) {
  ikm_set_flow(&vectors->model);
  const ikm_regression *model = &vectors->model;
  const ikm_gram *gram = &model->gram;
  ikm_row *c = vectors->c;
  double noise = 0;
  for (int j = 0; j < gram->count; j++) {
    for (int i = 0; i < gram->count; i++)
      c[j][i] = sqrt(model->noise * gram->noises[j]) * model->precision[j][i];
    noise += ikm_form(model->zz, c[j], gram->count);
  }
  memcpy(c[NEWTON], model->weights, sizeof *c);
  const double gain = fabs(ikm_resolve(model, NEWTON_TIME, c, NEWTON + 1));
  const double doubt = doubt_of(model, c, gain, noise);
  const double freedom = ikm_noise_freedom(model);
  vectors->noise = ikm_centre_variance(model);
  if (!(freedom >= IKM_LEAST_FREEDOM))
    vectors->missing = IKM_TOO_FEW_CALLS;
  else if (!(doubt <=
             (gram->dimension <= IKM_SPANNED ? MOST_DOUBT : MOST_MEAN_DOUBT)))
    vectors->missing = IKM_SLOW_DIRECTION;
  const double factor =
      OPTIMISM * ikm_student(freedom) *
      sqrt(vectors->noise / fmax(fmin(freedom, noise), DBL_MIN));
  for (int k = 0; k <= NEWTON; k++)
    for (int i = 0; i < gram->count; i++)
      c[k][i] *= gain * (k < NEWTON ? factor : 1);
}

// False unless most of the recent samples are in batches with steps.
static bool batch_means(error_vectors *vectors, double kink) {
  const ikm_gram *gram = &vectors->model.gram;
  double with_steps = 0;
  double all = 0;
  double flow = 0;
  int means = 0;
  for (int j = gram->count - 1;
       j >= 0 && all < SETTLED_SHARE * gram->variance.samples; j--) {
    const ikm_batch *batch = &gram->batches->at[j];
    vectors->shares[j] = batch->flow > 0 ? batch->samples : 0;
    all += batch->samples;
    with_steps += vectors->shares[j];
    flow += batch->flow;
    means += batch->flow > 0;
  }
  if (means < FEWEST_MEANS || with_steps < all / 2)
    return false;
  const ikm_average average = ikm_tail_average(gram, kink);
  for (int j = 0; j < gram->count; j++)
    vectors->shares[j] /= with_steps;
  vectors->flow = flow;
  vectors->noise =
      average.noise + gram->variance.dimension * pow(kink * average.slack, 2);
  memcpy(vectors->drift, average.c, sizeof average.c);
  // The batches' scatter holds any correlation of the calls already.
  const double variance =
      average.noise / (gram->sigma * gram->sigma * gram->variance.inflation);
  vectors->factor =
      BENT * ikm_student(means - 2) * sqrt(variance * with_steps / (means - 2));
  if (average.drift > MOST_DRIFT * average.noise)
    vectors->missing = IKM_STILL_MOVING;
  return true;
}

// Among many directions, a slow one is lost in the scatter of the others. But
// x came in along it, at a residual that told how slow it is.
static void find_slow_direction(error_vectors *vectors) {
  const ikm_gram *gram = &vectors->model.gram;
  const double dimension = gram->variance.dimension;
  // Faster ones are no slower than those that make the scatter.
  double longest = 2;
  for (int j = 0; j < gram->count && gram->dimension > IKM_SPANNED; j++) {
    const double distance = sqrt(gram->dd[j][j]);
    const double noise = gram->sigma * gram->sigma * gram->noises[j];
    const double pull = -gram->df[j][j] / distance;
    const double time =
        distance / sqrt(fmax(gram->ff[j][j] - noise, pull * pull));
    if (!(pull > 2 * sqrt(noise / dimension) && time > longest))
      continue;
    longest = time;
    const double drift =
        ikm_row_dot(vectors->drift, gram->df[j], gram->count) / distance;
    memset(vectors->slow, 0, sizeof vectors->slow);
    vectors->slow[j] =
        time * sqrt(vectors->noise / dimension + drift * drift) / distance;
  }
}

static void batch_mean_entries(const error_vectors *vectors, const double *d,
                               const double *f, double *starts,
                               double *entries) {
  const int count = vectors->model.gram.count;
  const double *shares = vectors->shares;
  const double mean_start = ikm_row_dot(shares, starts, count);
  double size = DBL_MIN;
  for (int j = 0; j < count; j++)
    size = fmax(size, shares[j] * fabs(starts[j] - mean_start));
  for (int j = 0; j < count; j++)
    starts[j] = shares[j] * (starts[j] - mean_start) / size;
  const double memory = ikm_row_dot(starts, d, count);
  const double pull = -ikm_row_dot(starts, f, count);
  const double time = memory > 0 ? memory / pull : 0;
  const bool mixed = memory <= 0 || MIXING * memory <= vectors->flow * pull;
  const double mean =
      ikm_row_dot(shares, d, count) + time * ikm_row_dot(shares, f, count);
  for (int j = 0; j < count; j++)
    entries[j] =
        mixed ? vectors->factor * sqrt(shares[j]) * (d[j] + time * f[j] - mean)
              : NAN;
}

// Writes entry i of each vector.
static void entries_of(const ikm_space *space, const error_vectors *vectors,
                       const double *x, size_t i, double *entries) {
  const ikm_batches *batches = vectors->model.gram.batches;
  ikm_row d = {0};
  ikm_row f = {0};
  ikm_row z = {0};
  ikm_row starts = {0};
  for (int j = 0; j < batches->count; j++) {
    d[j] = ikm_part_of(space, batches, IKM_POINT, j)[i] - x[i];
    f[j] = ikm_part_of(space, batches, IKM_RESIDUAL, j)[i];
    z[j] = f[j] + vectors->model.mu * d[j];
    starts[j] = ikm_part_of(space, batches, IKM_END, j)[i] - x[i] -
                batches->at[j].flow * f[j];
  }
  for (int k = 0; k <= NEWTON; k++)
    entries[k] =
        vectors->flow > 0 ? 0 : ikm_row_dot(vectors->c[k], z, batches->count);
  if (vectors->flow > 0)
    batch_mean_entries(vectors, d, f, starts, entries);
  entries[SLOW] = ikm_row_dot(vectors->slow, d, batches->count);
}

// The dimension is Satterthwaite's: the square of the covariance's trace, over
// the trace of its square.
static ikm_bars sum_vectors(const ikm_space *space,
                            const error_vectors *vectors, const double *x,
                            double *errors, double *covariance) {
  double rows[IKM_MAX_COVARIANCE][VECTORS];
  double products[VECTORS][VECTORS] = {{0}};
  const double inverse = 1 / vectors->model.gram.unit;
  const size_t n = space->length;
  double unsettled = 0;
  for (size_t i = 0; i < n; i++) {
    double *row = rows[covariance ? i : 0];
    entries_of(space, vectors, x, i, row);
    errors[i] = ikm_norm(space->double_kernels, VECTORS, row);
    unsettled += !isfinite(errors[i]);
    for (int k = 0; k < VECTORS; k++)
      for (int l = 0; l < VECTORS; l++)
        products[k][l] += (row[k] * inverse) * (row[l] * inverse);
    for (size_t j = 0; covariance && j <= i; j++)
      covariance[i + n * j] = covariance[j + n * i] =
          ikm_row_dot(row, rows[j], VECTORS);
  }
  double square = 0;
  for (int k = 0; k < VECTORS; k++)
    square += ikm_row_dot(products[k], products[k], VECTORS);
  const double trace = pow(ikm_wide_norm(space, errors) * inverse, 2);
  if (unsettled > 0)
    return (ikm_bars){IKM_SLOW_DIRECTION,
                      unsettled <= UNSETTLED_SHARE * (double)n};
  return (ikm_bars){IKM_BARS_GIVEN, fmax(trace * trace / square, 1)};
}

ikm_bars ikm_error_bars(const ikm_run *run, const ikm_estimator *estimator,
                        double *errors, double *covariance) {
  error_vectors vectors = {.missing = IKM_BARS_GIVEN};
  ikm_bars bars = {IKM_TOO_FEW_CALLS, 0};
  if (estimator->batches.count > 0) {
    ikm_model_of(run, estimator, &vectors.model);
    if (!batch_means(&vectors, estimator->kink))
      sandwich(&vectors);
    find_slow_direction(&vectors);
    bars.missing = vectors.missing;
  }
  if (bars.missing == IKM_BARS_GIVEN)
    bars = sum_vectors(&run->space, &vectors, estimator->estimate.data, errors,
                       covariance);
  const size_t n = bars.dimension == 0 ? run->space.length : 0;
  for (size_t i = 0; i < n; i++)
    errors[i] = NAN;
  for (size_t i = 0; covariance && i < n * n; i++)
    covariance[i] = NAN;
  return bars;
}
