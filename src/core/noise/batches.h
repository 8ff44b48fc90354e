// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The data of a noisy run: its calls, in consecutive batches. Of a batch only
// means are kept, which is all that an affine T needs. A residual here is
// T x - x, which points the way that iteration goes.

#ifndef IKM_BATCHES_H
#define IKM_BATCHES_H

#include "linalg/weights.h"
#include "noise/contrasts.h"
#include "noise/scales.h"

#include <math.h>

// With few unknowns, a run measures the whole slope, and keeps two more batches
// for each unknown. Otherwise, and once it takes KM steps, it keeps few
// batches.
enum {
  IKM_FEW_UNKNOWNS = 32,
  IKM_FEW_BATCHES = IKM_MOST_WEIGHTS,
  IKM_MOST_BATCHES = IKM_FEW_BATCHES + 2 * IKM_FEW_UNKNOWNS
};

// Up to so many unknowns, the regression alone does better than KM steps.
enum { IKM_NO_STEPS = 8 };

// Below 1, so that rotations and reflections die out.
#define IKM_LONGEST_STEP 0.9

// A batch's vectors: its mean point and residual, and where its steps ended.
typedef enum { IKM_POINT, IKM_RESIDUAL, IKM_END, IKM_PARTS } ikm_part;

// Differences between two successive calls at one point, scaled so that each
// has the size of the noise in one sample.
typedef struct {
  double count;
  double norm;          // of all of them together
  double concentration; // the sum of the squared shares of its square
  double largest;       // the norm of the largest one
} ikm_pairs;

// Fewer pairs do not show how many directions the noise has.
enum { IKM_FEWEST_PAIRS = 8 };

typedef struct {
  size_t column; // of its first vector
  double calls, samples;
  double flow;  // the sum of the KM steps between its calls
  double level; // the root-mean-square norm of its sampled residuals
  ikm_pairs pairs;
  // The root-mean-square distance of its calls from its mean point, which
  // merging has caused. It is multiplied by the factors of scales.h.
  double spread;
  // Its share in the evidence on the slope, and the share of its variance that
  // is noise and not curvature, as of the last measurement of the slope.
  double leverage, noise_share;
  bool is_probe; // its level is then that of the batch before it
  bool is_old;   // it began before the run was last resumed
  double bend;   // the curvature that its probe has shown, or 0
  bool is_sketched;
} ikm_batch;

// Sums over all the batches that stayed at one point.
typedef struct {
  ikm_pairs pairs;
  double deviation; // the norm of all calls' deviations from their batch's mean
  double length;    // of a batch, averaged over the pairs
} ikm_serial;

// See batch_sketches.h.
typedef struct {
  size_t
      length;   // of the vectors that they were made of, or 0 if they are stale
  double level; // the residual when they were begun
  ikm_vector signs, origin; // wide; the signs are times the factors
  ikm_vector sums;          // a table
} ikm_sketches;

typedef struct {
  int capacity, count;
  int settled;  // the first that still counts; see ikm_variance
  bool is_open; // the last one takes the next call
  ikm_batch at[IKM_MOST_BATCHES]; // oldest first
  ikm_vector vectors;
  ikm_vector last_point, last_residual, spare; // of the last call
  double last_level;                           // the norm of that residual
  double last_jump; // the last norm that was not 0, as of one sample
  ikm_serial serial;
  ikm_scales scales;
  ikm_contrasts contrasts;
  ikm_sketches sketches;
  int closed;         // the batches that there have been
  double first_level; // the residual of the first call that is still held
  double first_sigma; // as the first repeat that differed showed it, or 0
  double least_pair;  // the least of those that differed, or 0
  bool is_discrete;   // two noisy answers have been equal in some entry
  // A KM step of length 1 adds this multiple of the residual to x. It is 1
  // unless the residual is in other units than x.
  double step_unit;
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
// From now on, keeps at most IKM_FEW_BATCHES.
void ikm_keep_few_batches(const ikm_space *space, ikm_batches *batches);

void ikm_pairs_pool(ikm_pairs *sum, ikm_pairs more);
ikm_variance ikm_variance_of(const ikm_space *space,
                             const ikm_batches *batches);
// The norm of Gaussian noise over its root mean square, at the quantile that is
// so many standard deviations out.
double ikm_noise_quantile(double dimension, double deviations);
// Returns the deviations at which that quantile equals `ratio`.
double ikm_noise_deviations(double dimension, double ratio);
// Student's 97.5% quantile over the normal one.
double ikm_student(double freedom);

// Adds the sum of c[j] (vector j - origin, if any) to `sum`.
void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_part part, const double *origin, const double *c,
                         double *sum);

static inline double *ikm_part_of(const ikm_space *space,
                                  const ikm_batches *batches, ikm_part part,
                                  int index) {
  return ikm_column(space, batches->vectors, batches->at[index].column + part);
}

static inline double *ikm_last_part(const ikm_space *space,
                                    const ikm_batches *batches, ikm_part part) {
  return ikm_part_of(space, batches, part, batches->count - 1);
}

// A batch without steps ends at its point.
static inline double *ikm_end_of(const ikm_space *space,
                                 const ikm_batches *batches, int index) {
  return ikm_part_of(space, batches,
                     batches->at[index].flow > 0 ? IKM_END : IKM_POINT, index);
}

// The noise of one of its calls, over that of a sample.
static inline double ikm_call_noise(const ikm_batch *batch) {
  return sqrt(batch->calls / batch->samples);
}

static inline bool ikm_has_shown_noise(const ikm_batches *batches) {
  return batches->least_pair > 0;
}

static inline bool ikm_is_mostly_noise(const ikm_batch *batch, double sigma) {
  return batch->level < 2.5 * sigma * ikm_call_noise(batch);
}

static inline bool ikm_has_few_unknowns(const ikm_space *space) {
  return space->length <= IKM_FEW_UNKNOWNS;
}

static inline bool ikm_has_long_vectors(const ikm_space *space) {
  return space->length > 1 << 15;
}

#endif
