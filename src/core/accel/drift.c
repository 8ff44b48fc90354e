// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/drift.h"
#include "vector/scaling.h"

#include <math.h>

double ikm_empty_radius(const ikm_space *space, const ikm_sample *sample,
                        const void *origin, const void *scales) {
  if (sample->residual == 0)
    return 0;
  return ikm_scaled_slope(space, sample->point, sample->answer, origin,
                          sample->residual, scales) +
         sample->residual / 2;
}

bool ikm_is_drifting(const ikm_space *space, const ikm_sample *sample,
                     const void *origin, const void *scales) {
  const double way =
      ikm_scaled_norms(space, sample->point, origin, scales).distance;
  return way > 0 && ikm_empty_radius(space, sample, origin, scales) -
                            sample->residual / 2 >=
                        0.7 * way;
}

double ikm_search_reach(const ikm_run *run) {
  return 1 / cbrt(run->epsilon * run->epsilon);
}

double ikm_far_from(double scale) { return 1e25 * fmax(scale, 1); }
