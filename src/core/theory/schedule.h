// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The coefficients alpha, beta and lambda of each step. iKM's schedule is built
// on the softplus function log(1 + exp(t)); schedule.c has the formulas.

#ifndef IKM_SCHEDULE_H
#define IKM_SCHEDULE_H

#include "ikm.h"

// The numbers that are the same in every step of iKM's schedule, for one K and
// a.
typedef struct {
  double horizon, tuning;
  double clock_unit; // log K / K
  double growth;     // expm1(h)
  double mass;       // mu_k omega_{k-1}
} ikm_softplus;

typedef struct {
  double omega, r;
} ikm_softplus_term;

typedef struct {
  ikm_coefficients coefficients;
  double omega, r, u, mu;
  double next_beta;
} ikm_softplus_step;

ikm_softplus ikm_softplus_make(double horizon, double tuning);

// The first returns t_k. The second returns omega and r for any real t.
double ikm_softplus_clock(const ikm_softplus *schedule, double k);
ikm_softplus_term ikm_softplus_at(const ikm_softplus *schedule, double t);

// Returns step k. Pass the next_beta of step k - 1 as `beta`, or 0 if k is 1.
ikm_softplus_step ikm_softplus_step_at(const ikm_softplus *schedule, double k,
                                       double beta);

ikm_coefficients ikm_fastkm_coefficients(double damping, double step_size,
                                         double k);

double ikm_sequence_at(ikm_sequence sequence, int64_t k);

#endif
