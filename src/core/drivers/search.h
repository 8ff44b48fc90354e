// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The search for a point with a small residual, for an exact T. It measures
// each sample, confirms those that pass, and keeps the best one. The loop that
// calls it is in tolerance.c.

#ifndef IKM_SEARCH_H
#define IKM_SEARCH_H

#include "drivers/driver.h"
#include "drivers/least_point.h"
#include "drivers/perturbation.h"
#include "drivers/progress.h"
#include "drivers/repeats.h"

// The state of such a driver begins with this.
typedef struct {
  ikm_progress progress;
  ikm_repeats repeats;
  ikm_accuracy accuracy;
  ikm_perturbation perturbation;
  ikm_least_point least_point;
  bool scaled_by_size; // each entry has its own size as its scale
  bool excused; // before that, T was rough in the large entries, and x as good
                // as it allows
  bool goes_back; // to x_1, with the entries that have settled
  bool has_gone_back;
  bool begun; // it has had a sample
  // The scales have changed, and the method has not been told yet.
  bool rescaled;
  double excess; // the error of the query, over the one allowed
} ikm_search;

void ikm_search_reserve(ikm_run *run, ikm_search *search);

// Measures a sample in the scales of the run. Returns IKM_RUNNING, or the
// reason why the sample cannot be used. With `look`, T is called again at a new
// point even if it fails the tolerance.
ikm_outcome ikm_search_take(ikm_run *run, ikm_search *search,
                            ikm_sample *sample, bool look);
// The same sample with the norms that the method expects, which have no scales.
ikm_sample ikm_search_unscaled(const ikm_run *run, const ikm_sample *sample);
// Begins the search again at x_1, in place of the method's step.
void ikm_search_go_back(ikm_run *run, ikm_search *search, void *next);
// Whether a sample that passes is to be tested before it is confirmed.
bool ikm_search_tests_least(const ikm_run *run, const ikm_search *search);
// Whether the next query is to be a perturbation of the last sample.
bool ikm_search_perturbs(const ikm_search *search);
// Call this when the repeated calls at a point are over. It tells whether the
// run has converged.
bool ikm_search_record(ikm_run *run, ikm_search *search,
                       const ikm_sample *sample);

// Handles a sample that cannot be used. Returns IKM_ASK_NEXT if another query
// takes its place.
ikm_request ikm_search_refuse(ikm_run *run, ikm_search *search,
                              const ikm_sample *sample, ikm_outcome reason,
                              void *next);

// Whether the noisy driver would take the run over.
bool ikm_heeds_noise(const ikm_run *run);
// IKM_STOPPED, IKM_OUT_OF_BUDGET or IKM_RUNNING.
ikm_outcome ikm_search_limit(const ikm_run *run);
// Whether a stall may count as convergence.
bool ikm_search_excuses_stall(const ikm_run *run, const ikm_search *search,
                              bool at_rounding_level);
// Why the run ends when the method has nothing more to try.
ikm_outcome ikm_search_exhaustion(const ikm_run *run, const ikm_search *search);
// Ends the run, as a rule at the best point.
ikm_request ikm_search_end(ikm_run *run, const ikm_search *search,
                           ikm_outcome outcome, void *next);

// These two serve as hooks of ikm_driver.
void ikm_search_result(const ikm_run *run, const void *query, void *result);
void ikm_search_list_state(ikm_run *run, ikm_state *state);

#endif
