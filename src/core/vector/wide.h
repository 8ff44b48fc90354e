// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Wide vectors: those of a space, but always in double precision, for sums and
// histories. A matrix of them is stored column after column.

#ifndef IKM_WIDE_H
#define IKM_WIDE_H

#include "vector/space.h"

typedef double ikm_wide;

// The most that a history takes, unless the user sets its length.
#define IKM_HISTORY_BYTES 0.9e9

ikm_wide *ikm_column(const ikm_space *space, ikm_vector matrix, size_t index);

// Sets products[j] to the real inner product of column j with `vector`.
void ikm_multi_dot(const ikm_space *space, const ikm_wide *columns, int count,
                   const ikm_wide *vector, double *products);
// Adds `weight` times the columns' linear combination to `sum`.
void ikm_add_combination(const ikm_space *space, ikm_wide *sum, double weight,
                         const ikm_wide *columns, int count,
                         const double *coefficients);

void ikm_wide_clear(const ikm_space *space, ikm_wide *vector);
void ikm_wide_add(const ikm_space *space, ikm_wide *sum, const void *vector);
void ikm_widen(const ikm_space *space, ikm_wide *out, const void *vector);
// a - b, for two vectors of the space's own precision.
void ikm_wide_subtract(const ikm_space *space, ikm_wide *out, const void *a,
                       const void *b);
void ikm_wide_copy(const ikm_space *space, ikm_wide *out, const ikm_wide *a);
// base + weight (to - from)
void ikm_wide_shift(const ikm_space *space, ikm_wide *out, const ikm_wide *base,
                    double weight, const ikm_wide *to, const ikm_wide *from);
// Moves `mean` by `share` of the way to `a`. At share 1 it is not read.
void ikm_wide_mix(const ikm_space *space, ikm_wide *mean, double share,
                  const ikm_wide *a);

// These tell whether what they wrote is finite.
bool ikm_wide_scale(const ikm_space *space, ikm_wide *vector, double factor);
bool ikm_wide_combine(const ikm_space *space, ikm_wide *out, double a_weight,
                      const ikm_wide *a, double b_weight, const ikm_wide *b);
bool ikm_narrow(const ikm_space *space, void *out, double factor,
                const ikm_wide *vector);
// out += weight vector
bool ikm_displace(const ikm_space *space, void *out, double weight,
                  const ikm_wide *vector);

double ikm_wide_norm(const ikm_space *space, const ikm_wide *vector);
double ikm_wide_distance(const ikm_space *space, const ikm_wide *a,
                         const ikm_wide *b);
// The inner product of a / a_norm with b / b_norm; 0 if a norm is too small.
double ikm_wide_cosine(const ikm_space *space, const ikm_wide *a, double a_norm,
                       const ikm_wide *b, double b_norm);

// A mean of a space's vectors.
typedef struct {
  ikm_vector sum; // wide
  double count;
} ikm_mean;

void ikm_mean_add(const ikm_space *space, ikm_mean *mean, const void *vector);
// Also empties the mean.
void ikm_mean_take(const ikm_space *space, ikm_mean *mean, void *out);

#endif
