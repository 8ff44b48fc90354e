// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The work of each oct-file.

#ifndef IKM_GLUE_ENTRIES_H
#define IKM_GLUE_ENTRIES_H

class octave_value_list;

namespace octave {
class interpreter;
}

namespace ikm {

using entry = octave_value_list(octave::interpreter &interpreter,
                                const octave_value_list &args, int outputs);

entry solve, resume, start, tell, schedule, bound, plan_horizon;

// What the package's Octave functions share with the oct-files.
entry serve;

} // namespace ikm

#endif
