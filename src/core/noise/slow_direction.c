// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/slow_direction.h"

// The steps have already weakened the fast parts of the first d, so few pairs
// are needed. They go on while the steps add up to fewer than SLOW relaxation
// times of the direction.
enum { FEWEST_PAIRS = 8, STEADY_PAIRS = 3, MOST_PAIRS = 30 };
#define SLOW 30.0
#define SHARE 0.2 // of a batch, until there are enough pairs
// The rate is steady if a pair finds it within this share.
#define STEADY 0.2
// While the rate and the steepness fall, a step on d keeps this share of the
// last step. That parts two slow directions about four times as fast.
#define MOMENTUM 0.6
// Above this rate, momentum would bring back the fast parts that a step
// removed.
#define GENTLE 0.25
// The width aims at a rate of CLEAR times its error, and at a change of the
// residual between SIGNAL and LOUDEST sigma. It is at most WIDEST sigma.
#define CLEAR 8.0
#define SIGNAL 12.0
#define LOUDEST 30.0
#define WIDEST 1e4

bool ikm_slow_direction_is_found(const ikm_slow_direction *slow) {
  return slow->pairs >= FEWEST_PAIRS &&
         (slow->steady >= STEADY_PAIRS || slow->pairs >= MOST_PAIRS);
}

// The first d is the way that the later half of the steps has gone.
static bool begin(ikm_space *space, ikm_slow_direction *slow,
                  const ikm_batches *batches, double sigma) {
  const int last = batches->count - 1;
  int first = last;
  while (first > 0 && batches->at[first - 1].flow > 0)
    first--;
  if (first == last || !(sigma > 0))
    return false;
  if (!slow->offset.data) {
    ikm_reserve_wide(space, &slow->offset, 1);
    ikm_reserve_wide(space, &slow->change, 1);
    ikm_reserve_wide(space, &slow->velocity, 1);
  }
  if (space->failed)
    return false;
  double *d = slow->offset.data;
  ikm_wide_combine(space, d, 1, ikm_last_part(space, batches, IKM_POINT), -1,
                   ikm_part_of(space, batches, IKM_POINT, (first + last) / 2));
  const double width = SIGNAL * sigma * batches->step_unit;
  if (!ikm_wide_scale(space, d, width / ikm_wide_norm(space, d)))
    return false;
  ikm_wide_clear(space, slow->velocity.data);
  slow->width = width;
  slow->widest = INFINITY;
  return true;
}

void ikm_plan_slow_round(ikm_space *space, ikm_slow_direction *slow,
                         const ikm_batches *batches,
                         const ikm_variance *variance, double calls) {
  double flow = 0;
  for (int j = variance->first; j < batches->count; j++)
    flow += batches->at[j].flow;
  if (slow->width == 0 && !begin(space, slow, batches, variance->sigma))
    return;
  if (!ikm_slow_direction_is_found(slow))
    slow->sides =
        2 * (int)fmin(ceil(SHARE * calls), IKM_LONGEST_SLOW_ROUND / 2.0);
  else
    slow->sides = (slow->rate - 2 * slow->error) * flow < SLOW ? 2 : 0;
}

// Takes the change of the residual into the rate. Returns the error of this one
// measurement. The noise may grow with the width, which the change across d
// shows.
static double measure_rate(const ikm_space *space, ikm_slow_direction *slow,
                           double change, double noise, double *momentum) {
  const double steepness = change / slow->width;
  const double cosine = ikm_wide_cosine(space, slow->change.data, change,
                                        slow->offset.data, slow->width);
  const double rate = -cosine * steepness;
  const double error =
      fmax(noise / slow->width, steepness * sqrt(fmax(1 - cosine * cosine, 0) /
                                                 (double)space->length));
  // At first a new measurement counts at least half, since d has improved.
  const double share = slow->pairs++ == 0
                           ? 1
                           : fmax(1 / (1 + pow(error / slow->error, 2)),
                                  fmin(0.5, 4 / slow->pairs));
  slow->steady =
      fabs(rate - slow->rate) < STEADY * slow->rate ? slow->steady + 1 : 0;
  *momentum =
      steepness < slow->steepness && rate < slow->rate && slow->rate < GENTLE
          ? MOMENTUM
          : 0;
  slow->steepness = steepness;
  slow->rate += share * (rate - slow->rate);
  slow->error = hypot((1 - share) * slow->error, share * error);
  return error;
}

// Takes a step on d after a pair, and returns the next width. `noise` includes
// the step unit.
static double step_offset(const ikm_space *space, ikm_slow_direction *slow,
                          double noise, double dimension, double step) {
  double *d = slow->offset.data;
  double *velocity = slow->velocity.data;
  const double change = ikm_wide_norm(space, slow->change.data);
  double momentum = 0;
  const double error =
      measure_rate(space, slow, change, noise / sqrt(2 * dimension), &momentum);
  ikm_wide_combine(space, velocity, momentum, velocity,
                   fmin(step / slow->width, IKM_LONGEST_STEP / change),
                   slow->change.data);
  ikm_wide_combine(space, d, 1, d, slow->width, velocity);
  ikm_wide_scale(space, velocity, slow->width / ikm_wide_norm(space, d));
  const double growth =
      fmin(fmax(CLEAR * error / fmax(slow->rate, 0), SIGNAL * noise / change),
           LOUDEST * noise / change);
  const double widest = fmin(slow->widest, WIDEST * noise);
  slow->widest *= 1.1;
  return fmin(slow->width * fmin(fmax(growth, 0.25), 4), widest);
}

void ikm_slow_tell(const ikm_space *space, ikm_slow_direction *slow,
                   const ikm_batches *batches, const ikm_sample *sample,
                   double noise, double dimension, double step) {
  double *y = slow->change.data;
  const double unit = batches->step_unit;
  if (!sample->answer) {
    slow->widest = slow->width /= 2;
    slow->sides = 0;
  } else if (slow->sides-- % 2 == 0) {
    ikm_wide_subtract(space, y, sample->answer, sample->point);
    return;
  } else {
    double *other = batches->spare.data;
    ikm_wide_subtract(space, other, sample->answer, sample->point);
    ikm_wide_combine(space, y, unit / 2, y, -unit / 2, other);
    slow->width = step_offset(space, slow, noise * unit, dimension, step);
  }
  double *d = slow->offset.data;
  if (!ikm_wide_scale(space, d, slow->width / ikm_wide_norm(space, d)) ||
      slow->width == 0)
    slow->width = slow->pairs = slow->sides = 0;
}
