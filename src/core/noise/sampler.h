// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sums up a block of calls: its mean query, its mean residual g = x - T x, and
// what pairs of calls at one point tell about the noise. Means of many calls,
// and steps far shorter than the noise, need wide vectors.

#ifndef IKM_SAMPLER_H
#define IKM_SAMPLER_H

#include "run/run.h"
#include "vector/wide.h"

// The last three are roots of sums of squares, which cannot overflow.
typedef struct {
  double calls, pairs;
  double activity; // of the sampled residuals
  double spread;   // of the pairs' gaps, over sqrt(2)
  double overlap;  // the same, of each gap's part along the gap before it
} ikm_tally;

void ikm_tally_add(ikm_tally *sum, const ikm_tally *part);
// The root-mean-square norms of the noise, and of the sampled residuals.
double ikm_tally_sigma(const ikm_tally *tally);
double ikm_tally_level(const ikm_tally *tally);
// How many directions the noise is spread over, from 1 to `most`.
double ikm_tally_dimension(const ikm_tally *tally, double most);

typedef struct {
  ikm_tally tally;
  // Sums while the block is open, and means once it is closed.
  ikm_vector point, residual;
  ikm_vector centre; // the points are summed relative to it, to keep digits
  ikm_vector latest, twin; // the residuals of a call, or of a pair
  ikm_vector gap;          // of the last pair
  double gap_norm;
  double latest_norm;
  bool awaits_twin; // the next call repeats the last
} ikm_sampler;

enum { IKM_SAMPLER_VECTORS = 6 };

void ikm_sampler_reserve(ikm_space *space, ikm_sampler *sampler);
void ikm_sampler_open(const ikm_space *space, ikm_sampler *sampler,
                      const double *centre);

// Takes in a call at `point`, as the first of a pair if `paired`. Once a call
// or a pair is complete, moves the point by `step` times its mean residual.
// False, with nothing changed, if the sample is of no use.
bool ikm_sampler_take(const ikm_space *space, ikm_sampler *sampler,
                      const ikm_sample *sample, bool paired, double *point,
                      double step);

// Needs a call. Returns the norm of the mean residual.
double ikm_sampler_close(const ikm_space *space, ikm_sampler *sampler);

#endif
