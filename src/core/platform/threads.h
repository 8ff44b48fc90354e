// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Spreads a loop over a pool of threads. The loop is cut into the same pieces
// for any number of threads, so the result does not depend on that number.
//
// Each thread begins with its own share of the pieces. That share is the same
// in every loop, so its data is still in the thread's cache. The thread then
// takes what is left of the other shares. So the caller never waits for a
// thread that has not yet got a core. At the end of an OpenMP loop it would
// have to wait, and for longer than most of our loops take.

#ifndef IKM_THREADS_H
#define IKM_THREADS_H

#include <stdbool.h>
#include <stddef.h>

// Does the work of a loop for the indices from `begin` up to `end` - 1.
typedef bool ikm_piece(const void *context, size_t begin, size_t end);

typedef struct {
  ikm_piece *piece;
  const void *context;
  size_t count, piece_length;
} ikm_loop;

// This length of a piece suits a loop that does little with each element.
enum { IKM_PIECE_LENGTH = 1 << 16 };
// More threads would gain little, since memory cannot feed them any faster.
enum { IKM_MOST_THREADS = 8 };

typedef struct ikm_thread_pool ikm_thread_pool;

// Returns NULL if only one thread is to be used. The other functions accept
// NULL as a pool, and then run the loop in the calling thread.
ikm_thread_pool *ikm_threads_start(void);
void ikm_threads_stop(ikm_thread_pool *pool);

// Runs the whole loop, and tells whether every piece returned true. The threads
// then stay awake for `spin_time` seconds, and after that sleep until the next
// loop.
bool ikm_threads_run(ikm_thread_pool *pool, ikm_loop loop, double spin_time);

// Starts a pool, runs one loop on it, and stops it.
bool ikm_in_parallel(ikm_loop loop);

#endif
