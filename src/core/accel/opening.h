// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Triangular maps (transport, shortest paths, finite-horizon control) settle a
// few entries exactly with each plain step, and end exactly. Extrapolation
// would stir those entries up again, so "auto" waits while that goes on.

#ifndef IKM_OPENING_H
#define IKM_OPENING_H

#include "run/run.h"

typedef struct {
  bool over;
  double steps;
  double settled, first_settled, first_gain; // counts of entries
} ikm_opening;

// Tells whether the next step should be a plain one.
bool ikm_opening_goes_on(const ikm_space *space, ikm_opening *opening,
                         const ikm_sample *sample);

#endif
