// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Whether T is affine. If it is, no secant ever goes out of date, and there is
// no second fixed point to prefer. Secants alone cannot tell, so a probe asks T
// about one more point on the line from the first sample to the latest.

#ifndef IKM_SHAPE_H
#define IKM_SHAPE_H

#include "run/run.h"

typedef enum {
  IKM_PROBE_BETWEEN,
  IKM_PROBE_ASIDE, // by a complex multiple of the way between
  IKM_PROBE_FAR    // beyond the latest sample, out to where runs diverge
} ikm_probe;

typedef enum { IKM_UNKNOWN, IKM_YES, IKM_NO } ikm_finding;

typedef struct {
  const ikm_vector *start; // the first point: x_1, or else the copy below
  ikm_vector first_point, first_answer;
  ikm_norms first;
  ikm_finding affine, complex_linear, affine_afar;
  ikm_probe probe;            // the last one asked
  const ikm_vector *foreseen; // its answer, if T is affine
  double allowance;           // for rounding in that
} ikm_shape;

// `scratch` is the shape's from each probe until its answer.
void ikm_shape_reserve(ikm_space *space, ikm_shape *shape,
                       const ikm_vector *scratch);
void ikm_shape_begin(const ikm_run *run, ikm_shape *shape,
                     const ikm_sample *first);
ikm_sample ikm_first_sample(const ikm_shape *shape);

// The norm at which iterates are taken to have diverged.
double ikm_far_away(const ikm_shape *shape);

// Writes the probe, and sets run->probing. False if it is not finite, which
// counts as a failed probe.
bool ikm_shape_ask(ikm_run *run, ikm_shape *shape, ikm_probe probe,
                   const ikm_sample *latest, void *next);
// `answer` is NULL if T had none.
void ikm_shape_hear(ikm_run *run, ikm_shape *shape, const void *answer);
void ikm_shape_refute(ikm_shape *shape);

#endif
