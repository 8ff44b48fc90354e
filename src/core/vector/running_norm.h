// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A 2-norm that is summed term by term. It is kept in units of its largest
// term, so that it can neither overflow nor underflow.

#ifndef IKM_RUNNING_NORM_H
#define IKM_RUNNING_NORM_H

#include <math.h>

typedef struct {
  double unit, squares;
} ikm_running_norm;

static inline void ikm_add_term(ikm_running_norm *norm, double term) {
  term = fabs(term);
  if (term > norm->unit) {
    const double ratio = norm->unit / term;
    *norm = (ikm_running_norm){term, 1 + norm->squares * ratio * ratio};
  } else if (norm->unit != 0 || isnan(term)) {
    norm->squares += term / norm->unit * (term / norm->unit);
  }
}

static inline double ikm_norm_so_far(ikm_running_norm norm) {
  return norm.unit * sqrt(norm.squares);
}

#endif
