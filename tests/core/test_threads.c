// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "platform/machine.h"
#include "platform/pace.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  int *visits;
  size_t refused;
} tally;

static bool visit(const void *context, size_t begin, size_t end) {
  const tally *counts = context;
  for (size_t i = begin; i < end; i++)
    counts->visits[i]++;
  return counts->refused < begin || counts->refused >= end;
}

// Loops follow each other so fast that threads are often late for them.
static void a_pool_does_every_piece_once(void) {
  ikm_thread_pool *pool = ikm_threads_start();
  CHECK(pool != NULL);
  for (size_t round = 0; round < 20000; round++) {
    const size_t count = 1 + round % 997;
    const tally counts = {calloc(count, sizeof(int)), round % 1499};
    const ikm_loop loop = {visit, &counts, count, 1 + round % 101};
    const bool all =
        round % 500 == 0
            ? ikm_in_parallel(loop)
            : ikm_threads_run(pool, loop, round % 3000 < 1500 ? 0 : 1e-4);
    size_t once = 0;
    for (size_t i = 0; i < count; i++)
      once += counts.visits[i] == 1;
    CHECK(once == count && all == (counts.refused >= count));
    free(counts.visits);
  }
  ikm_threads_stop(pool);
}

// Passes of 1 ms on one thread, which threads make slower or faster.
static void threads_are_used_as_far_as_they_pay(void) {
  const double threaded_times[] = {0.5e-3, 1.1e-3, 5e-3};
  for (int before = 0; before < 3; before++)
    for (int after = 0; after < 3; after++) {
      ikm_pace pace = {0};
      double spent = 0;
      for (int pass = -1000; pass < 1000; pass++) {
        const bool threaded = ikm_pace_wants_threads(&pace, 0);
        const double seconds =
            threaded ? threaded_times[pass < 0 ? before : after] : 1e-3;
        ikm_pace_book(&pace, 0, 1, threaded, seconds);
        spent += pass < 0 ? 0 : seconds;
      }
      CHECK(spent < (after == 0 ? 0.6 : 1.15));
    }
}

// Starting threads costs more than one pass gains.
static void threads_outlast_their_start(void) {
  ikm_pace pace = {0};
  bool running = false;
  double spent = 0;
  for (int pass = 0; pass < 1000; pass++) {
    const bool threaded = ikm_pace_wants_threads(&pace, 0);
    const double start = running ? 0 : 1e-3;
    const double seconds = threaded ? start + 0.5e-3 : 1e-3;
    ikm_pace_book(&pace, 0, 1, threaded, seconds);
    running = threaded;
    spent += seconds;
  }
  CHECK(spent < 0.6);
}

// A coarser one would time a short pass as free.
static void the_clock_resolves_microseconds(void) {
  double least_tick = INFINITY;
  for (int i = 0; i < 100; i++) {
    const double start = ikm_now();
    double tick = 0;
    while (tick == 0)
      tick = ikm_now() - start;
    least_tick = fmin(least_tick, tick);
  }
  CHECK(least_tick > 0 && least_tick < 2e-5);
}

// The Makefile sets OMP_NUM_THREADS.
static void the_environment_sets_the_threads(void) {
  CHECK(ikm_threads_allowed() == 3);
}

void thread_tests(void) {
  RUN(the_clock_resolves_microseconds);
  RUN(the_environment_sets_the_threads);
  RUN(a_pool_does_every_piece_once);
  RUN(threads_are_used_as_far_as_they_pay);
  RUN(threads_outlast_their_start);
}
