// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Counts the steps since a quantity, such as the residual, last fell by half.

#ifndef IKM_STALL_H
#define IKM_STALL_H

#include <stdbool.h>
#include <stdint.h>

// It starts as all zeros, and its first value counts as a halving.
typedef struct {
  double goal;   // half of the value at the last halving
  int64_t steps; // since then
  bool begun;
} ikm_stall;

// Takes in the value of one more step, and tells whether it is a halving.
static inline bool ikm_stall_record(ikm_stall *stall, double value) {
  const bool halved = !stall->begun || value < stall->goal;
  if (halved)
    *stall = (ikm_stall){.goal = value / 2, .begun = true};
  else
    stall->steps++;
  return halved;
}

#endif
