// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A run may be resumed with a T that has changed. The first new calls are
// therefore compared with what the old ones foresee, and if they contradict
// that, the old ones are dropped.

#ifndef IKM_CHANGE_H
#define IKM_CHANGE_H

#include "noise/estimator.h"

typedef struct {
  // The samples that counted at the resumption, or 0 once the test is over.
  double samples;
  double residual; // the bound on the estimate's residual at that time
} ikm_change;

// Marks the batches so far as old.
void ikm_expect_change(ikm_change *change, ikm_noise_estimator *estimator);
// Tests the closed batches. If it drops the old ones, it sets
// status.contradicted and returns true.
bool ikm_look_for_change(ikm_run *run, ikm_change *change,
                         ikm_noise_estimator *estimator);

#endif
