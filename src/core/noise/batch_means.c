// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/batch_means.h"
#include "noise/averaging.h"

#include <float.h>

// The square of the residual over its error, beyond which x has not settled.
#define MOST_DRIFT 4.0
// The first batches may still be on their way.
#define SETTLED_SHARE 0.85
// The steps must add up to so many of an entry's relaxation times. A random
// walk seldom looks as settled.
#define MIXING 13.0
// Every entry has settled if they add up to so many of the slowest direction's.
#define SLOWEST_MIXING 3.0

enum { FEWEST_MEANS = 5 };

// Sets the shares and the flow. Returns the samples of the chosen batches, and
// writes their number.
static double choose_batches(ikm_batch_means *means, const ikm_gram *gram,
                             int *chosen) {
  double samples = 0;
  double all = 0;
  for (int j = gram->count - 1;
       j >= 0 && all < SETTLED_SHARE * gram->variance.samples; j--) {
    const ikm_batch *batch = &gram->batches->at[j];
    means->shares[j] = batch->flow > 0 ? batch->samples : 0;
    all += batch->samples;
    samples += means->shares[j];
    means->flow += batch->flow;
    *chosen += batch->flow > 0;
  }
  for (int j = 0; j < gram->count; j++)
    means->shares[j] /= samples;
  return samples;
}

// The multiple of the slow direction's offset that is nearest to a - b.
static double slow_part(const ikm_space *space, const ikm_slow_direction *slow,
                        const double *a, const double *b) {
  const double *d = slow->offset.data;
  const double inverse = 1 / slow->width;
  double sum = 0;
  for (size_t i = 0; i < space->length; i++)
    sum += (d[i] * inverse) * ((a[i] - (b ? b[i] : 0)) * inverse);
  return sum;
}

ikm_missing_bars ikm_batch_means_of(const ikm_run *run,
                                    const ikm_noise_estimator *estimator,
                                    ikm_batch_means *means) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const ikm_slow_direction *slow = &estimator->slow;
  const double *x = estimator->estimate.data;
  ikm_gram gram;
  ikm_gram_of(run, &gram, batches, x);
  *means = (ikm_batch_means){.estimator = estimator, .unit = gram.unit};
  int chosen = 0;
  const double samples = choose_batches(means, &gram, &chosen);
  if (chosen < FEWEST_MEANS || !ikm_slow_direction_is_found(slow))
    return ikm_is_drifting(estimator) ? IKM_STILL_MOVING : IKM_TOO_FEW_CALLS;
  const ikm_average average = ikm_tail_average(&gram, estimator->kink);
  for (int j = 0; j < gram.count; j++) {
    const double residual =
        batches->step_unit *
        slow_part(space, slow, ikm_part_of(space, batches, IKM_RESIDUAL, j),
                  NULL);
    means->slow_residuals[j] = residual;
    means->slow_points[j] =
        slow_part(space, slow, ikm_part_of(space, batches, IKM_POINT, j), x);
    means->slow_starts[j] =
        slow_part(space, slow, ikm_end_of(space, batches, j), x) -
        batches->at[j].flow * residual;
  }
  // This is the end of Fieller's interval that leads furthest.
  const double rate = slow->rate - 2 * slow->error;
  const double slow_drift =
      ikm_inner(average.c, means->slow_residuals, gram.count) * slow->width /
      gram.unit;
  const bool pulls_back = rate > slow->error;
  if (average.drift - pulls_back * slow_drift * slow_drift >
      MOST_DRIFT * average.noise)
    return IKM_STILL_MOVING;
  if (!pulls_back)
    return IKM_SLOW_DIRECTION;
  means->slow_time = 1 / (slow->rate - slow->error);
  if (estimator->bend.size > 0)
    means->slow_bias = slow_part(space, slow, estimator->bend.bias.data, NULL);
  // The scatter already holds any correlation of the calls.
  const double variance =
      average.noise / (gram.sigma * gram.sigma * gram.variance.inflation);
  means->factor =
      ikm_student(chosen - 2) * sqrt(variance * samples / (chosen - 2));
  return IKM_BARS_GIVEN;
}

void ikm_batch_mean_entries(const ikm_space *space,
                            const ikm_batch_means *means, size_t i,
                            double *entries) {
  const ikm_noise_estimator *estimator = means->estimator;
  const ikm_batches *batches = &estimator->batches;
  const int count = batches->count;
  const double *shares = means->shares;
  const double x = ((const double *)estimator->estimate.data)[i];
  const double slow = ((const double *)estimator->slow.offset.data)[i];
  ikm_row d;
  ikm_row rest; // of the offset, without its slow part
  ikm_row f;
  ikm_row starts = {0};
  for (int j = 0; j < count; j++) {
    const double residual =
        batches->step_unit * ikm_part_of(space, batches, IKM_RESIDUAL, j)[i];
    const double offset = ikm_part_of(space, batches, IKM_POINT, j)[i] - x;
    d[j] = offset + slow * means->slow_residuals[j] * means->slow_time;
    rest[j] = offset - slow * means->slow_points[j];
    f[j] = residual - slow * means->slow_residuals[j];
    starts[j] = ikm_end_of(space, batches, j)[i] - x -
                batches->at[j].flow * residual - slow * means->slow_starts[j];
  }
  const double mean_start = ikm_inner(shares, starts, count);
  double size = DBL_MIN;
  for (int j = 0; j < count; j++)
    size = fmax(size, shares[j] * fabs(starts[j] - mean_start));
  double memory = 0;
  double pull = 0;
  for (int j = 0; j < count; j++) {
    const double start = shares[j] * (starts[j] - mean_start) / size;
    memory += start * rest[j];
    pull -= start * f[j];
  }
  double time = memory > 0 ? memory / pull : 0;
  const bool mixed = memory <= 0 || MIXING * memory <= means->flow * pull ||
                     SLOWEST_MIXING * means->slow_time <= means->flow;
  if (!(time >= 0 && time < means->slow_time))
    time = means->slow_time;
  // The regression finds the mean of the entry's relaxation times, but the
  // error grows with their root mean square. That is at most the geometric mean
  // with the slowest time.
  time =
      fmax(time, fmin(sqrt(fmax(time, 1) * means->slow_time), means->flow / 4));
  const double mean =
      ikm_inner(shares, d, count) + time * ikm_inner(shares, f, count);
  for (int j = 0; j < IKM_FEW_BATCHES; j++)
    entries[j] = j < count ? means->factor * sqrt(shares[j]) *
                                 (d[j] + time * f[j] - mean)
                           : 0;
  entries[IKM_NEWTON_VECTOR] = mixed ? mean : NAN;
  const ikm_bend *bend = &estimator->bend;
  const double bias = bend->size > 0 ? ((const double *)bend->bias.data)[i] : 0;
  entries[IKM_BIAS_VECTOR] =
      batches->step_unit * (fmax(time, 1) * (bias - slow * means->slow_bias) +
                            means->slow_time * slow * means->slow_bias);
}
