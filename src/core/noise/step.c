// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/step.h"

#include <math.h>

// Below 1, so that rotations and reflections die out.
#define LONGEST 0.9
// Noise above this share of the first residual calls for a shorter first step.
#define LOUD 0.2
#define DRIFT_GAIN 1.5
// At a sharp bend, some more drift is a fair price for less scatter.
#define BENT_SHARE 0.65
// The most that a step changes by with each block. Steps of uneven length leave
// more drift in a mean, and a sudden rise can make them unstable.
#define STEEPEST 1.3
// The steps of a run should add up to this many times its slowness, and those
// of a window must add up to the second.
#define MIXING 20.0
#define LEAST_MIXING 5.0
// How a straight T's least step changes as the calls double.
#define TRUSTED_GROWTH 1.3
#define DOUBTED_GROWTH 0.6

enum { MOST_STEP_SUM = 100, UNSTABLE_DOUBLINGS = 4, MOST_CUTS = 10 };

void ikm_step_begin(ikm_step *step, double first_residual, double sigma) {
  const double signal = fmax(fmin(LOUD * first_residual / sigma, 1), LOUD);
  step->most = LONGEST;
  step->length = step->least = LONGEST * signal * signal;
}

// The step at which the way between the last two quarters of the run would be
// a mean residual of the size of its noise. It falls like 1 / calls once x has
// settled, and rises while x travels.
static double drift_length(const ikm_space *space, const ikm_ledger *ledger) {
  const double quarter = ikm_ledger_tally(ledger, 0, ledger->count).calls / 4;
  const int middle = ikm_ledger_reach(ledger, ledger->count, quarter);
  if (middle == 0)
    return ledger->entries[ledger->count - 1].relaxation;
  double *newer = ikm_column(space, ledger->work, 0);
  double *older = ikm_column(space, ledger->work, 1);
  const double calls =
      ikm_ledger_mean(space, ledger, ledger->points, middle, ledger->count,
                      newer) +
      ikm_ledger_mean(space, ledger, ledger->points,
                      ikm_ledger_reach(ledger, middle, quarter), middle, older);
  return DRIFT_GAIN * ikm_wide_distance(space, newer, older) /
         (ledger->window.sigma * sqrt(calls / 2));
}

void ikm_step_adapt(const ikm_space *space, ikm_step *step,
                    const ikm_ledger *ledger, double slowness, double calls) {
  const double mixing =
      fmin(MIXING * slowness, fmin(MOST_STEP_SUM, sqrt(2 * calls))) / calls;
  const double needed = fmin(STEEPEST * step->length,
                             (ikm_step_sees_sharp_bend(step) ? BENT_SHARE : 1) *
                                 fmax(drift_length(space, ledger), mixing));
  step->length = fmin(step->most,
                      fmax(needed, fmax(step->length / STEEPEST, step->least)));
}

bool ikm_step_mixes(const ikm_step *step, double calls, double slowness) {
  return step->length * calls >= LEAST_MIXING * slowness;
}

void ikm_step_note_shape(ikm_step *step, bool straight, bool near) {
  const double growth = near ? TRUSTED_GROWTH : DOUBTED_GROWTH;
  step->least = straight ? growth * step->length : 0;
}

bool ikm_step_sees_sharp_bend(const ikm_step *step) {
  return !step->gentle && step->least == 0;
}

void ikm_step_shorten(ikm_step *step) {
  step->length /= 2;
  step->least = fmin(step->least, step->length);
  step->most = fmax(step->length, step->most / 4);
}

// A nonexpansive T never lets KM's residual grow, and noise does not keep
// doubling it. A T that overshoots does, and shorter steps cure that.
void ikm_step_watch_growth(ikm_step *step, double residual, double sigma) {
  if (residual > 2 * step->record) {
    step->record = residual;
    step->doublings += !(residual <= 4 * sigma);
  } else if (residual < step->record / 2) {
    step->record = residual;
    step->doublings = 0;
  }
  if (step->doublings > UNSTABLE_DOUBLINGS) {
    step->doublings = 0;
    step->cuts++;
    ikm_step_shorten(step);
  }
}

void ikm_step_calm(ikm_step *step) {
  step->length = step->most = step->length / 4;
}

bool ikm_step_diverges(const ikm_step *step) { return step->cuts > MOST_CUTS; }
