// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/pull.h"

#include <math.h>

#define DRIFT_GAIN 2.0
#define MOST_CANCELLED 0.5 // of the drift, by one block

void ikm_pull_stop(ikm_pull *pull) { pull->gain = pull->rate = 0; }

// The block's mean residual settles at -gain times the drift.
void ikm_pull_against_drift(const ikm_space *space, ikm_pull *pull,
                            const ikm_ledger *ledger, double length) {
  ikm_window_mean(space, ledger, ledger->residuals, pull->mean.data);
  pull->gain = fmin(DRIFT_GAIN, MOST_CANCELLED * ledger->window.calls / length);
  pull->rate = 0;
}

void ikm_pull_onwards(const ikm_space *space, ikm_pull *pull, double gain,
                      double intake) {
  if (pull->rate == 0)
    ikm_wide_clear(space, pull->mean.data);
  pull->gain = gain;
  pull->rate = intake / (intake + gain);
}

void ikm_pull_apply(const ikm_space *space, ikm_pull *pull, const double *g,
                    double step, double *iterate) {
  if (pull->rate > 0)
    ikm_wide_mix(space, pull->mean.data, pull->rate, g);
  if (pull->gain > 0)
    ikm_wide_combine(space, iterate, 1, iterate, -step * pull->gain,
                     pull->mean.data);
}
