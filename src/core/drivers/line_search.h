// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// An expanding line search. When the iterates keep moving one way, it follows
// them in leaps of growing length. In tens of calls it covers a distance that a
// method would never reach.

#ifndef IKM_LINE_SEARCH_H
#define IKM_LINE_SEARCH_H

#include "run/run.h"

typedef struct {
  ikm_vector origin;
  double residual; // the residual when the search began
  double way;      // the distance from the origin before the last leap
  int64_t patience, steps_since_leap;
} ikm_line_search;

// These tell whether the search goes on. Only then does `next` hold a query.
bool ikm_line_search_begin(const ikm_run *run, ikm_line_search *search,
                           const ikm_sample *sample, const void *origin,
                           void *next);
bool ikm_line_search_step(const ikm_run *run, ikm_line_search *search,
                          const ikm_sample *sample, void *next);

#endif
