// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Passes over a history: wide vectors that lie anywhere.

#ifndef IKM_HISTORY_H
#define IKM_HISTORY_H

#include "vector/wide.h"

enum { IKM_BANDS = 8 }; // of rows, which threads share out

// products[3 j], [3 j + 1] and [3 j + 2] are those of column j with a, b and c.
// The count is even, and there is room for IKM_BANDS times as many products.
void ikm_three_dots(const ikm_space *space, ikm_columns columns,
                    const ikm_wide *a, const ikm_wide *b, const ikm_wide *c,
                    double *products);
void ikm_add_columns(const ikm_space *space, ikm_wide *sum, double weight,
                     ikm_columns columns, const double *coefficients);

#endif
