// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The functions that are shared by all methods which run the paper's iteration.
// The state of such a method must begin with an ikm_inertia.

#ifndef IKM_INERTIAL_H
#define IKM_INERTIAL_H

#include "methods/method.h"
#include "theory/inertia.h"

void ikm_inertial_reserve(ikm_run *run);
void ikm_inertial_list_state(ikm_run *run, ikm_state *state);
void ikm_inertial_extrapolations(const ikm_run *run, const void *iterate,
                                 void *y, void *z);

// Returns the run's ikm_inertia if its iterate lags behind its query, and
// otherwise NULL.
const ikm_inertia *ikm_lagging_inertia(const ikm_run *run);

extern const ikm_lag ikm_inertial_lag;

#endif
