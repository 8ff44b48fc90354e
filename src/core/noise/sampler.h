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
  double overlap;  // the same, of each gap's part along an earlier gap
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
  ikm_vector gap;          // of a recent pair
  double gap_norm, gap_tenure;
  // Of each number in the variance of the noise, mostly by the latest pairs.
  ikm_vector shares;
  double all_pairs, all_spread;
  double latest_norm;
  double norm_before;      // Inf at the first call of a block
  double latest_sigmas[3]; // by single pairs, newest first
  bool awaits_twin;        // the next call repeats the last
} ikm_sampler;

enum { IKM_SAMPLER_VECTORS = 7 };

void ikm_sampler_reserve(ikm_space *space, ikm_sampler *sampler);
void ikm_sampler_open(const ikm_space *space, ikm_sampler *sampler,
                      const double *centre);

// Takes in a call at `point`, as the first of a pair if `paired`. Once a call
// or a pair is complete, moves the point by `step` times its mean residual.
// False, with nothing changed, if the sample is of no use.
bool ikm_sampler_take(const ikm_space *space, ikm_sampler *sampler,
                      const ikm_sample *sample, bool paired, double *point,
                      double step);

// The block's sigma, or the median of the latest three pairs if that is less: a
// rare event does not move it.
double ikm_sampler_lasting_sigma(const ikm_sampler *sampler);

// Needs a call. Returns the norm of the mean residual.
double ikm_sampler_close(const ikm_space *space, ikm_sampler *sampler);

#endif
