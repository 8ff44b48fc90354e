// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/pace.h"
#include "platform/machine.h"

#include <math.h>

#define ALLOWANCE 0.05
#define TIME_SLICE 4e-3 // of a scheduler, in seconds
// The rest is lost afterwards, as T fetches its argument from other cores.
#define WORTHWHILE_SHARE 0.85
// One interrupted pass must not make threads look good.
#define MOST_SLOWING 1.1
#define BRIEF 2e-4 // a pause that threads stay awake for, in seconds

// The first passes pay for the start and for cold caches.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind) {
  return pace->serial[kind] > 0 &&
         pace->balance >= (pace->threaded ? -TIME_SLICE / 2 : 0);
}

void ikm_pace_book(ikm_pace *pace, int kind, double work, bool threaded,
                   double seconds) {
  const double expected = work * pace->serial[kind];
  if (threaded) {
    pace->balance += WORTHWHILE_SHARE * expected - seconds;
  } else {
    // A first pass may be slowed by page faults, and earns nothing.
    pace->balance += ALLOWANCE * fmin(expected, seconds);
    pace->serial[kind] =
        (expected > 0 ? fmin(MOST_SLOWING * expected, seconds) : seconds) /
        work;
  }
  if (expected > 0)
    pace->threaded = threaded;
  // Old gains must not pay for long once the machine has become busy.
  pace->balance = fmin(pace->balance, TIME_SLICE + expected);
}

bool ikm_at_pace(ikm_pace *pace, int kind, double work, ikm_loop loop) {
  const double start = ikm_now();
  pace->pause[pace->last_kind] = start - pace->last_end;
  const bool threaded = ikm_pace_wants_threads(pace, kind);
  if (threaded && !pace->pool)
    pace->pool = ikm_threads_start();
  const bool all = ikm_threads_run(threaded ? pace->pool : NULL, loop,
                                   pace->pause[kind] < BRIEF ? BRIEF : 0);
  pace->last_kind = kind;
  pace->last_end = ikm_now();
  ikm_pace_book(pace, kind, work, threaded, pace->last_end - start);
  return all;
}
