// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/error_vectors.h"
#include "noise/averaging.h"
#include "noise/error_bars.h"
#include "noise/euler.h"

#include <float.h>
#include <math.h>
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
#define MIXING 15.0
// Where T bends, the steps' scatter shifts all the means alike.
#define BENT 1.3
enum { FEWEST_MEANS = 6 };

// The variance of B d, for the d = gain Z c.
static double slope_variance(const ikm_flow *flow, const double *c,
                             double gain) {
  const ikm_regression *model = flow->model;
  const int count = model->gram.count;
  ikm_row products;
  for (int i = 0; i < count; i++)
    products[i] = ikm_row_dot(flow->dz[i], c, count);
  return gain * gain * model->slope *
         fmax(ikm_flow_square(flow, c) -
                  model->slope * ikm_form(model->precision, products, count),
              0);
}

// The square of the slope's error over the slope, along the vectors gain Z c,
// which are from residuals whose squares add up to `square`. Where the batches
// span the space, one more Newton step singles out the slowest direction.
static double doubt_of(const ikm_flow *flow, ikm_row *c, double gain,
                       double square) {
  const int count = flow->model->gram.count;
  ikm_square along;
  memcpy(along, c, sizeof along);
  if (flow->model->gram.dimension <= IKM_SPANNED) {
    square = 0;
    for (int j = 0; j < count; j++)
      square += ikm_flow_square(flow, c[j]);
    ikm_flow_resolve(flow, NEWTON_TIME, along, count);
  }
  double variance = 0;
  for (int j = 0; j < count; j++)
    variance += slope_variance(flow, along[j], gain);
  return variance / fmax(square, DBL_MIN);
}

// The last vector is the Newton step that the estimate has not taken.
static void sandwich(ikm_error_vectors *vectors, const ikm_regression *model) {
  const int count = model->gram.count;
  ikm_flow flow;
  ikm_flow_of(&flow, model);
  ikm_row *c = vectors->c;
  double noise = 0;
  for (int j = 0; j < count; j++) {
    for (int i = 0; i < count; i++)
      c[j][i] =
          sqrt(model->noise * model->gram.noises[j]) * model->precision[j][i];
    noise += ikm_flow_square(&flow, c[j]);
  }
  memcpy(c[count], model->weights, sizeof *c);
  const double gain = fabs(ikm_flow_resolve(&flow, NEWTON_TIME, c, count + 1));
  const double doubt = doubt_of(&flow, c, gain, noise);
  const double freedom = ikm_noise_freedom(model);
  vectors->noise = ikm_centre_variance(model);
  if (!(freedom >= IKM_LEAST_FREEDOM))
    vectors->missing = IKM_TOO_FEW_CALLS;
  else if (ikm_flow_square(&flow, model->weights) > MOST_DRIFT * vectors->noise)
    vectors->missing = IKM_STILL_MOVING;
  else if (!(doubt <= (model->gram.dimension <= IKM_SPANNED ? MOST_DOUBT
                                                            : MOST_MEAN_DOUBT)))
    vectors->missing = IKM_SLOW_DIRECTION;
  const double variance =
      (vectors->noise + slope_variance(&flow, c[count], gain)) * (1 + doubt);
  const double factor = OPTIMISM * ikm_student(freedom) *
                        sqrt(variance / fmax(fmin(freedom, noise), DBL_MIN));
  for (int j = 0; j <= count; j++)
    for (int i = 0; i < count; i++)
      c[j][i] *= gain * (j < count ? factor : 1);
  vectors->count = count + 1;
  vectors->mu = model->mu;
}

// False unless most of the recent samples are in batches with steps.
static bool batch_means(ikm_error_vectors *vectors, const ikm_gram *gram,
                        double kink) {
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
  vectors->count = gram->count;
  vectors->flow = flow;
  vectors->noise = average.noise;
  vectors->bias = pow(kink * average.slack, 2);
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

void ikm_error_vectors_of(ikm_error_vectors *vectors,
                          const ikm_regression *model, double kink) {
  memset(vectors, 0, sizeof *vectors);
  if (!batch_means(vectors, &model->gram, kink))
    sandwich(vectors, model);
}

static void take_out_mean(const ikm_error_vectors *vectors, double *values) {
  const double mean = ikm_row_dot(vectors->shares, values, vectors->count);
  for (int j = 0; j < vectors->count; j++)
    values[j] -= mean;
}

static void batch_mean_entries(const ikm_error_vectors *vectors, double *d,
                               double *f, double *starts, double *entries) {
  const int count = vectors->count;
  take_out_mean(vectors, d);
  take_out_mean(vectors, f);
  take_out_mean(vectors, starts);
  double size = DBL_MIN;
  for (int j = 0; j < count; j++) {
    starts[j] *= vectors->shares[j];
    size = fmax(size, fabs(starts[j]));
  }
  for (int j = 0; j < count; j++)
    starts[j] /= size;
  const double memory = ikm_row_dot(starts, d, count);
  const double pull = -ikm_row_dot(starts, f, count);
  const double time = memory > 0 ? memory / pull : 0;
  const bool mixed = memory <= 0 || MIXING * memory <= vectors->flow * pull;
  for (int j = 0; j < count; j++)
    entries[j] = mixed ? vectors->factor * sqrt(vectors->shares[j]) *
                             (d[j] + time * f[j])
                       : NAN;
}

void ikm_error_entries(const ikm_space *space, const ikm_error_vectors *vectors,
                       const ikm_batches *batches, const double *x, size_t i,
                       double *entries) {
  ikm_row d = {0};
  ikm_row f = {0};
  for (int j = 0; j < batches->count; j++) {
    d[j] = ikm_point(space, batches, j)[i] - x[i];
    f[j] = ikm_residual(space, batches, j)[i];
  }
  ikm_row other = {0};
  for (int j = 0; j < batches->count; j++)
    other[j] = vectors->flow > 0 ? d[j] + ikm_lead(space, batches, j)[i] -
                                       batches->at[j].flow * f[j]
                                 : f[j] + vectors->mu * d[j];
  if (vectors->flow > 0)
    batch_mean_entries(vectors, d, f, other, entries);
  else
    for (int k = 0; k < vectors->count; k++)
      entries[k] = ikm_row_dot(vectors->c[k], other, batches->count);
}
