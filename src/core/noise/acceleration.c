// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/acceleration.h"
#include "noise/averaging.h"

#include <math.h>

// The least square of a residual, over its noise, that counts as a signal. In
// few directions it takes more, or a rare event would set off a trial.
#define SIGNAL 1.3
// The most that an extrapolation may promise to leave of the residual's square.
#define PROMISE 0.56

// Momentum grows by this factor while the cosine between the residual and the
// steps is at least STRAIGHT, up to a share of the calls. Otherwise it decays.
#define GROWTH 2.5
#define STRAIGHT 0.85
#define MOST_MOMENTUM 0.15
#define DECAY 1.5
#define TOLERATED_RISE 1.2
// Momentum makes a rotation grow unless it builds up more slowly than the
// rotation dies out. So each failure quarters its intake, but for one at a
// PROVEN momentum, which was stable and has overshot.
#define INTAKE 0.3
#define PROVEN 9.0

static bool rests(ikm_backoff *backoff) {
  if (backoff->rest == 0)
    return false;
  backoff->rest--;
  return true;
}

bool ikm_abandon_trial(const ikm_space *space, ikm_acceleration *acceleration,
                       double *iterate) {
  if (acceleration->residual_limit == 0)
    return false;
  ikm_backoff *backoff = acceleration->momentum > 0
                             ? &acceleration->momenta
                             : &acceleration->extrapolations;
  backoff->rest = backoff->failures += acceleration->momentum < PROVEN;
  acceleration->momentum = acceleration->residual_limit = 0;
  ikm_wide_copy(space, iterate, acceleration->origin.data);
  return true;
}

// Each batch counts from where its steps ended.
static bool extrapolate(const ikm_space *space, ikm_acceleration *acceleration,
                        const ikm_gram *gram, double noise, double *iterate) {
  const ikm_batches *batches = gram->batches;
  const int last = gram->count - 1;
  // Where there is no slope, it fits the noise, and would end all momentum.
  if (rests(&acceleration->extrapolations) ||
      (acceleration->momentum > 0 && acceleration->extrapolations.failures > 1))
    return false;
  const ikm_average best = ikm_extrapolation(gram);
  if (!(best.drift + best.noise + noise < PROMISE * gram->ff[last][last]))
    return false;
  const double *point = ikm_point(space, batches, last);
  ikm_wide_copy(space, iterate, point);
  ikm_batches_combine(space, batches, batches->points, point, best.c, 1,
                      iterate);
  ikm_batches_combine(space, batches, batches->leads, NULL, best.c, 1, iterate);
  return true;
}

static bool goes_straight(const ikm_space *space, const ikm_batches *batches) {
  const double *residual = ikm_residual(space, batches, batches->count - 1);
  const double *lead = ikm_lead(space, batches, batches->count - 1);
  return ikm_wide_cosine(space, residual, ikm_wide_norm(space, residual), lead,
                         ikm_wide_norm(space, lead)) > STRAIGHT;
}

void ikm_accelerate(const ikm_space *space, ikm_acceleration *acceleration,
                    const ikm_gram *gram, bool at_limit, double *iterate) {
  const int last = gram->count - 1;
  const ikm_batch *batch = &gram->batches->at[last];
  if (batch->flow == 0)
    return;
  const double square = gram->ff[last][last];
  const double noise = gram->sigma * gram->sigma * gram->noises[last];
  // A rotation that grows cancels in the mean residual, but shows in the level.
  if ((gram->unit * sqrt(square) > acceleration->residual_limit ||
       batch->level > acceleration->level_limit) &&
      ikm_abandon_trial(space, acceleration, iterate))
    return;
  if (acceleration->residual_limit > 0 && acceleration->momentum == 0)
    acceleration->extrapolations.failures = 0;
  acceleration->residual_limit = 0;
  ikm_wide_copy(space, acceleration->origin.data, iterate);
  const bool signal =
      square > SIGNAL * noise * pow(1 + 2 / gram->variance.dimension, 2);
  const double limit = gram->unit * sqrt(square + noise);
  if (signal && extrapolate(space, acceleration, gram, noise, iterate)) {
    acceleration->momentum = 0;
    acceleration->residual_limit = limit;
    acceleration->level_limit = INFINITY;
    return;
  }
  if (acceleration->momentum == 0)
    ikm_wide_clear(space, acceleration->velocity.data);
  const bool grows = !rests(&acceleration->momenta) && signal && at_limit &&
                     goes_straight(space, gram->batches);
  const double speed =
      (acceleration->momentum + 1) * (grows ? GROWTH : 1 / DECAY);
  acceleration->momentum =
      fmin(fmax(speed - 1, 0), MOST_MOMENTUM * gram->variance.calls);
  if (acceleration->momentum > 0) {
    acceleration->residual_limit = TOLERATED_RISE * limit;
    acceleration->level_limit = TOLERATED_RISE * batch->level;
  }
}

void ikm_add_momentum(const ikm_space *space, ikm_acceleration *acceleration,
                      const double *residual, double step, double calls,
                      double *iterate) {
  const double momentum = acceleration->momentum;
  const double intake =
      fmax(ldexp(INTAKE, -2 * acceleration->momenta.failures), 1 / calls);
  double *velocity = acceleration->velocity.data;
  ikm_wide_mix(space, velocity, intake / (intake + momentum), residual);
  ikm_wide_combine(space, iterate, 1, iterate, step * momentum, velocity);
}
