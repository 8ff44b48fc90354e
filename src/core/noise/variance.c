// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What repeated calls say of the noise: its size, its number of directions, and
// the correlation of successive calls.

#include "noise/batches.h"

// The level has fallen if each of LOUD_BATCHES in a row was LOUDER than at
// least QUIET_BATCHES after them. Noise that dies out does that, and rare
// events do not, which to forget would bias the answer.
#define LOUDER 2.0
enum { LOUD_BATCHES = 6, QUIET_BATCHES = 3 };

// What an autoregression multiplies the variance of a mean of so many calls by.
static double inflation(double correlation, double calls) {
  const double rest = 1 - correlation;
  return 1 + 2 * correlation / rest *
                 (1 - (1 - pow(correlation, calls)) / (calls * rest));
}

static double dimension_of(const ikm_space *space, ikm_pairs pairs) {
  const double relative_variance =
      (pairs.count * pairs.concentration - 1) * pairs.count / (pairs.count - 1);
  return pairs.count < IKM_FEWEST_PAIRS || pairs.norm == 0
             ? 1
             : fmin(fmax(2 / relative_variance, 1), (double)space->length);
}

// Von Neumann's ratio, solved for the coefficient of an autoregression. One
// that chance could give counts as none.
static double correlation_of(const ikm_space *space, const ikm_serial *serial) {
  const double ratio = pow(serial->deviation / serial->pairs.norm, 2);
  const double chance =
      3 / sqrt(serial->pairs.count * dimension_of(space, serial->pairs));
  if (!(ratio > 1 + chance))
    return 0;
  const double m = serial->length;
  double low = 0;
  double high = 1 - 1 / serial->pairs.count;
  for (int i = 0; i < 16; i++) {
    const double middle = (low + high) / 2;
    const double expected =
        (m - inflation(middle, m)) / ((m - 1) * (1 - middle));
    *(expected < ratio ? &low : &high) = middle;
  }
  return low;
}

static bool were_louder(const ikm_batches *batches, int end, double level) {
  int loud = 0;
  for (int j = end - 1; j >= 0 && loud < LOUD_BATCHES; j--) {
    if (!(batches->at[j].level > LOUDER * level))
      return false;
    loud += !batches->at[j].is_probe;
  }
  return true;
}

ikm_variance ikm_variance_of(const ikm_space *space,
                             const ikm_batches *batches) {
  ikm_variance variance = {.first = batches->count};
  double level = 0;
  do {
    const ikm_batch *batch = &batches->at[--variance.first];
    variance.calls += batch->calls;
    variance.samples += batch->samples;
    variance.has_steps |= batch->flow > 0;
    const double share = batch->calls / variance.calls;
    level = hypot(sqrt(1 - share) * level, sqrt(share) * batch->level);
    ikm_pairs_pool(&variance.pairs, batch->pairs);
  } while (variance.first > 0 &&
           !(variance.first + QUIET_BATCHES <= batches->count &&
             variance.calls >= batches->at[variance.first - 1].calls &&
             were_louder(batches, variance.first, level)));
  for (int j = variance.first - 1;
       j >= 0 && variance.pairs.count < IKM_FEWEST_PAIRS; j--)
    ikm_pairs_pool(&variance.pairs, batches->at[j].pairs);
  const double correlation = correlation_of(space, &batches->serial);
  // Neighbouring batches are correlated too, so the run's length counts.
  variance.inflation = inflation(correlation, variance.calls);
  variance.sigma =
      variance.pairs.norm / sqrt(variance.pairs.count * (1 - correlation));
  // Answers that agree exactly, as counts often do, say little about the noise.
  // The level stands in for it, unless a few far batches dominate that.
  if (variance.sigma == 0)
    variance.sigma =
        fmax(fmin(level, 4 * batches->at[batches->count - 1].level) *
                 sqrt(variance.samples / variance.calls),
             batches->last_jump / sqrt(variance.calls));
  variance.dimension = dimension_of(space, variance.pairs);
  return variance;
}

// This is Wilson and Hilferty's approximation to the chi-squared quantile.
double ikm_noise_quantile(double dimension, double deviations) {
  const double variance = 2 / (9 * dimension);
  return pow(1 - variance + deviations * sqrt(variance), 1.5);
}

double ikm_noise_deviations(double dimension, double ratio) {
  const double variance = 2 / (9 * dimension);
  return (cbrt(ratio * ratio) - 1 + variance) / sqrt(variance);
}

double ikm_student(double freedom) {
  return 1 + 1.2 / freedom + 3 / (freedom * freedom);
}
