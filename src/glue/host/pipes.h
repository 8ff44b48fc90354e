// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Worker processes, and Octave values sent to and from them. A link is the row
// [process, pipe to write to, pipe to read from]. The pipes are not among
// Octave's open files, so that `fclose all` in the user's code leaves them.

#ifndef IKM_GLUE_PIPES_H
#define IKM_GLUE_PIPES_H

#include <octave/ov.h>

namespace ikm {

// `command` is a cell with the program and its arguments.
RowVector start_worker(const octave_value &command);
void stop_worker(const RowVector &link);
// In a worker: the link to its session.
RowVector become_worker();

// If the other end has gone, the next receive_value tells of that.
void send_value(const RowVector &link, const octave_value &value);
// Waits on the rows of `links`, and returns {row, value}. The row is 0 if
// nothing came in time, and the value is [] if the other end has gone.
Cell receive_value(const Matrix &links, double seconds);

// Calls `function` for one value, and lets Ctrl-C and other signals wait until
// it has ended. The package parallel would take them for a failure of the
// network, close its connections and forget the signal.
octave_value call_undisturbed(const octave_value &function);

} // namespace ikm

#endif
