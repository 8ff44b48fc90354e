// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Uses threads only while they pay. On a busy machine a pass waits for a thread
// that has lost its core, so the threads have an account: it gets a tenth of
// the time of each pass on one thread, and what the threads gain or lose
// against that. They run only while it could cover such a wait.
//
// Threads are dismissed after a pass, unless the next is due so soon that
// starting them again would cost more. If it comes late, the account pays.

#ifndef IKM_PACE_H
#define IKM_PACE_H

#include "platform/threads.h"

enum { IKM_PACED_KINDS = 6 };

// Zeroed at first.
typedef struct {
  double balance; // in seconds
  // What a unit of each kind of work has taken of late on one thread.
  double serial[IKM_PACED_KINDS];
  // The time from the last pass of each kind to the next of any.
  double pause[IKM_PACED_KINDS];
  int last_kind;
  double last_end;
  bool waiting; // the threads
} ikm_pace;

// Lets the threads be tried at once, at the risk of one wait for a core.
void ikm_pace_advance(ikm_pace *pace);
// For the end of a run.
void ikm_pace_rest(ikm_pace *pace);

// As ikm_in_parallel. The time of a `kind` of loop is proportional to `work`.
bool ikm_at_pace(ikm_pace *pace, int kind, double work, ikm_loop loop);

// The two halves of that: the choice, and the booking of the time it took.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind);
void ikm_pace_book(ikm_pace *pace, int kind, double work, bool threaded,
                   double seconds);
// Books the time since the last pass.
void ikm_pace_book_pause(ikm_pace *pace, double seconds);

#endif
