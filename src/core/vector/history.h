// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Passes over a history: wide vectors that lie anywhere.

#ifndef IKM_HISTORY_H
#define IKM_HISTORY_H

#include "vector/wide.h"

enum { IKM_BANDS = 8 }; // of rows, which threads share out

// products[3 j], [3 j + 1] and [3 j + 2] are those of vector j with a, b and c;
// `count` is even, and there is room for IKM_BANDS times as many products.
void ikm_three_dots(const ikm_space *space, const void *const *vectors,
                    int count, const ikm_wide *a, const ikm_wide *b,
                    const ikm_wide *c, double *products);
void ikm_add_vectors(const ikm_space *space, ikm_wide *sum, double weight,
                     const void *const *vectors, int count,
                     const double *coefficients);

// i times a vector of a complex space.
void ikm_wide_turn(const ikm_space *space, ikm_wide *out,
                   const ikm_wide *vector);

#endif
