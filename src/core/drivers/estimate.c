// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/estimate.h"
#include "methods/inertial.h"

#include <math.h>

static double square(double value) { return value * value; }

ikm_estimator ikm_estimator_make(void) {
  return (ikm_estimator){.start_share = 1, .first_noise = NAN, .value = NAN};
}

bool ikm_stands_out(double sample, double noise) { return sample > 4 * noise; }

static double without_noise(double sample, double noise) {
  return sample * sqrt(1 - square(noise / sample));
}

// `mean` is the norm of a mean of samples, and `noise` that of their noise. If
// the queries stood still, the mean holds that noise besides the residual. If
// they followed each answer, they cancelled it and so took it in: the residual
// holds it besides the mean. `following` runs from 0 to 1 between those. As
// iKM's queries come to a stand, they have taken in a quarter of the square.
static double from_mean(double mean, double noise, double following,
                        ikm_reading reading) {
  if (!reading.reliable)
    return ikm_stands_out(mean, noise) ? mean : NAN;
  const double scale = hypot(mean, noise);
  if (scale == 0)
    return 0;
  const double variance = square(noise / scale);
  const double excess =
      fmax(square(mean / scale) + (2 * following - 1.25) * variance, 0);
  // An excess that chance could have made counts only in part.
  return scale * sqrt(variance / 4 + square(excess) / (excess + variance));
}

// x_k is a weighted mean of x_1 and the queries, so its residual is about that
// of the first sample and the momentum.
static double from_momentum(const ikm_estimator *estimator, const ikm_run *run,
                            const ikm_inertia *inertia,
                            const ikm_sample *sample, ikm_reading reading) {
  const ikm_coefficients c = inertia->current;
  const ikm_norms lead = ikm_measure(run->space.kernels, run->space.length,
                                     sample->point, inertia->lagged.data);
  const double gain = c.lambda * (1 + c.beta);
  if (gain * sample->residual < run->space.kernels->epsilon * lead.size / 2)
    return NAN; // rounding drops what the answers add to the momentum
  const double count = square(estimator->weights) / estimator->squares;
  const double queries = from_mean(
      lead.distance / (1 + c.beta) / estimator->weights,
      reading.noise / sqrt(count), 1 / (1 + 1 / (gain * count)), reading);

  const double share = estimator->start_share;
  const double first = run->status.first_residual;
  const double noise = estimator->first_noise;
  if (first > 1.1 * noise)
    return share * without_noise(first, noise) + (1 - share) * queries;
  return share * noise / 2 <= queries ? queries : NAN;
}

// Steps of gain s leave about s / 4 of the variance in the residual. That
// stands in for a correlation too faint to see, unless far more could hide.
static double from_correlation(ikm_reading reading) {
  if (!reading.reliable)
    return NAN;
  const double usual = reading.noise * sqrt(fmin(reading.gain, 1)) / 2;
  if (reading.signal < 1.5 * reading.blur && usual < reading.blur / 1.5)
    return NAN;
  return fmax(reading.signal, usual / 1.5);
}

void ikm_estimator_update(ikm_estimator *estimator, const ikm_run *run,
                          const ikm_sample *sample, ikm_reading reading) {
  if (isnan(estimator->first_noise))
    estimator->first_noise = reading.noise;
  const ikm_inertia *inertia = ikm_lagging_inertia(run);
  if (reading.sigma == 0)
    estimator->value = NAN;
  else if (inertia && inertia->current.beta >= 2)
    estimator->value = from_momentum(estimator, run, inertia, sample, reading);
  else if (ikm_stands_out(sample->residual, reading.noise))
    estimator->value = without_noise(sample->residual, reading.noise);
  else
    estimator->value = from_correlation(reading);
}

// KM's lambda_k, and 0 for any other method.
static double relaxation(const ikm_run *run) {
  const ikm_method *method = run->config.method;
  if (method->lag || !method->coefficients)
    return 0;
  const ikm_coefficients c =
      method->coefficients(&run->config, run->status.iteration);
  return c.alpha == 0 && c.beta == 0 ? c.lambda : 0;
}

void ikm_estimator_average(ikm_estimator *estimator, const ikm_run *run,
                           const void *iterate) {
  const double lambda = relaxation(run);
  if (lambda > 0 && estimator->travel == 0)
    estimator->mark = ikm_sketch_of(&run->space, iterate, NULL, 1, 0);
  estimator->travel += lambda;
}

// KM moves by lambda times each sampled residual, so its whole move gives their
// mean. That is the residual at the mean iterate as far as T is linear.
static double from_travel(const ikm_estimator *estimator, const ikm_run *run,
                          const void *last_iterate, ikm_reading reading) {
  if (estimator->travel == 0)
    return NAN;
  const ikm_sketch end = ikm_sketch_of(&run->space, last_iterate, NULL, 1, 0);
  const double move = sqrt(ikm_sketch_square(&end, -1, &estimator->mark));
  const double count = (double)run->config.horizon / 2;
  return from_mean(move / estimator->travel, reading.noise / sqrt(count),
                   1 / (1 + 1 / estimator->travel), reading);
}

double ikm_estimate_result(const ikm_estimator *estimator, const ikm_run *run,
                           double sample, double before,
                           const void *last_iterate, ikm_reading reading) {
  // The last call is a single one, also in a run with batches. It may be an
  // outlier, unless the one before stands out as well.
  const double noise = fmax(reading.sigma, reading.noise);
  if (ikm_stands_out(sample, noise) && ikm_stands_out(before, reading.noise))
    return without_noise(sample, noise);
  return last_iterate ? from_travel(estimator, run, last_iterate, reading)
                      : estimator->value;
}

void ikm_estimator_list_state(ikm_estimator *estimator, ikm_state *state) {
  ikm_list_number(state, "weights", &estimator->weights);
  ikm_list_number(state, "weight_squares", &estimator->squares);
  ikm_list_number(state, "start_share", &estimator->start_share);
  ikm_list_number(state, "first_noise", &estimator->first_noise);
  ikm_list_number(state, "estimate", &estimator->value);
  ikm_list_number(state, "travel", &estimator->travel);
  if (estimator->travel > 0)
    ikm_list_numbers(state, "mark", estimator->mark.numbers,
                     IKM_SKETCH_NUMBERS);
}
