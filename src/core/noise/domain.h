// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps a noisy run inside the domain of T. A call counts as failed if it
// raises an error, or if it gives NaN, Inf or a complex answer to a real
// problem.

#ifndef IKM_DOMAIN_H
#define IKM_DOMAIN_H

#include "noise/batches.h"

// With more unknowns, some entries would look like shares by chance.
enum { IKM_MOST_SHARES = 8 };

enum { IKM_MOST_FAILURES = 6 }; // in a row

// Replaces a query that has failed by a damped step from the last point that
// did not fail. If T maps a convex domain into itself, the new query lies
// inside that domain.
void ikm_back_off(const ikm_space *space, const ikm_batches *batches,
                  int failures, double *query);

// Shares, rates and variances cannot pass 0 or 1. So if all answers
// of the batches lie on one side of 0 or 1 in some entry, this keeps that entry
// of x on the same side. It tells whether it has moved any entry.
bool ikm_keep_sides(const ikm_space *space, const ikm_batches *batches,
                    double *x);

// An entry may be a share if all answers have lain between 0 and 1.
// Many maps answer nonsense beyond, without failing. Returns the multiple of
// `offset` that keeps such entries of the last point about inside, or Inf.
double ikm_room_of_shares(const ikm_space *space, const ikm_batches *batches,
                          const double *offset);

#endif
