// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Spreads a loop over OpenMP's threads. The pieces are the same for any number
// of threads, and so is the result.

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
// In place of that: pieces of length 1, and always the same for each thread.
enum { IKM_EVEN_SHARES = 0 };

// Covers [0, count), and tells whether every piece returned true.
bool ikm_in_parallel(ikm_loop loop);

// The same, but the threads then spin for a while, on cores that T's BLAS could
// use, unless they are dismissed.
bool ikm_on_waiting_threads(ikm_loop loop);
void ikm_dismiss_threads(void);

#endif
