// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_LINE_SEARCH_H
#define IKM_LINE_SEARCH_H

#include "drivers/pause.h"

// An expanding line search. It follows a drift in leaps of growing length while
// the method waits, and so covers in tens of calls what would take the method
// for ever.
typedef struct {
  bool active;
  ikm_pause pause;
  ikm_vector origin;
  double residual; // of the drift
  double way;      // from the origin, before the last leap
  int64_t patience, steps_since_leap;
} ikm_line_search;

void ikm_line_search_reserve(ikm_space *space, ikm_line_search *line_search);

// Takes the method's query from `next`, and puts a leap from `point` there.
void ikm_line_search_depart(ikm_run *run, ikm_line_search *line_search,
                            const ikm_sample *sample, const void *origin,
                            void *next);
void ikm_line_search_step(ikm_run *run, ikm_line_search *line_search,
                          const ikm_sample *sample, void *next);
// Gives the method's query back.
void ikm_line_search_return(ikm_run *run, ikm_line_search *line_search,
                            void *next);

#endif
