// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A sketch is a few numbers that stand in for a long vector. Each entry of the
// vector is added, with a random sign, to one of those numbers. A key decides
// the random choices. Two sketches with the same key have, on average, the same
// inner product as their vectors. For short vectors that holds exactly.

#ifndef IKM_SKETCH_H
#define IKM_SKETCH_H

#include "vector/space.h"

#include <stdint.h>

enum { IKM_SKETCH_SUMS = 32, IKM_SKETCH_NUMBERS = IKM_SKETCH_SUMS + 1 };

typedef union {
  struct {
    double length; // of the vector, which doubles when a run turns complex
    double sums[IKM_SKETCH_SUMS];
  };
  double numbers[IKM_SKETCH_NUMBERS];
} ikm_sketch;

// Returns the sketch of (a - b) / unit, or of a / unit if b is NULL.
ikm_sketch ikm_sketch_of(const ikm_space *space, const void *a, const void *b,
                         double unit, int64_t key);

// Returns the squared norm of a + weight b, or NaN if their lengths differ.
double ikm_sketch_square(const ikm_sketch *a, double weight,
                         const ikm_sketch *b);

typedef struct {
  double sum, largest;
} ikm_magnitudes;

// Returns the 1-norm and the max-norm of the real numbers in a - b.
ikm_magnitudes ikm_magnitudes_of(const ikm_space *space, const void *a,
                                 const void *b);

#endif
