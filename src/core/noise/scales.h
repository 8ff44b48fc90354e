// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds a scale factor for each entry. The regression treats all entries alike,
// so an entry in smaller units, or with less noise, is first multiplied by a
// larger factor.

#ifndef IKM_SCALES_H
#define IKM_SCALES_H

#include "run/run.h"
#include "vector/wide.h"

// The vectors here are in double precision, and have one number for each entry.
typedef struct {
  ikm_vector factors;
  ikm_vector sizes; // the largest magnitude so far
  // Sums over recent pairs of calls, and over recent mean residuals that were
  // mostly noise.
  ikm_vector noises, levels;
  double level_count;
  size_t length; // at the last update; it doubles when a run turns complex
  // This is the norm of the noise with the factors, divided by its norm without
  // them. Until two calls have differed, a residual is used in place of the
  // noise.
  double noise_ratio;
} ikm_scales;

void ikm_scales_reserve(ikm_space *space, ikm_scales *scales);
void ikm_scales_start(const ikm_space *space, ikm_scales *scales);

// Returns whether a and b are equal in an entry that has shown noise.
bool ikm_scales_add_pair(const ikm_space *space, ikm_scales *scales,
                         double weight, const double *a, const double *b);
void ikm_scales_add_level(const ikm_space *space, ikm_scales *scales,
                          double weight, const double *residual);
// Takes in a batch's means, and renews the factors.
void ikm_scales_update(const ikm_run *run, ikm_scales *scales,
                       const double *point, const double *residual);

// The distance of two vectors once they are multiplied by the factors. `work`
// is a wide vector.
double ikm_scaled_distance(const ikm_space *space, const ikm_scales *scales,
                           const double *a, const double *b, double *work);

#endif
