// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides for each pass over a vector whether to use threads. On a busy machine
// they may be slower than one thread, so the passes are timed.
//
// The decision rests on a balance of time. A pass with threads adds the time
// that it has saved, or subtracts the time that it has lost. A pass on one
// thread adds a twentieth of its time, so that threads are tried again now and
// then. Threads are switched on when the balance is not negative, and off when
// it is clearly negative.
//
// After a pass the threads sleep, so that T can use their cores. They stay
// awake only if the next pass is expected at once.

#ifndef IKM_PACE_H
#define IKM_PACE_H

#include "platform/threads.h"

enum { IKM_PACED_KINDS = 6 };

// This struct must start as zeros.
typedef struct {
  ikm_thread_pool *pool;
  double balance; // in seconds
  // The time that a unit of each kind of work has lately taken on one thread.
  double serial[IKM_PACED_KINDS];
  // The time from the last pass of each kind to the pass that followed it.
  double pause[IKM_PACED_KINDS];
  int last_kind;
  double last_end;
  bool threaded; // the last pass used threads
} ikm_pace;

// Runs a loop with or without threads, and tells whether every piece returned
// true. The time of each `kind` of loop must be proportional to `work`.
bool ikm_at_pace(ikm_pace *pace, int kind, double work, ikm_loop loop);

// ikm_at_pace uses these two, to make its choice and to update the balance.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind);
void ikm_pace_book(ikm_pace *pace, int kind, double work, bool threaded,
                   double seconds);

#endif
