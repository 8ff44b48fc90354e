// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/fallback.h"

bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       const ikm_sample *sample, void *next) {
  if (!run->status.speculative)
    ikm_blend(&run->space, fallback->point.data, sample->point, sample->answer,
              0.5);
  run->status.speculative = fallback->remaining == 0;
  if (fallback->remaining == 0)
    return false;
  fallback->remaining--;
  ikm_copy(&run->space, next, fallback->point.data);
  return true;
}

void ikm_fallback_retreat(ikm_run *run, ikm_fallback *fallback,
                          ikm_secants *secants, bool extrapolated, void *next) {
  ikm_secants_keep(secants, 0);
  if (extrapolated && ikm_secants_relax(run, secants, 0.5, next))
    return;
  fallback->remaining = fallback->stint;
  fallback->stint = 2 * fallback->stint + 1;
  run->status.speculative = false;
  ikm_copy(&run->space, next, fallback->point.data);
}
