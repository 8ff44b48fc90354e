// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The data of a noisy run: its calls, in consecutive batches. Of a batch only
// means are kept, which is all that an affine T needs. A residual here is
// T x - x, which points the way that iteration goes.

#ifndef IKM_BATCHES_H
#define IKM_BATCHES_H

#include "linalg/dense.h"
#include "noise/scales.h"

#include <math.h>

enum { IKM_MOST_BATCHES = IKM_DENSE };

// Differences between two successive calls at one point, scaled so that each
// has the size of the noise in one sample.
typedef struct {
  double count;
  double norm;          // of all of them together
  double concentration; // the sum of the squared shares of its square
} ikm_pairs;

typedef struct {
  int column; // of its vectors
  double calls, samples;
  double flow;  // the sum of the KM steps between its calls
  double level; // the root-mean-square norm of its sampled residuals
  ikm_pairs pairs;
} ikm_batch;

typedef struct {
  int capacity, count;
  ikm_batch at[IKM_MOST_BATCHES]; // oldest first
  // One column for each batch. A lead is from its mean point to where its steps
  // ended.
  ikm_vector points, residuals, leads;
  ikm_vector last_point; // of the last call
  ikm_vector latest;     // the residuals of the last two calls
  bool turn;             // which of them is the last
  ikm_scales scales;
} ikm_batches;

void ikm_batches_reserve(ikm_space *space, ikm_batches *batches);
// Adds an empty batch, and merges two old ones if that needs room.
void ikm_batches_open(const ikm_space *space, ikm_batches *batches);
// Adds a measured call to the last batch. If `repeated`, the call before it was
// at the same point.
void ikm_batches_add(const ikm_space *space, ikm_batches *batches,
                     const ikm_sample *sample, double samples, bool repeated);
void ikm_batches_remove(ikm_batches *batches, int index);

void ikm_pairs_pool(ikm_pairs *sum, ikm_pairs more);

static inline double *ikm_batch_column(const ikm_space *space,
                                       const ikm_batches *batches,
                                       ikm_vector matrix, int index) {
  return ikm_column(space, matrix, (size_t)batches->at[index].column);
}

static inline double *ikm_point(const ikm_space *space,
                                const ikm_batches *batches, int index) {
  return ikm_batch_column(space, batches, batches->points, index);
}

static inline double *ikm_residual(const ikm_space *space,
                                   const ikm_batches *batches, int index) {
  return ikm_batch_column(space, batches, batches->residuals, index);
}

static inline double *ikm_lead(const ikm_space *space,
                               const ikm_batches *batches, int index) {
  return ikm_batch_column(space, batches, batches->leads, index);
}

static inline ikm_batch *ikm_last_batch(ikm_batches *batches) {
  return &batches->at[batches->count - 1];
}

// The noise of one of its calls, over that of a sample.
static inline double ikm_call_noise(const ikm_batch *batch) {
  return sqrt(batch->calls / batch->samples);
}

static inline double *ikm_last_residual(const ikm_space *space,
                                        const ikm_batches *batches) {
  return ikm_column(space, batches->latest, batches->turn);
}

// Adds factor times the sum of c[j] (column j - origin) to `sum`. The origin
// may be NULL.
void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_vector matrix, const double *origin,
                         const double *c, double factor, double *sum);

#endif
