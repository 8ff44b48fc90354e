// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/narrowing.h"

#include <math.h>

enum { SHORTEST_PATH = 4 };

// A path has come back if it ends within this share of its length from its
// start. The share falls with the halvings, so that no slow drift hides for
// ever.
#define CLOSED 0.25

void ikm_narrowing_reserve(ikm_space *space, ikm_narrowing *narrowing) {
  ikm_reserve(space, &narrowing->start);
  ikm_reserve(space, &narrowing->mean);
}

static void begin_path(const ikm_run *run, ikm_narrowing *narrowing,
                       const void *start, double weight) {
  ikm_copy(&run->space, narrowing->start.data, start);
  narrowing->steps = narrowing->length = 0;
  narrowing->weight = weight;
}

void ikm_narrowing_begin(const ikm_run *run, ikm_narrowing *narrowing,
                         const void *start, double weight) {
  narrowing->halvings = 0;
  narrowing->failed_weight = INFINITY;
  begin_path(run, narrowing, start, weight);
}

bool ikm_narrowing_step(const ikm_run *run, ikm_narrowing *narrowing,
                        const ikm_sample *sample, double patience, void *next) {
  const ikm_space *space = &run->space;
  void *mean = narrowing->mean.data;
  ikm_blend(space, next, sample->point, sample->answer, narrowing->weight);
  ikm_blend(space, mean, mean, next, 1 / ++narrowing->steps);
  narrowing->length += narrowing->weight * sample->residual;
  const double gap =
      CLOSED * narrowing->length / sqrt(1 + narrowing->halvings / 4.0);
  if (narrowing->steps >= SHORTEST_PATH &&
      ikm_space_distance(space, next, narrowing->start.data) <= gap) {
    narrowing->halvings++;
    ikm_copy(space, next, mean);
    begin_path(run, narrowing, next, narrowing->weight / 2);
  } else if (narrowing->steps >= patience) {
    if (narrowing->weight > narrowing->failed_weight / 2 &&
        narrowing->weight != 4 * narrowing->failed_weight)
      return false;
    narrowing->failed_weight = narrowing->weight;
    begin_path(run, narrowing, next, 4 * narrowing->weight);
  }
  return true;
}
