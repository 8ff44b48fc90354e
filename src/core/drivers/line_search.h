// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// An expanding line search. It follows a drift in leaps of growing length, and
// so covers in tens of calls what would take a method for ever.

#ifndef IKM_LINE_SEARCH_H
#define IKM_LINE_SEARCH_H

#include "run/run.h"

typedef struct {
  ikm_vector origin;
  double residual; // of the drift
  double way;      // from the origin, before the last leap
  int64_t patience, steps_since_leap;
} ikm_line_search;

// These tell whether the search goes on; only then is `next` of any use.
bool ikm_line_search_begin(const ikm_run *run, ikm_line_search *search,
                           const ikm_sample *sample, const void *origin,
                           void *next);
bool ikm_line_search_step(const ikm_run *run, ikm_line_search *search,
                          const ikm_sample *sample, void *next);

#endif
