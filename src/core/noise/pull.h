// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the steps of a block add to each sampled residual: a multiple of a mean
// residual, which moves x further without the noise of a longer step.

#ifndef IKM_PULL_H
#define IKM_PULL_H

#include "noise/ledger.h"

typedef struct {
  ikm_vector mean; // wide
  double gain;
  double rate; // at which the mean follows the calls; 0 if it stays
} ikm_pull;

void ikm_pull_stop(ikm_pull *pull);

// Makes a block of `length` calls cancel part of the window's drift.
void ikm_pull_against_drift(const ikm_space *space, ikm_pull *pull,
                            const ikm_ledger *ledger, double length);

// Momentum, which goes on from the last block's if that had any. In each step
// it takes in at most the share `intake` of the sampled residual.
void ikm_pull_onwards(const ikm_space *space, ikm_pull *pull, double gain,
                      double intake);

// After a step of length `step` along the sampled residual g.
void ikm_pull_apply(const ikm_space *space, ikm_pull *pull, const double *g,
                    double step, double *iterate);

#endif
