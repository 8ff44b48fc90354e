// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_SCOUT_H
#define IKM_SCOUT_H

#include "drivers/pause.h"

// Follows a drift in leaps of growing length while the method waits, and so
// covers in tens of calls what would take the method for ever.
typedef struct {
  bool active;
  ikm_pause pause;
  ikm_vector origin;
  double residual; // of the drift
  int64_t patience, steps_since_leap;
} ikm_scout;

void ikm_scout_reserve(ikm_space *space, ikm_scout *scout);

// Takes the method's query from `next`, and puts a leap from `point` there.
void ikm_scout_depart(ikm_run *run, ikm_scout *scout, const ikm_sample *sample,
                      const void *origin, void *next);
void ikm_scout_step(ikm_run *run, ikm_scout *scout, const ikm_sample *sample,
                    void *next);
// Gives the method's query back.
void ikm_scout_return(ikm_run *run, ikm_scout *scout, void *next);

#endif
