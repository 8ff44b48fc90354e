// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/contrasts.h"

// These are Helmert's contrasts: each observation is compared with the mean of
// those before it, which makes their noises independent.
void ikm_contrasts_add(ikm_space *space, ikm_contrasts *contrasts,
                       const double *point, const double *residual,
                       double samples) {
  if (!contrasts->vectors.data)
    ikm_reserve_wide(space, &contrasts->vectors,
                     IKM_CONTRAST_PARTS * ((size_t)IKM_MOST_CONTRASTS + 1));
  if (space->failed || contrasts->count == IKM_MOST_CONTRASTS || !(samples > 0))
    return;
  double *mean_point =
      ikm_contrast(space, contrasts, IKM_STEP, IKM_MOST_CONTRASTS);
  double *mean_residual =
      ikm_contrast(space, contrasts, IKM_CHANGE, IKM_MOST_CONTRASTS);
  const double share = samples / (samples + contrasts->pooled);
  if (contrasts->pooled > 0) {
    const int k = contrasts->count++;
    contrasts->samples[k] = share * contrasts->pooled;
    ikm_wide_combine(space, ikm_contrast(space, contrasts, IKM_STEP, k), 1,
                     point, -1, mean_point);
    ikm_wide_combine(space, ikm_contrast(space, contrasts, IKM_CHANGE, k), 1,
                     residual, -1, mean_residual);
    ikm_wide_combine(space, ikm_contrast(space, contrasts, IKM_SITE, k), 0.5,
                     point, 0.5, mean_point);
  }
  contrasts->pooled += samples;
  ikm_wide_mix(space, mean_point, share, point);
  ikm_wide_mix(space, mean_residual, share, residual);
}

void ikm_contrasts_from(ikm_space *space, ikm_contrasts *contrasts,
                        ikm_observations earlier, double *work) {
  for (size_t j = earlier.count; j-- > 0;) {
    if (j + 1 == earlier.count ||
        (earlier.ages && earlier.ages[j] != earlier.ages[j + 1]))
      ikm_contrasts_part(contrasts);
    const double *point = earlier.points + j * space->length;
    if (ikm_wide_combine(space, work, 1, earlier.answers + j * space->length,
                         -1, point))
      ikm_contrasts_add(space, contrasts, point, work, earlier.weights[j]);
  }
}

void ikm_contrasts_drop(ikm_space *space, ikm_contrasts *contrasts) {
  ikm_release_within(space, contrasts, sizeof *contrasts);
  contrasts->count = 0;
}
