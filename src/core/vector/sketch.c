// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/sketch.h"

#include <math.h>

enum { SUMS = IKM_SKETCH_SUMS };

// Entries [begin, begin + SUMS) of a - b, with zeros past the end.
static inline void read_block(const ikm_space *space, const void *a,
                              const void *b, size_t begin, double *block) {
  const bool single = space->kernels->element_size == sizeof(float);
  if (!single && b && begin + SUMS <= space->length) {
    for (size_t i = 0; i < SUMS; i++)
      block[i] =
          ((const double *)a)[begin + i] - ((const double *)b)[begin + i];
    return;
  }
  const size_t left = space->length - begin;
  const size_t count = left < SUMS ? left : SUMS;
  for (size_t i = 0; i < count; i++)
    block[i] =
        single ? ((const float *)a)[begin + i] : ((const double *)a)[begin + i];
  for (size_t i = 0; b && i < count; i++)
    block[i] -=
        single ? ((const float *)b)[begin + i] : ((const double *)b)[begin + i];
  for (size_t i = count; i < SUMS; i++)
    block[i] = 0;
}

// Any well-mixed bits will do; these are the steps of SplitMix64.
static uint64_t scramble(uint64_t bits) {
  bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27U) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31U;
}

ikm_sketch ikm_sketch_of(const ikm_space *space, const void *a, const void *b,
                         double unit, int64_t key) {
  static const double signs[4][2] = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
  ikm_sketch sketch = {.length = (double)space->length};
  const uint64_t stream = scramble((uint64_t)key);
  for (size_t begin = 0; begin < space->length; begin += SUMS) {
    double block[SUMS];
    read_block(space, a, b, begin, block);
    const uint64_t bits = scramble(stream + begin);
#pragma GCC unroll 16
    for (size_t i = 0; i < SUMS; i += 2) {
      const double *pair = signs[bits >> i & 3U];
      sketch.sums[i] += pair[0] * block[i];
      sketch.sums[i + 1] += pair[1] * block[i + 1];
    }
  }
  for (size_t i = 0; i < SUMS && i < space->length; i++)
    sketch.sums[i] /= unit;
  return sketch;
}

double ikm_sketch_square(const ikm_sketch *a, double weight,
                         const ikm_sketch *b) {
  double square = a->length == b->length ? 0 : NAN;
  for (int i = 0; i < SUMS && i < a->length; i++) {
    const double sum = a->sums[i] + weight * b->sums[i];
    square += sum * sum;
  }
  return square;
}

ikm_magnitudes ikm_magnitudes_of(const ikm_space *space, const void *a,
                                 const void *b) {
  double sums[SUMS] = {0};
  double tops[SUMS] = {0};
  for (size_t begin = 0; begin < space->length; begin += SUMS) {
    double block[SUMS];
    read_block(space, a, b, begin, block);
#pragma omp simd
    for (size_t i = 0; i < SUMS; i++) {
      const double size = fabs(block[i]);
      sums[i] += size;
      tops[i] = size > tops[i] ? size : tops[i];
    }
  }
  ikm_magnitudes norms = {0, 0};
  for (size_t i = 0; i < SUMS && i < space->length; i++) {
    norms.sum += sums[i];
    norms.largest = fmax(norms.largest, tops[i]);
  }
  return norms;
}
