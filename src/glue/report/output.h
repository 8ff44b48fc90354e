// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Builds the struct `output` that ikm_solve and its relatives return.

#ifndef IKM_GLUE_OUTPUT_H
#define IKM_GLUE_OUTPUT_H

#include "glue/report/monitor.h"

namespace ikm {

// `x` is the result in the user's form.
octave_scalar_map final_output(const job &task, run &ended, monitor &watcher,
                               const octave_value &x,
                               const std::string &message);
octave_scalar_map output_so_far(const job &task, const run &solving,
                                const monitor &watcher, const octave_value &x,
                                const std::string &message);

} // namespace ikm

#endif
