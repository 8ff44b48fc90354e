// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Access to single numbers of a vector, for loops that are too rare to be
// compiled for each precision.

#ifndef IKM_ELEMENT_H
#define IKM_ELEMENT_H

#include "vector/space.h"

static inline bool is_single(const ikm_space *space) {
  return space->kernels->element_size == sizeof(float);
}

static inline double get(bool single, const void *vector, size_t i) {
  return single ? ((const float *)vector)[i] : ((const double *)vector)[i];
}

static inline void set(bool single, void *vector, size_t i, double value) {
  if (single)
    ((float *)vector)[i] = (float)value;
  else
    ((double *)vector)[i] = value;
}

// Unlike fmax and fmin, these need no call to a library.
static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

#endif
