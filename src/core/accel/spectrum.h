// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the newest secants show of the derivative of g = x - T x. Each of its
// eigenvalues with a negative real part is a direction in which iteration moves
// away from a fixed point, however it is damped.

#ifndef IKM_SPECTRUM_H
#define IKM_SPECTRUM_H

#include "accel/model.h"
#include "linalg/small.h"

// The newest columns, up to the first whose step is nearly a combination of
// those after it.
typedef struct {
  ikm_small factor; // Cholesky's, of S' S, newest column first
  bool cut_short;   // by such a column
  double doubt;     // the error that rounding may put in an eigenvalue
} ikm_basis;

ikm_basis ikm_basis_of(const ikm_model *model);

// The longest stride up to `stride` whose implicit step still moves away along
// those directions, and adds at most half to the distance; or else some stride
// below `least`.
double ikm_faithful_stride(const ikm_model *model, const ikm_basis *basis,
                           double stride, double least);

// Whether plain iteration on the model moves away from its fixed point.
bool ikm_model_repels(ikm_model *model);

#endif
