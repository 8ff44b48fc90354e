// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Hooks for the methods that run the paper's iteration. Their state begins with
// an ikm_inertia.

#ifndef IKM_INERTIAL_H
#define IKM_INERTIAL_H

#include "methods/method.h"
#include "theory/inertia.h"

void ikm_inertial_reserve(ikm_run *run);
void ikm_inertial_list_state(ikm_run *run, ikm_state *state);
void ikm_inertial_extrapolations(const ikm_run *run, const void *iterate,
                                 void *y, void *z);

// That of a run whose iterate lags behind its query, and otherwise NULL.
const ikm_inertia *ikm_lagging_inertia(const ikm_run *run);

extern const ikm_lag ikm_inertial_lag;

#endif
