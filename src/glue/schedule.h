// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The work of ikm_schedule.

#ifndef IKM_GLUE_SCHEDULE_H
#define IKM_GLUE_SCHEDULE_H

#include <octave/oct-map.h>

namespace octave {
class interpreter;
}

namespace ikm {

octave_scalar_map make_schedule(octave::interpreter &interpreter,
                                const octave_value_list &args, int outputs);

} // namespace ikm

#endif
