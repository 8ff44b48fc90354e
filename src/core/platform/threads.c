// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/threads.h"

#ifdef _OPENMP
#include <omp.h>
#endif

// OpenMP 5.0 can do this; GCC has had it since before it said 5.0.
void ikm_dismiss_threads(void) {
#if defined(_OPENMP) && (_OPENMP >= 201811 || __GNUC__ >= 9)
  (void)omp_pause_resource_all(omp_pause_soft);
#endif
}

static bool in_even_shares(ikm_loop loop) {
  bool all = true;
#ifdef _OPENMP
#pragma omp parallel for schedule(static) reduction(&& : all)
#endif
  for (size_t i = 0; i < loop.count; i++)
    all = loop.piece(loop.context, i, i + 1) && all;
  return all;
}

bool ikm_on_waiting_threads(ikm_loop loop) {
  if (loop.piece_length == IKM_EVEN_SHARES)
    return in_even_shares(loop);
  const size_t count = loop.count;
  if (count <= loop.piece_length)
    return loop.piece(loop.context, 0, count);
  bool all = true;
  // Dynamic, so that a core on which a BLAS thread still spins does less.
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic) reduction(&& : all)
#endif
  for (size_t begin = 0; begin < count; begin += loop.piece_length) {
    const size_t end =
        count - begin > loop.piece_length ? begin + loop.piece_length : count;
    all = loop.piece(loop.context, begin, end) && all;
  }
  return all;
}

bool ikm_in_parallel(ikm_loop loop) {
  const bool all = ikm_on_waiting_threads(loop);
  if (loop.count > loop.piece_length)
    ikm_dismiss_threads();
  return all;
}
