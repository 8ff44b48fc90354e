// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The ends of a run that makes K steps.

#include "glue/args/caller.h"
#include "glue/report/ending.h"

namespace ikm {

ending horizon_ending(const facts &run) { return common_ending(run); }

} // namespace ikm
