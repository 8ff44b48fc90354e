// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The three tests, and their constants, are those of restarted first-order
// solvers for linear programs (PDLP).

#include "accel/epoch.h"

#define NECESSARY_DECAY 0.8
#define LONGEST_SHARE 0.36

bool ikm_epoch_ends(ikm_epoch *epoch, double residual, int64_t total_length) {
  const bool rising = residual > epoch->last_residual;
  epoch->last_residual = residual;
  if (epoch->length++ == 0) {
    epoch->first_residual = residual;
    return false;
  }
  return residual <= IKM_SUFFICIENT_DECAY * epoch->first_residual ||
         (rising && residual <= NECESSARY_DECAY * epoch->first_residual) ||
         (double)epoch->length >= LONGEST_SHARE * (double)total_length;
}
