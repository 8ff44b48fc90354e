// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The weights c that sum to 1 and minimise c' H c, for a small positive
// definite matrix H.

#ifndef IKM_WEIGHTS_H
#define IKM_WEIGHTS_H

#include <stdbool.h>

enum { IKM_MOST_WEIGHTS = 32 };

typedef double ikm_row[IKM_MOST_WEIGHTS];
typedef ikm_row ikm_square[IKM_MOST_WEIGHTS];

// Returns c' A c.
double ikm_form(const ikm_row *a, const double *c, int order);

// These read the lower triangle of H, and overwrite H. If H is not positive
// definite, the last weight is 1.
void ikm_least_weights(ikm_row *h, int order, double *c);
// This one leaves out the most negative weight until none is negative.
void ikm_positive_weights(ikm_row *h, int order, double *c);

#endif
