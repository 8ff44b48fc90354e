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

// A batch's vectors: its mean point and residual, and where its steps ended.
typedef enum { IKM_POINT, IKM_RESIDUAL, IKM_END, IKM_PARTS } ikm_part;

// Differences between two successive calls at one point, scaled so that each
// has the size of the noise in one sample.
typedef struct {
  double count;
  double norm;          // of all of them together
  double concentration; // the sum of the squared shares of its square
} ikm_pairs;

typedef struct {
  size_t column; // of its first vector
  double calls, samples;
  double flow;  // the sum of the KM steps between its calls
  double level; // the root-mean-square norm of its sampled residuals
  ikm_pairs pairs;
} ikm_batch;

// Sums over all the batches that stayed at one point.
typedef struct {
  ikm_pairs pairs;
  double deviation; // the norm of all calls' deviations from their batch's mean
  double length;    // of a batch, averaged over the pairs
} ikm_serial;

typedef struct {
  int capacity, count;
  int settled;  // the first that still counts; see ikm_variance
  bool is_open; // the last one takes the next call
  ikm_batch at[IKM_MOST_BATCHES]; // oldest first
  ikm_vector vectors;
  ikm_vector last_point, last_residual, spare; // of the last call
  ikm_serial serial;
  ikm_scales scales;
} ikm_batches;

typedef struct {
  // The batches since the sampled residuals were last much larger.
  int first;
  double calls, samples;
  bool has_steps; // some of them took KM steps
  ikm_pairs pairs;
  double sigma;     // of one sample; NaN without pairs
  double dimension; // of Gaussian noise whose norm would vary as much
  double inflation; // the long-run variance over sigma^2
} ikm_variance;

void ikm_batches_reserve(ikm_space *space, ikm_batches *batches);
// Takes in a measured call. If `repeated`, the one before had the same point.
void ikm_batches_add(const ikm_space *space, ikm_batches *batches,
                     const ikm_sample *sample, double samples, bool repeated);
// Ends the open batch, if any. Its steps have led to `iterate`.
void ikm_batches_close(const ikm_run *run, ikm_batches *batches,
                       const double *iterate);
void ikm_batches_remove(ikm_batches *batches, int index);

void ikm_pairs_pool(ikm_pairs *sum, ikm_pairs more);
ikm_variance ikm_variance_of(const ikm_space *space,
                             const ikm_batches *batches);
// By how much the norm of Gaussian noise may exceed its root mean square.
double ikm_noise_allowance(double dimension);
// Student's 97.5% quantile over the normal one.
double ikm_student(double freedom);

// Adds factor times the sum of c[j] (vector j - origin, if any) to `sum`.
void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_part part, const double *origin, const double *c,
                         double factor, double *sum);

static inline double *ikm_part_of(const ikm_space *space,
                                  const ikm_batches *batches, ikm_part part,
                                  int index) {
  return ikm_column(space, batches->vectors, batches->at[index].column + part);
}

static inline double *ikm_last_part(const ikm_space *space,
                                    const ikm_batches *batches, ikm_part part) {
  return ikm_part_of(space, batches, part, batches->count - 1);
}

// The noise of one of its calls, over that of a sample.
static inline double ikm_call_noise(const ikm_batch *batch) {
  return sqrt(batch->calls / batch->samples);
}

#endif
