// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether a point whose residual passes is also accurate. A norm hides the
// small entries, and a slow map hides a large error behind a small residual.

#ifndef IKM_ACCURACY_H
#define IKM_ACCURACY_H

#include "run/run.h"

enum { IKM_DECADES = 8 };

typedef struct {
  bool by_entry; // every entry must have its digits

  ikm_landmark decade; // where the residual last fell tenfold
  // For the last such falls: the way gone, over the residual before it.
  double amplifications[IKM_DECADES];
  double modelled;    // the method's own figure, if asked since the last
  double unrest;      // of the entries over the last
  int64_t near_since; // the iteration from which the distance has met TolX

  double least_excess, least_residual;
  int64_t last_gain; // the iteration that set either
  bool wants_scales, has_scales;
} ikm_accuracy;

void ikm_accuracy_reserve(ikm_run *run, ikm_accuracy *accuracy, bool by_entry);
// Nothing seen so far says anything about the samples to come.
void ikm_accuracy_restart(ikm_accuracy *accuracy);
// For every new sample.
void ikm_accuracy_track(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, double tolerance);

// The factor by which the sample misses the accuracy asked for; at most 1 if it
// has it. A point below `zero` in every entry is taken to be the origin.
double ikm_accuracy_excess(ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample, double zero);

// Whether the best point has less accuracy than was asked for, and than
// rounding allows.
bool ikm_accuracy_is_lacking(const ikm_run *run, const ikm_accuracy *accuracy);

// Asks for scales if the residual has passed, but the entries have stalled.
void ikm_accuracy_unstick(const ikm_run *run, ikm_accuracy *accuracy,
                          const ikm_sample *sample);

#endif
