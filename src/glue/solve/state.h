// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// output.state: a run as plain data. doc/architecture.md describes the format.

#ifndef IKM_GLUE_STATE_H
#define IKM_GLUE_STATE_H

#include "glue/solve/run.h"

namespace ikm {

// What stands in the stored options for a handle, which is no plain data.
constexpr const char *stored_handle = "@";

// `x` is the run's result, in the user's form.
octave_scalar_map write_state(const job &task, const run &ended,
                              const octave_value &x);

// The state in `output`, once it is known to be ours and whole.
octave_scalar_map read_state(caller who, const octave_value &output);

// Sets the fields that the solver lists, and lets it write the next query.
void restore_solver(caller who, ikm_solver *solver, const layout &vectors,
                    const inheritance &past, void *query);

} // namespace ikm

#endif
