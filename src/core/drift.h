// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Evidence that T has no fixed point: the iterates drift, and the residual does
// not fall.

#ifndef IKM_DRIFT_H
#define IKM_DRIFT_H

#include "method.h"

// Every fixed point p of a nonexpansive T has <g, x - p> >= |g|^2 / 2, where
// g = x - T x. Returns the distance from `origin` to that half-space, within
// which there is thus no fixed point. Negative when `origin` lies inside.
double ikm_empty_radius(const ikm_space *space, const ikm_sample *sample,
                        const void *origin);

// Whether the way from `origin` to the sample is mostly empty in that sense.
bool ikm_is_drifting(const ikm_space *space, const ikm_sample *sample,
                     const void *origin);

// The empty radius, in residuals, at which the search for a fixed point ends.
// Not far beyond it, rounding in x would swallow the residual.
double ikm_search_reach(const ikm_run *run);

// Follows a drift in leaps of growing length while the method waits, and so
// covers in tens of calls what would take the method for ever.
typedef struct {
  bool active;
  ikm_vector origin, waiting_query;
  bool waiting_query_is_speculative;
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
