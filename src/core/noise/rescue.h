// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One epoch of the paper's iKM: the fall-back that gives a noisy run its rate.

#ifndef IKM_RESCUE_H
#define IKM_RESCUE_H

#include "run/run.h"
#include "theory/inertia.h"
#include "theory/schedule.h"

typedef struct {
  ikm_inertia inertia;
  ikm_softplus schedule;
  double k, next_beta;
} ikm_rescue;

// An epoch of `calls` calls, at least 1, from the point in `query`.
void ikm_rescue_begin(const ikm_space *space, ikm_rescue *rescue, double calls,
                      const void *query);
// Writes the next query, or after the last call the result. False if the sample
// is of no use.
bool ikm_rescue_step(const ikm_space *space, ikm_rescue *rescue,
                     const ikm_sample *sample, void *next);
bool ikm_rescue_is_over(const ikm_rescue *rescue);

#endif
