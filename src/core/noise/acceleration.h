// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// KM steps cross slow directions slowly. So while the estimate drifts under the
// longest steps, a batch starts at the extrapolation of averaging.h, whose time
// is kept like the radius of a trust region. On a straight way its steps also
// gather momentum.

#ifndef IKM_ACCELERATION_H
#define IKM_ACCELERATION_H

#include "noise/gram.h"

typedef struct {
  double time;
  bool on_trial;   // the last batch with steps began at an extrapolation
  double momentum; // the weight of the velocity in a step
} ikm_acceleration;

// Judges the last batch, on which `gram` is centred, and may move `iterate`.
void ikm_accelerate(const ikm_space *space, ikm_acceleration *acceleration,
                    const ikm_gram *gram, bool drifts, double *iterate);

#endif
