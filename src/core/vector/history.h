// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Loops over a history of past steps. A history is a list of vectors in double
// precision, called its columns, which need not lie next to each other.

#ifndef IKM_HISTORY_H
#define IKM_HISTORY_H

#include "vector/wide.h"

// The most columns and new secants that one pass takes.
enum { IKM_MOST_COLUMNS = 128, IKM_MOST_NEW = 4 };

// New secants, and the sample at the end of the last. The steps s = f + y and
// the residual g = scale (point - answer) are formed piece by piece in the
// cache, so that they need never be written to memory.
typedef struct {
  int count;
  const ikm_wide *f[IKM_MOST_NEW], *y[IKM_MOST_NEW];
  const void *point, *answer;
  double scale;
  // Unless this is NULL, the first step is scale (point - old_point), which
  // keeps the digits that f + y loses on a steep T.
  const void *old_point;
} ikm_new_secants;

// The inner products of one column.
typedef struct {
  double g, s[IKM_MOST_NEW], y[IKM_MOST_NEW];
} ikm_column_dots;

// Sets `dots` for each of the columns, of which there must be an even number.
void ikm_secant_dots(const ikm_space *space, ikm_columns columns,
                     const ikm_new_secants *secants, ikm_column_dots *dots);
// Adds `weight` times a linear combination of the columns to `sum`.
void ikm_add_columns(const ikm_space *space, ikm_wide *sum, double weight,
                     ikm_columns columns, const double *coefficients);

#endif
