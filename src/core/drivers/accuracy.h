// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides whether a point with a small residual is also accurate. It may not
// be, for two reasons. A norm hides the errors of the small entries, and on a
// slow map a small residual can hide a large error.

#ifndef IKM_ACCURACY_H
#define IKM_ACCURACY_H

#include "run/run.h"
#include "vector/scaling.h"

enum { IKM_DECADES = 8 };

typedef struct {
  bool by_entry;    // every entry must have its digits
  ikm_vector peaks; // the largest size that each entry has had

  // A peak is at most this or the largest entry, in the scales of the run. A
  // start or a detour far above the answer must not make its entries count as
  // zero.
  double least_ceiling;

  int64_t samples;     // since the last restart
  ikm_landmark decade; // where the residual last fell tenfold
  // For each of the last such falls, this is the distance that x moved, divided
  // by the fall of the residual. It is called the amplification.
  double amplifications[IKM_DECADES];
  // The method's own amplification, if it was asked since the last fall.
  double modelled;
  double unrest;      // how much the entries moved during the last fall
  int64_t near_since; // the iteration from which the distance has met TolX

  double least_excess, least_residual;
  int64_t last_gain; // the iteration that last lowered one of those two
  double error;      // of the sample with the least residual, as estimated
  // Only entries below the rounding of the largest lack their digits.
  bool doubts_small_entries;
  bool would_do; // the last sample is accurate enough for a coarse T
  bool coarse;   // T has been found to round its answers by about the residual
} ikm_accuracy;

void ikm_accuracy_reserve(ikm_run *run, ikm_accuracy *accuracy, bool by_entry);
// At the first sample of a run.
void ikm_accuracy_begin(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample);
// Call this when the samples so far say nothing about those to come.
void ikm_accuracy_restart(ikm_accuracy *accuracy);
// For every new sample. Tells whether the residual has fallen by another
// decade.
bool ikm_accuracy_track(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, double tolerance);

// Both return a relative error in the norm of x. The first is what a run aims
// for by default. The second is what it accepts if T allows no better.
double ikm_allowed_error(const ikm_run *run);
double ikm_tolerable_error(const ikm_run *run);
// What each entry of the sample must meet, if x may be off by so many
// residuals.
ikm_agreement ikm_entry_agreement(const ikm_run *run,
                                  const ikm_accuracy *accuracy,
                                  double amplification);
// The share of a size below which an entry counts as zero beside it.
double ikm_zero_share(const ikm_run *run);
// The size, in the scales of the run, up to which the rounding of the largest
// entry may cost an entry its digits.
double ikm_small_entry(const ikm_run *run, const ikm_sample *sample);
// The least amplification that is ever assumed.
double ikm_least_amplification(const ikm_run *run);

// Returns the factor by which the sample misses the accuracy that was asked
// for. It is at most 1 if the sample is accurate enough.
double ikm_accuracy_excess(ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample);

// Whether the best point has less accuracy than was asked for, and than
// rounding allows.
bool ikm_accuracy_is_lacking(const ikm_run *run, const ikm_accuracy *accuracy);

#endif
