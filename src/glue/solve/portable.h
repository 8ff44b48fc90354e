// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What any release can read of a solver: named fields, secants and
// observations.

#ifndef IKM_GLUE_PORTABLE_H
#define IKM_GLUE_PORTABLE_H

#include "glue/solve/request.h"
#include "glue/value/layout.h"

namespace ikm {

void add_portable_part(octave_scalar_map &state, ikm_solver *solver,
                       const layout &vectors, const ikm_config &config);

// After ikm_start: sets the fields that the solver lists.
void restore_fields(caller who, ikm_solver *solver, const layout &vectors,
                    const inheritance &past, void *query);

// In place of ikm_start.
void recall_observations(caller who, ikm_solver *solver, const layout &vectors,
                         const inheritance &past, const void *x, void *query);

} // namespace ikm

#endif
