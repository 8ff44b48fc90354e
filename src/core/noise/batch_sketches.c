// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/batch_sketches.h"

#include <string.h>

// The sketches of points are about an origin. It moves once the residual has
// fallen by this factor, since the offsets would else be lost to rounding.
#define MOST_FALL 1e4

static void sketch(const ikm_space *space, const ikm_batches *batches,
                   const double *vector, const double *origin,
                   double *restrict sums) {
  const double *signs = batches->sketches.signs.data;
  memset(sums, 0, IKM_SKETCH_LENGTH * sizeof *sums);
  for (size_t begin = 0; begin < space->length; begin += IKM_SKETCH_LENGTH) {
    const size_t left = space->length - begin;
    const size_t length = left < IKM_SKETCH_LENGTH ? left : IKM_SKETCH_LENGTH;
    for (size_t i = 0; origin && i < length; i++)
      sums[i] += signs[begin + i] * (vector[begin + i] - origin[begin + i]);
    for (size_t i = 0; !origin && i < length; i++)
      sums[i] += signs[begin + i] * vector[begin + i];
  }
}

void ikm_sketch_point(const ikm_space *space, const ikm_batches *batches,
                      const double *point, double *sums) {
  sketch(space, batches, point, batches->sketches.origin.data, sums);
}

// The signs come from Knuth's linear congruential generator, so that the run
// draws none of the user's random numbers.
static void start_again(const ikm_space *space, ikm_batches *batches,
                        const double *centre) {
  ikm_sketches *sketches = &batches->sketches;
  const double *factors = batches->scales.factors.data;
  double *signs = sketches->signs.data;
  uint64_t state = 0;
  for (size_t i = 0; i < space->length; i++) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    signs[i] = (1 - 2 * (double)(state >> 63)) * factors[i];
  }
  ikm_wide_copy(space, sketches->origin.data, centre);
  sketches->length = space->length;
  sketches->level = batches->at[batches->count - 1].level;
  for (int j = 0; j < batches->count; j++)
    batches->at[j].is_sketched = false;
}

void ikm_sketch_batches(ikm_space *space, ikm_batches *batches,
                        const double *centre) {
  ikm_sketches *sketches = &batches->sketches;
  if (!ikm_has_long_vectors(space))
    return;
  if (!sketches->sums.data) {
    ikm_reserve_wide(space, &sketches->signs, 1);
    ikm_reserve_wide(space, &sketches->origin, 1);
    ikm_reserve_table(space, &sketches->sums,
                      (size_t)2 * IKM_FEW_BATCHES * IKM_SKETCH_LENGTH);
  }
  if (space->failed)
    return;
  if (sketches->length != space->length ||
      sketches->level > MOST_FALL * batches->at[batches->count - 1].level)
    start_again(space, batches, centre);
  for (int j = 0; j < batches->count; j++) {
    if (batches->at[j].is_sketched)
      continue;
    ikm_sketch_point(space, batches, ikm_part_of(space, batches, IKM_POINT, j),
                     ikm_sketch_of_part(batches, IKM_POINT, j));
    sketch(space, batches, ikm_part_of(space, batches, IKM_RESIDUAL, j), NULL,
           ikm_sketch_of_part(batches, IKM_RESIDUAL, j));
    batches->at[j].is_sketched = true;
  }
}

bool ikm_are_sketched(const ikm_space *space, const ikm_batches *batches) {
  bool all = batches->sketches.length == space->length;
  for (int j = 0; j < batches->count; j++)
    all &= batches->at[j].is_sketched;
  return all;
}
