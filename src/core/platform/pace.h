// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Uses threads only while they pay. On a busy machine a pass waits for a thread
// that has lost its core, so the threads have an account: it gets a tenth of
// the time of each pass on one thread, and what the threads gain or lose
// against that. They run only while it could cover such a wait.

#ifndef IKM_PACE_H
#define IKM_PACE_H

#include "platform/threads.h"

enum { IKM_PACED_KINDS = 4 };

// Zeroed at first.
typedef struct {
  double balance;                 // in seconds
  double serial[IKM_PACED_KINDS]; // the least time of each kind on one thread
} ikm_pace;

// As ikm_in_parallel. Loops of one `kind` are equally long.
bool ikm_at_pace(ikm_pace *pace, int kind, ikm_piece *piece,
                 const void *context, size_t count);

// The two halves of that: the choice, and the booking of the time it took.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind);
void ikm_pace_book(ikm_pace *pace, int kind, bool threaded, double seconds);

#endif
