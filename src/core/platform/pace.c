// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/pace.h"

#include <math.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#define ALLOWANCE 0.1
#define TIME_SLICE 4e-3 // of a scheduler, in seconds
// The rest is lost afterwards, as T fetches its argument from other cores.
#define WORTHWHILE_SHARE 0.85
// One interrupted pass must not make threads look good.
#define MOST_SLOWING 1.1
#define BRIEF 6e-4 // twice what it costs to dismiss the threads and start them

static double now(void) {
#ifdef _OPENMP
  return omp_get_wtime();
#else
  return 0;
#endif
}

// The first passes pay for the start and for cold caches, so threads that have
// started get some more.
bool ikm_pace_wants_threads(const ikm_pace *pace, int kind) {
  return pace->serial[kind] > 0 &&
         pace->balance >= (pace->waiting ? TIME_SLICE / 2 : TIME_SLICE);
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
  // Old gains must not pay for long once the machine has become busy.
  pace->balance = fmin(pace->balance, 2 * TIME_SLICE + expected);
}

void ikm_pace_book_pause(ikm_pace *pace, double seconds) {
  pace->pause[pace->last_kind] = seconds;
  if (pace->waiting)
    pace->balance -= fmax(seconds - BRIEF, 0);
}

void ikm_pace_advance(ikm_pace *pace) { pace->balance += 1.25 * TIME_SLICE; }

void ikm_pace_rest(ikm_pace *pace) {
  if (!pace->waiting)
    return;
  const double start = now();
  ikm_dismiss_threads();
  pace->balance -= now() - start;
  pace->waiting = false;
}

bool ikm_at_pace(ikm_pace *pace, int kind, double work, ikm_loop loop) {
  ikm_pace_book_pause(pace, now() - pace->last_end);
  const bool threaded = ikm_pace_wants_threads(pace, kind);
  if (!threaded)
    ikm_pace_rest(pace);
  const double start = now();
  const bool all = threaded ? ikm_on_waiting_threads(loop)
                            : loop.piece(loop.context, 0, loop.count);
  ikm_pace_book(pace, kind, work, threaded, now() - start);
  pace->waiting = threaded;
  if (pace->pause[kind] > BRIEF)
    ikm_pace_rest(pace);
  pace->last_kind = kind;
  pace->last_end = now();
  return all;
}
