// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The weights c that sum to 1 and make c' H c least, from the inverse of H.

#ifndef IKM_WEIGHTS_H
#define IKM_WEIGHTS_H

#include "linalg/dense.h"

// Returns the reciprocal of that least value.
double ikm_least_weights(ikm_row *inverse, int order, double *c);
// Leaves out the most negative weight until none is. Overwrites the inverse.
void ikm_positive_weights(ikm_row *inverse, int order, double *c);

#endif
