// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The safeguard iterate is the last sample that damped steps alone have reached
// from x_1. Such steps never leave a convex domain that T maps into itself. So
// they are resumed when all other steps have left it, for twice as long each
// time.

#ifndef IKM_SAFEGUARD_ITERATE_H
#define IKM_SAFEGUARD_ITERATE_H

#include "run/run.h"

typedef struct {
  ikm_stored last;
  int64_t remaining, stint; // steps: of this stint, and of the next
} ikm_safeguard_iterate;

static inline void ikm_safeguard_resume(ikm_safeguard_iterate *safeguard) {
  safeguard->remaining = safeguard->stint;
  safeguard->stint = 2 * safeguard->stint + 1;
}

// Whether the next step belongs to a stint. If so, it is counted.
static inline bool ikm_safeguard_takes_step(ikm_safeguard_iterate *safeguard) {
  const bool takes = safeguard->remaining > 0;
  safeguard->remaining -= takes;
  return takes;
}

#endif
