// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// output.state: a run as plain data. doc/architecture.md describes the format.

#ifndef IKM_GLUE_STATE_H
#define IKM_GLUE_STATE_H

#include "glue/solve/run.h"

namespace ikm {

constexpr const char *state_format = "ikm state";
constexpr double state_version = 3;

// What stands in the stored options for a handle, which is no plain data.
constexpr const char *stored_handle = "@";

// `x` is the run's result, in the user's form.
octave_scalar_map write_state(const job &task, const run &ended,
                              const octave_value &x);

// Whether `saved` is an output, a state, or a run of ikm_start; and as an
// output.
bool holds_state(const octave_value &saved);
octave_scalar_map find_output(caller who, const octave_value &saved);

// Its state in the current version, once that is known to be whole.
octave_scalar_map read_state(caller who, const octave_scalar_map &output);
void upgrade_version_1(octave_scalar_map &state);
void upgrade_version_2(octave_scalar_map &state);

// Without a driver if the state has none that this build can use.
exact_state read_exact(caller who, const octave_scalar_map &state);
position read_position(const octave_scalar_map &part);
ikm_effort read_effort(const octave_value &numbers);
octave_value effort_value(ikm_effort effort);

[[noreturn]] void reject_damaged(caller who, const std::string &evidence);

} // namespace ikm

#endif
