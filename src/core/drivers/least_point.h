// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a fixed point is the one at which iteration from x_1 would have
// stopped.
//
// If the first step moves all entries up, iteration on a monotone T rises to
// the least fixed point. Without a discount, as for the chance to reach a goal,
// there may be a continuum of others above it: a group of states that only pass
// their values around keeps any value that a guess has given it.
//
// So the entries are lowered a little. Those whose answers fall by less are
// held up by something, and are put back. This is repeated. If some entries are
// never put back, they are such a group, and the run must begin again with more
// care. All of this holds the other way round for iteration that moves down.

#ifndef IKM_LEAST_POINT_H
#define IKM_LEAST_POINT_H

#include "run/run.h"

typedef struct {
  int direction;    // of the first step; 0 if there is nothing to test
  bool overshot;    // some sample has had an entry that T moves the other way
  bool falls_short; // the last is not half as far from x_1 as the first answer
  ikm_vector first_answer, answer; // at x_1, and at the point under test
  ikm_vector third;                // query, while the second is under way
  double shift;                    // of the lowered entries
  int queries;
  bool confirms; // the first answer was so near that T has no noise to speak of
  size_t count;  // of those entries
  int64_t most_queries;
} ikm_least_point;

typedef enum {
  IKM_TEST_GOES_ON,
  IKM_IS_LEAST,
  IKM_IS_BEYOND
} ikm_least_verdict;

void ikm_least_point_reserve(ikm_space *space, ikm_least_point *test);
// For the first sample of a run, and for each later one.
void ikm_least_point_start(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *first);
void ikm_least_point_watch(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *sample);

// On a monotone T the fixed point lies beyond the first answer. A chain of warm
// starts saves the test where it plainly does not.
static inline bool ikm_least_point_is_due(const ikm_run *run,
                                          const ikm_least_point *test) {
  return test->direction != 0 && test->overshot &&
         !(run->presumed_exact && test->falls_short);
}

// Takes the sample at run->best, and writes the first query.
void ikm_least_point_begin(const ikm_run *run, ikm_least_point *test,
                           const ikm_sample *sample, void *next);
ikm_least_verdict ikm_least_point_step(const ikm_run *run,
                                       ikm_least_point *test,
                                       const ikm_sample *sample, void *next);

#endif
