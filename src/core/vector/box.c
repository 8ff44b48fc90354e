// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Bounds on each entry. A NaN counts as within them.

#include "ikm.h"

static double entry(const void *vector, size_t i, bool single) {
  return single ? ((const float *)vector)[i] : ((const double *)vector)[i];
}

bool ikm_is_within(const void *vector, const double *lower, const double *upper,
                   size_t length, bool single) {
  for (size_t i = 0; i < length; i++) {
    const double value = entry(vector, i, single);
    if (value < lower[i] || value > upper[i])
      return false;
  }
  return true;
}

void ikm_project(void *vector, const double *lower, const double *upper,
                 size_t length, bool single) {
  for (size_t i = 0; i < length; i++) {
    double value = entry(vector, i, single);
    value = value < lower[i] ? lower[i] : value;
    value = value > upper[i] ? upper[i] : value;
    if (single)
      ((float *)vector)[i] = (float)value;
    else
      ((double *)vector)[i] = value;
  }
}
