// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/affine_test.h"
#include "accel/drift.h"
#include "vector/entries.h"

#include <math.h>

// Not one half, at which an odd function about the midpoint would pass.
#define BETWEEN 0.4
#define ASIDE 0.3

#define NEGLIGIBLE 1e-8 // curvature, as a share of the change of T

void ikm_affine_test_begin(const ikm_run *run, ikm_affine_test *affinity,
                           const ikm_sample *first) {
  ikm_store(&run->space, &affinity->first, first);
  affinity->affine = affinity->complex_linear = affinity->affine_afar =
      IKM_UNKNOWN;
}

double ikm_far_away(const ikm_affine_test *affinity) {
  return ikm_far_from(affinity->first.size + affinity->first.residual);
}

static bool along(const ikm_space *space, ikm_probe probe, double weight,
                  const void *from, const void *to, void *out) {
  const bool finite = ikm_blend(space, out, from, to, weight);
  if (probe == IKM_PROBE_ASIDE)
    ikm_add_turned(space, out, ASIDE, to, from);
  return finite;
}

bool ikm_affine_test_ask(ikm_run *run, ikm_affine_test *affinity,
                         ikm_probe probe, const ikm_sample *latest,
                         void *foreseen, void *next) {
  const ikm_space *space = &run->space;
  const ikm_sample first = ikm_sample_of(&affinity->first);
  const double weight =
      probe == IKM_PROBE_FAR
          ? ikm_far_away(affinity) /
                ikm_space_distance(space, first.point, latest->point)
          : BETWEEN;
  affinity->probe = probe;
  const double rounding = ikm_loose_rounding_level(
      run, first.size + first.residual + latest->size + latest->residual);
  // T may round its answers more coarsely than the arithmetic does.
  const double negligible =
      NEGLIGIBLE * ikm_space_distance(space, first.answer, latest->answer);
  affinity->allowance = weight * (rounding / fmin(run->full_step, 1) +
                                  negligible * fmin(1 / run->full_step, 1));
  if (!along(space, probe, weight, first.answer, latest->answer, foreseen) ||
      !along(space, probe, weight, first.point, latest->point, next)) {
    ikm_affine_test_hear(run, affinity, foreseen, NULL);
    return false;
  }
  run->probing = run->status.speculative = true;
  run->status.procedure = IKM_BY_PROBE;
  return true;
}

void ikm_affine_test_hear(ikm_run *run, ikm_affine_test *affinity,
                          const void *foreseen, const void *answer) {
  const bool passed =
      answer &&
      ikm_space_distance(&run->space, answer, foreseen) <= affinity->allowance;
  run->probing = false;
  if (affinity->probe == IKM_PROBE_FAR) {
    affinity->affine_afar = passed ? IKM_YES : IKM_NO;
  } else if (affinity->probe == IKM_PROBE_ASIDE) {
    affinity->complex_linear = passed ? IKM_YES : IKM_NO;
    affinity->affine = passed ? IKM_YES : IKM_UNKNOWN;
  } else if (passed) {
    affinity->affine = IKM_YES;
  } else {
    ikm_affine_test_refute(affinity);
  }
}

void ikm_affine_test_refute(ikm_affine_test *affinity) {
  affinity->affine = affinity->complex_linear = affinity->affine_afar = IKM_NO;
}
