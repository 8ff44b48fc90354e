// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The signs that a continuation is getting nowhere, and why.

#ifndef IKM_STALL_H
#define IKM_STALL_H

#include "accel/model.h"

#include <math.h>

typedef struct {
  double least_residual; // since the last departure
  double goal;           // the residual that is the next gain
  double peak;           // of the residual at departures
  int64_t last_gain;

  double reversals; // of g by steep secants, since the last gain
  bool has_reversed;
  bool flat; // the residual, or an entry of T x, has stayed put when x moved
} ikm_stall;

static inline ikm_stall ikm_no_stall(void) {
  return (ikm_stall){.least_residual = INFINITY, .goal = INFINITY};
}

// Tells whether the residual is now the least.
bool ikm_stall_record(const ikm_run *run, ikm_stall *stall, double residual,
                      bool departs);

// For each secant of an expansive T, once it has been judged.
void ikm_stall_watch(const ikm_run *run, ikm_stall *stall,
                     const ikm_model *model);

static inline int64_t ikm_stall_length(const ikm_run *run,
                                       const ikm_stall *stall) {
  return run->status.iteration - stall->last_gain;
}

#endif
