// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Uses threads only while they pay, which on a busy machine they may not. They
// have an account: it gets a twentieth of the time of each pass on one thread,
// and what the threads gain or lose against that. They start when it is not in
// debt, and go on until it is deep in debt.
//
// After a pass the threads sleep, and leave their cores to T, unless the next
// pass is due at once.

#ifndef IKM_PACE_H
#define IKM_PACE_H

#include "platform/threads.h"

enum { IKM_PACED_KINDS = 6 };

// Zeroed at first.
typedef struct {
  ikm_crew *crew;
  double balance; // in seconds
  // What a unit of each kind of work has taken of late on one thread.
  double serial[IKM_PACED_KINDS];
  // The time from the last pass of each kind to the next of any.
  double pause[IKM_PACED_KINDS];
  int last_kind;
  double last_end;
  bool on_credit; // the threads have started
} ikm_pace;

// As ikm_in_parallel. The time of a `kind` of loop is proportional to `work`.
bool ikm_at_pace(ikm_pace *pace, int kind, double work, ikm_loop loop);

// The two halves of that: the choice, and the booking of the time it took.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind);
void ikm_pace_book(ikm_pace *pace, int kind, double work, bool threaded,
                   double seconds);

#endif
