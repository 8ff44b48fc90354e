// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the calls of a similar T say about the slope. A contrast is the
// difference between two observations of that T. Its level has cancelled, so a
// contrast cannot move the answer towards the fixed point of the other T.

#ifndef IKM_CONTRASTS_H
#define IKM_CONTRASTS_H

#include "ikm.h"
#include "vector/wide.h"

enum { IKM_MOST_CONTRASTS = 80 };

// A contrast's vectors: the differences of the points and of the residuals, and
// the point midway.
typedef enum {
  IKM_STEP,
  IKM_CHANGE,
  IKM_SITE,
  IKM_CONTRAST_PARTS
} ikm_contrast_part;

typedef struct {
  int count;
  // The change is as noisy as a mean of so many samples.
  double samples[IKM_MOST_CONTRASTS];
  // The observations of one T so far. Their means follow the last contrast.
  double pooled;
  ikm_vector vectors;
} ikm_contrasts;

// Says that the next observation is of another T than the last.
static inline void ikm_contrasts_part(ikm_contrasts *contrasts) {
  contrasts->pooled = 0;
}

// Takes in an observation, if there is room. The newest should come first.
void ikm_contrasts_add(ikm_space *space, ikm_contrasts *contrasts,
                       const double *point, const double *residual,
                       double samples);
// Takes in the observations of a warm start. `work` is a wide vector.
void ikm_contrasts_from(ikm_space *space, ikm_contrasts *contrasts,
                        ikm_observations earlier, double *work);
void ikm_contrasts_drop(ikm_space *space, ikm_contrasts *contrasts);

static inline double *ikm_contrast(const ikm_space *space,
                                   const ikm_contrasts *contrasts,
                                   ikm_contrast_part part, int index) {
  return ikm_column(space, contrasts->vectors,
                    IKM_CONTRAST_PARTS * (size_t)index + part);
}

#endif
