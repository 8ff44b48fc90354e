// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a separable run records about each of its problems.

#ifndef IKM_PROBLEM_H
#define IKM_PROBLEM_H

#include "ikm.h"

typedef struct {
  double residual;  // of its result so far
  double tolerance; // that this residual has met, if it has converged
  uint8_t outcome;  // an ikm_outcome
  bool repelling;
  bool changed;   // T's answer has changed while the problem stood still
  bool lost;      // its last residual has missed the tolerance that it had met
  bool unchecked; // T has not been called since the problem went to its result
} ikm_problem;

#endif
