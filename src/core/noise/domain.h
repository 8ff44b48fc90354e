// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a noisy run does about calls that fail: by an error, NaN or Inf, or by a
// complex answer to a real problem.

#ifndef IKM_DOMAIN_H
#define IKM_DOMAIN_H

#include "noise/batches.h"

enum { IKM_MOST_FAILURES = 6 }; // in a row

// Moves a query that has failed to a damped step from the last point that did
// not. If T maps a convex domain into itself, that lies inside.
void ikm_back_off(const ikm_space *space, const ikm_batches *batches,
                  int failures, double *query);

// Shares, rates and variances end at 0 or 1. Keeps each entry of x on the side
// of those on which all the batches' points and answers lie. Returns whether it
// has moved any.
bool ikm_keep_sides(const ikm_space *space, const ikm_batches *batches,
                    double *x);

#endif
