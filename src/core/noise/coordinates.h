// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The data of the regression, as short vectors in the units of gram.h.
//
// With few unknowns, the coordinates are the entries themselves. With many,
// or while there are far fewer batches than unknowns, they refer to an
// orthonormal basis of the span of all offsets and residuals, in which the span
// of the offsets comes first.

#ifndef IKM_COORDINATES_H
#define IKM_COORDINATES_H

#include "noise/gram.h"

enum {
  IKM_MOST_ROWS = IKM_MOST_BATCHES + IKM_MOST_CONTRASTS,
  IKM_MOST_COORDINATES = 2 * IKM_FEW_BATCHES
};

// A row of the regression is a batch, or a contrast. The batches come first.
typedef struct {
  ikm_units units;
  bool has_entries; // the coordinates are the entries
  int rows;
  int spanned; // the coordinates that offsets have
  int length;  // the coordinates that residuals have
  // The offset from the centre and the mean residual of each row in turn.
  double offsets[IKM_MOST_ROWS * IKM_FEW_UNKNOWNS];
  double residuals[IKM_MOST_ROWS * IKM_FEW_UNKNOWNS];
  // For each row: the variance of its noise over sigma^2, and the squared
  // distance that curvature acts on.
  double noises[IKM_MOST_ROWS], remoteness[IKM_MOST_ROWS];
} ikm_coordinates;

void ikm_coordinates_of(const ikm_run *run, ikm_coordinates *data,
                        const ikm_batches *batches, const double *centre);
// Follows the centre, which has moved by `step` to the point `centre`.
void ikm_recentre(const ikm_space *space, ikm_coordinates *data,
                  const double *step, const double *centre);
// Writes the vector that has these coordinates, which must be entries.
void ikm_entries_of(const ikm_coordinates *data, const double *coordinates,
                    double *vector);

static inline const double *ikm_offset_of(const ikm_coordinates *data,
                                          int row) {
  return data->offsets + (ptrdiff_t)row * data->length;
}

static inline const double *ikm_residual_of(const ikm_coordinates *data,
                                            int row) {
  return data->residuals + (ptrdiff_t)row * data->length;
}

#endif
