// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The paper's iteration, shared by iKM, Fast KM and custom schedules:
//
//   y_k = x_k + alpha_k d_k,   z_k = x_k + beta_k d_k,   d_k = x_k - x_{k-1},
//   x_{k+1} = (1 - lambda_k) y_k + lambda_k T z_k.
//
// beta_k is of order K, so d_k must never be formed from two rounded iterates.
// The state is instead x_{k-1} and the query z_k, whose difference is
// (1 + beta_k) d_k. That takes one vector besides the query, and a step stores
// x_k, which does not depend on the answer and so survives a NaN in it.

#ifndef IKM_INERTIA_H
#define IKM_INERTIA_H

#include "theory/schedule.h"
#include "vector/space.h"

typedef struct {
  ikm_vector lagged;        // x_{k-1}; on arrival, z_k - x_{k-1}
  ikm_coefficients current; // of step k
} ikm_inertia;

// Moves on to the step with the coefficients `following`. When the result is
// not finite, `lagged` holds the last finite iterate.
bool ikm_inertia_step(const ikm_space *space, ikm_inertia *inertia,
                      const void *query, const void *answer,
                      ikm_coefficients following, void *next);

// Both write x_k. The first gives it as the next step will store it. The second
// is more accurate, and so may differ from that in the last bit.
void ikm_inertia_iterate(const ikm_space *space, const ikm_inertia *inertia,
                         const void *query, void *iterate);
void ikm_inertia_result(const ikm_space *space, const ikm_inertia *inertia,
                        const void *query, void *result);

// Ends the run. It turns the query z_k into x_k, and keeps what is needed to
// compute y_k and z_k later.
void ikm_inertia_arrive(const ikm_space *space, ikm_inertia *inertia,
                        void *query);
void ikm_inertia_extrapolations(const ikm_space *space,
                                const ikm_inertia *inertia, const void *iterate,
                                void *y, void *z);

// The state of iKM at step k. iKM is that iteration with the paper's schedule.
typedef struct {
  ikm_inertia inertia;
  ikm_softplus schedule;
  double k, next_beta;
} ikm_inertial_km;

void ikm_inertial_km_begin(const ikm_space *space, ikm_inertial_km *km,
                           const void *x1, ikm_softplus schedule);
bool ikm_inertial_km_step(const ikm_space *space, ikm_inertial_km *km,
                          const void *query, const void *answer, void *next);

#endif
