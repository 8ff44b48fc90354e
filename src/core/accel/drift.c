// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/drift.h"

#include <math.h>

double ikm_empty_radius(const ikm_space *space, const ikm_sample *sample,
                        const void *origin) {
  if (sample->residual == 0)
    return 0;
  return space->kernels->slope(space->length, sample->point, sample->answer,
                               origin, sample->residual) +
         sample->residual / 2;
}

bool ikm_is_drifting(const ikm_space *space, const ikm_sample *sample,
                     const void *origin) {
  const double way = ikm_space_distance(space, sample->point, origin);
  return way > 0 &&
         ikm_empty_radius(space, sample, origin) - sample->residual / 2 >=
             0.7 * way;
}

double ikm_search_reach(const ikm_run *run) {
  return 1 / cbrt(run->epsilon * run->epsilon);
}

double ikm_far_from(double scale) { return 1e25 * fmax(scale, 1); }
