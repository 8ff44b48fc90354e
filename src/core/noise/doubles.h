// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Arithmetic on a space's wide vectors. Means of many calls, and steps far
// shorter than the noise, need double precision whatever the space's own is.

#ifndef IKM_DOUBLES_H
#define IKM_DOUBLES_H

#include "vector/space.h"

double *ikm_doubles_at(const ikm_space *space, ikm_vector matrix, int column);

// From and to the space's own precision. False if `out` is not finite.
void ikm_doubles_read(const ikm_space *space, double *out, const void *vector);
bool ikm_doubles_write(const ikm_space *space, void *out, const double *vector);
// a - b, for two vectors of the space's own precision.
void ikm_doubles_subtract(const ikm_space *space, double *out, const void *a,
                          const void *b);

void ikm_doubles_copy(const ikm_space *space, double *out, const double *a);
// base + weight (to - from)
void ikm_doubles_shift(const ikm_space *space, double *out, const double *base,
                       double weight, const double *to, const double *from);
// Moves `mean` by `share` of the way to `a`. At share 1 it is not read.
void ikm_doubles_mix(const ikm_space *space, double *mean, double share,
                     const double *a);

double ikm_doubles_norm(const ikm_space *space, const double *a);
double ikm_doubles_distance(const ikm_space *space, const double *a,
                            const double *b);
// The inner product of a / a_norm with b / b_norm; 0 if a norm is too small.
double ikm_doubles_cosine(const ikm_space *space, const double *a,
                          double a_norm, const double *b, double b_norm);

#endif
