// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Octave values sent between a session and its workers. A link is the row
// [process, pipe to write to, pipe to read from].

#ifndef IKM_GLUE_PIPES_H
#define IKM_GLUE_PIPES_H

#include <octave/ov.h>

namespace ikm {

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
