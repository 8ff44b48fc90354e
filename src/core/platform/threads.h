// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Spreads a loop over a crew of threads. The pieces are the same for any number
// of threads, and so is the result.
//
// Each thread starts on its own share, the same in every loop, which it finds
// in its cache. It then takes what is left of the others'. So the caller never
// waits for a thread that has yet to get a core. At the end of an OpenMP loop
// it would, and for longer than most loops take.

#ifndef IKM_THREADS_H
#define IKM_THREADS_H

#include <stdbool.h>
#include <stddef.h>

typedef bool ikm_piece(const void *context, size_t begin, size_t end);

typedef struct {
  ikm_piece *piece;
  const void *context;
  size_t count, piece_length;
} ikm_loop;

// For a loop that does little with each element.
enum { IKM_PIECE_LENGTH = 1 << 16 };
// So many use most of what memory can deliver.
enum { IKM_MOST_THREADS = 8 };

typedef struct ikm_crew ikm_crew;

// NULL if there is to be one thread, which the other functions accept.
ikm_crew *ikm_crew_hire(void);
void ikm_crew_dismiss(ikm_crew *crew);

// Covers [0, count), and tells whether every piece returned true. The threads
// stay awake for `patience` seconds after it, and then sleep until the next.
bool ikm_crew_run(ikm_crew *crew, ikm_loop loop, double patience);

// One loop, with a crew of its own.
bool ikm_in_parallel(ikm_loop loop);

#endif
