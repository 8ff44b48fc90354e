// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Ties between the processes of a parallel run, so that none computes on when
// its results are no longer wanted. Each does nothing where the system lacks
// it.

#ifndef IKM_GLUE_LIFELINE_H
#define IKM_GLUE_LIFELINE_H

#include <octave/ov.h>

namespace ikm {

// Calls `function` for one value, and lets Ctrl-C stop it. The package parallel
// waits for results with that signal blocked, and takes it for a failure.
octave_value call_interruptibly(const octave_value &function);

// Kills this process when its parent ends.
void end_with_parent();

// As end_with_parent, but this process also leads a new process group, which
// ends with it. The programs that it starts then do not outlive the run.
void lead_group();

// Whether the process `id` is anything but a living child of this one. It is
// not reaped, so its id cannot pass to another process.
bool has_ended(int id);

// Kills the group that the child `id` leads or led, unless it has been reaped.
void end_group(int id);

// A write to a worker that has ended leaves a signal waiting, which Octave
// would report at some later call of system. This discards it.
void forget_broken_pipe();

// In the session of a cluster's server: starts a process that kills the session
// when its client hangs up, and returns the id of that process, or 0.
int end_with_client();

} // namespace ikm

#endif
