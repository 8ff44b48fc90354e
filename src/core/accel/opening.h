// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides whether a run should open with plain steps. On a triangular map, each
// plain step gives a few more entries their exact final value. Examples are
// transport, shortest paths and finite-horizon control. A guess would spoil
// those entries again, so "auto" makes none while entries keep settling.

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
