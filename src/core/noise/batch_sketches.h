// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// With very many unknowns, the inner products of all batches would cost more
// than the calls. They are then taken from sketches, which are made once for
// each batch. A sketch adds each entry, with a random sign, to one of a few
// thousand sums. It keeps the length of any combination of the batches within
// a few per cent.

#ifndef IKM_BATCH_SKETCHES_H
#define IKM_BATCH_SKETCHES_H

#include "noise/batches.h"

// A prime, so that the rows of a grid do not all fall on the same sums.
enum { IKM_SKETCH_LENGTH = 4093 };

// Sketches the closed batches that have changed, if the vectors are long. All
// are sketched again if the scales have changed.
void ikm_sketch_batches(ikm_space *space, ikm_batches *batches,
                        const double *centre);
bool ikm_are_sketched(const ikm_space *space, const ikm_batches *batches);
// Writes the sketch of a point.
void ikm_sketch_point(const ikm_space *space, const ikm_batches *batches,
                      const double *point, double *sums);

// Of the batch's point or residual, times the factors of scales.h.
static inline double *ikm_sketch_of_part(const ikm_batches *batches,
                                         ikm_part part, int index) {
  return (double *)batches->sketches.sums.data +
         (2 * (batches->at[index].column / IKM_PARTS) + part) *
             IKM_SKETCH_LENGTH;
}

#endif
