// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/threads.h"

#ifdef _OPENMP
#include <omp.h>
#endif

// Idle OpenMP threads spin for a while, on cores that T's BLAS could use.
// OpenMP 5.0 can send them away; GCC has had that since before it said 5.0.
static void dismiss_threads(void) {
#if defined(_OPENMP) && (_OPENMP >= 201811 || __GNUC__ >= 9)
  (void)omp_pause_resource_all(omp_pause_soft);
#endif
}

bool ikm_in_parallel(ikm_loop loop) {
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
  dismiss_threads();
  return all;
}
