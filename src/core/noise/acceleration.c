// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// KM steps cross slow directions slowly. So while they are as long as they can
// be, a batch starts at the extrapolation of averaging.h, whose time is kept
// like the radius of a trust region. On a straight way its steps also gather
// momentum.

#include "noise/averaging.h"
#include "noise/design.h"

// Scatter at a bend can make a drift whose square is up to FAINT sigma^2. Such
// a drift counts only if that has fallen to FALL within LOOKBACK batches.
#define FAINT 0.25
#define FALL 0.55
enum { LOOKBACK = 5 };
// Cosines between the residual and the way. One that runs against the residual
// heads for a point that repels.
#define STRAIGHT 0.75
#define BACKWARDS (-0.3)
#define GROWTH 2.5 // of momentum, with each batch
#define DECAY 1.5
// Over the calls. More would outlast the batches that are left to mend it.
#define MOST_MOMENTUM 0.15

// By what is left of the residual of the step's own equation, f = d / time,
// which vanishes on a level slope too. False on a failure.
static bool judge(ikm_acceleration *acceleration, const ikm_gram *gram) {
  const int to = gram->count - 1;
  const int from = to - 1;
  const double time = acceleration->time + gram->batches->at[to].flow;
  const double left =
      gram->ff[to][to] +
      (2 * gram->df[from][to] + gram->dd[from][from] / time) / time;
  acceleration->time *= left < gram->ff[from][from] / 2 ? 3 : 0.5;
  return left <=
         gram->ff[from][from] + gram->sigma * gram->sigma * gram->noises[to];
}

// Of the last residual and D c.
static double cosine(const ikm_gram *gram, const double *c) {
  const int last = gram->count - 1;
  double product = 0;
  for (int j = 0; j < last; j++)
    product += c[j] * gram->df[j][last];
  return product / sqrt(ikm_form(gram->dd, c, last) * gram->ff[last][last]);
}

void ikm_accelerate(const ikm_space *space, ikm_acceleration *acceleration,
                    const ikm_gram *gram, bool at_limit, double *iterate) {
  const ikm_batches *batches = gram->batches;
  const int last = gram->count - 1;
  if (batches->at[last].flow == 0 || last == 0)
    return;
  if (acceleration->on_trial && !judge(acceleration, gram)) {
    *acceleration = (ikm_acceleration){.time = acceleration->time / 2};
    ikm_wide_copy(space, iterate, ikm_end_of(space, batches, last - 1));
    return;
  }
  const int old = last > LOOKBACK ? last - LOOKBACK : 0;
  const double square = gram->ff[last][last];
  const bool drifts = at_limit && (square > FAINT * gram->sigma * gram->sigma ||
                                   square < FALL * gram->ff[old][old]);
  ikm_row c = {0};
  c[last - 1] = -1;
  const double speed =
      (acceleration->momentum + 1) *
      (drifts && cosine(gram, c) > STRAIGHT ? GROWTH : 1 / DECAY);
  acceleration->momentum =
      fmin(fmax(speed - 1, 0), MOST_MOMENTUM * gram->variance.calls);
  acceleration->time = fmax(acceleration->time, batches->at[last].flow);
  ikm_extrapolation(gram, acceleration->time, c);
  acceleration->on_trial = drifts && cosine(gram, c) > BACKWARDS;
  if (acceleration->on_trial)
    ikm_batches_combine(space, batches, IKM_END,
                        ikm_last_part(space, batches, IKM_END), c, iterate);
}
