// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Type-II Anderson extrapolation. With g = x - T x, and the changes of g and of
// T x between successive samples as the columns of Y and F,
//
//   gamma = argmin |g - Y gamma|^2 + sum_j rho_j gamma_j^2,
//   next  = T x - F gamma.
//
// The columns of Y are scaled to length 1, which makes the regularisation rho
// independent of the problem's scale. The normal equations are solved with an
// updated Cholesky factor. That reads the history three times a step, where an
// updated QR would also rewrite it, and rho bounds the condition number anyway.
// The history is in double precision even when the vectors are single.

#ifndef IKM_SECANTS_H
#define IKM_SECANTS_H

#include "linalg/cholesky.h"
#include "run/run.h"

typedef struct {
  ikm_vector g, t; // of the latest sample
  ikm_vector y, f; // rings of columns
  ikm_vector work;
  ikm_vector table; // holds the coefficients and the factor
  int oldest;
  bool primed; // g and t are set
  double residual;
  ikm_cholesky cholesky;
  double *coefficients; // one for each column, oldest first
} ikm_secants;

// The most columns, up to `wanted`, that a history may have by default.
int ikm_affordable_memory(size_t length, double wanted);

void ikm_secants_reserve(ikm_run *run, ikm_secants *secants);

// Drops all but the newest `count` columns.
void ikm_secants_keep(ikm_secants *secants, int count);
void ikm_secants_add(const ikm_run *run, ikm_secants *secants,
                     const ikm_sample *sample);

// Writes the extrapolated point, and tells whether it is finite.
bool ikm_secants_extrapolate(const ikm_run *run, ikm_secants *secants,
                             void *next);

// The KM step from the latest sample.
bool ikm_secants_relax(const ikm_run *run, ikm_secants *secants,
                       double relaxation, void *next);

#endif
