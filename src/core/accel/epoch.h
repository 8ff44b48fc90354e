// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Decides when to restart a method whose residual falls like 1/k. The steps
// between two restarts are called an epoch. With restarts the residual falls
// geometrically, if it bounds the distance to the fixed points.

#ifndef IKM_EPOCH_H
#define IKM_EPOCH_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int64_t length; // samples so far; set to 0 to begin an epoch
  double first_residual, last_residual;
} ikm_epoch;

// An epoch has done its job when the residual has fallen to this share of its
// first one.
#define IKM_SUFFICIENT_DECAY 0.2

// Counts a sample, and tells whether the epoch should end with it.
bool ikm_epoch_ends(ikm_epoch *epoch, double residual, int64_t total_length);

#endif
