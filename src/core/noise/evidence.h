// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a check, a block of fresh calls that move nothing, says about a window.

#ifndef IKM_EVIDENCE_H
#define IKM_EVIDENCE_H

#include "noise/ledger.h"

// A few sampled residuals can all be 0 far from the solution.
enum { IKM_FEWEST_CONFIRMATIONS = 64 };

typedef struct {
  double residual; // the norm of the mean sampled residual
  double calls;
  double own_noise; // the root-mean-square error of that mean, by its pairs
  double noise;     // the same, or by the window's sigma if that is more
} ikm_evidence;

ikm_evidence ikm_weigh(const ikm_space *space, ikm_sampler *sampler,
                       const ikm_window *window);

// The residual, less what the noise adds to it on average.
double ikm_evidence_estimate(const ikm_evidence *evidence);

// Whether the residual is too large for the window's estimate by `deviations`
// standard deviations.
bool ikm_evidence_exceeds(const ikm_evidence *evidence,
                          const ikm_window *window, double deviations);

// Whether the mean residual `g` at the answer lacks most of the window's drift.
// Scatter at a bend can push x along its fixed points for ever.
bool ikm_evidence_denies_drift(const ikm_space *space,
                               const ikm_evidence *evidence, const double *g,
                               const ikm_ledger *ledger);

// A lower bound on the distance from `origin` to the fixed points, from the
// mean residual `g` at `point`. Overwrites `work`.
double ikm_evidence_distance(const ikm_space *space,
                             const ikm_evidence *evidence, const double *g,
                             const double *point, const double *origin,
                             double *work);
// Whether the residual is as low as the paper's bound has it after `calls`
// calls, up to a constant.
bool ikm_evidence_is_on_pace(const ikm_evidence *evidence, double distance,
                             double calls);

// Stopping: a window must promise the tolerance, and then a check of this many
// calls must confirm it. T is `gentle` if it was seen to bend little or not at
// all.
bool ikm_promises(const ikm_window *window, double tolerance);
double ikm_confirmation_calls(const ikm_window *window, bool gentle,
                              double tolerance, double calls);
bool ikm_confirms(const ikm_evidence *evidence, const ikm_window *window,
                  bool gentle, double tolerance);

// How many calls more than `calls` the tolerance will take.
double ikm_calls_needed(const ikm_ledger *ledger, bool gentle, double tolerance,
                        double calls);

#endif
