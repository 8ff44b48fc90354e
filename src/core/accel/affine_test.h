// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tests whether T is affine. If it is, no secant ever goes out of date, and
// there is no second fixed point to prefer. Secants alone cannot show this. So
// a probe asks T about one more point, on the line from the first sample to the
// latest.

#ifndef IKM_AFFINE_TEST_H
#define IKM_AFFINE_TEST_H

#include "run/run.h"

typedef enum {
  IKM_PROBE_BETWEEN,
  IKM_PROBE_ASIDE, // off the line, by a complex multiple of the step along it
  IKM_PROBE_FAR    // beyond the latest sample, out to where runs diverge
} ikm_probe;

typedef enum { IKM_UNKNOWN, IKM_YES, IKM_NO } ikm_finding;

typedef struct {
  ikm_stored first;
  ikm_finding affine, complex_linear, affine_afar;
  ikm_probe probe;  // the probe that was asked last
  double allowance; // for rounding in its answer
} ikm_affine_test;

void ikm_affine_test_begin(const ikm_run *run, ikm_affine_test *affinity,
                           const ikm_sample *first);

// The norm at which iterates are taken to have diverged.
double ikm_far_away(const ikm_affine_test *affinity);

// Writes the probe, and the answer that an affine T must give. It also sets
// run->probing. Returns false if the probe is not finite, which counts as a
// failed probe.
bool ikm_affine_test_ask(ikm_run *run, ikm_affine_test *affinity,
                         ikm_probe probe, const ikm_sample *latest,
                         void *foreseen, void *next);
// Compares T's answer to the probe with the foreseen one. `answer` is NULL if T
// had none.
void ikm_affine_test_hear(ikm_run *run, ikm_affine_test *affinity,
                          const void *foreseen, const void *answer);
void ikm_affine_test_refute(ikm_affine_test *affinity);

#endif
