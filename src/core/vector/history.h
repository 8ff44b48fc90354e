// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Loops over a history of past steps. A history is a list of vectors in double
// precision, called its columns, which need not lie next to each other.

#ifndef IKM_HISTORY_H
#define IKM_HISTORY_H

#include "vector/wide.h"

// The rows are cut into this many bands, which the threads share among them.
enum { IKM_BANDS = 8 };

// Sets products[3 j], [3 j + 1] and [3 j + 2] to the inner products of column j
// with a, b and c. The number of columns must be even. `products` must have
// room for IKM_BANDS times as many numbers as it returns.
void ikm_three_dots(const ikm_space *space, ikm_columns columns,
                    const ikm_wide *a, const ikm_wide *b, const ikm_wide *c,
                    double *products);
// Adds `weight` times a linear combination of the columns to `sum`.
void ikm_add_columns(const ikm_space *space, ikm_wide *sum, double weight,
                     ikm_columns columns, const double *coefficients);

#endif
