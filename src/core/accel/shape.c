// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/shape.h"
#include "accel/drift.h"
#include "vector/entries.h"

#include <math.h>

// Not one half, at which an odd function about the midpoint would pass.
#define BETWEEN 0.4
#define ASIDE 0.3

void ikm_shape_reserve(ikm_space *space, ikm_shape *shape,
                       const ikm_vector *scratch) {
  ikm_reserve(space, &shape->first_point);
  ikm_reserve(space, &shape->first_answer);
  shape->foreseen = scratch;
}

void ikm_shape_begin(const ikm_run *run, ikm_shape *shape,
                     const ikm_sample *first) {
  const ikm_space *space = &run->space;
  shape->start = &run->x1;
  if (ikm_space_distance(space, first->point, run->x1.data) != 0) {
    ikm_copy(space, shape->first_point.data, first->point);
    shape->start = &shape->first_point;
  }
  ikm_copy(space, shape->first_answer.data, first->answer);
  shape->first = (ikm_norms){first->residual, first->size};
  shape->affine = shape->complex_linear = shape->affine_afar = IKM_UNKNOWN;
}

ikm_sample ikm_first_sample(const ikm_shape *shape) {
  return (ikm_sample){shape->start->data, shape->first_answer.data,
                      shape->first.distance, shape->first.size};
}

double ikm_far_away(const ikm_shape *shape) {
  return ikm_far_from(shape->first.size + shape->first.distance);
}

static bool along(const ikm_space *space, ikm_probe probe, double weight,
                  const void *from, const void *to, void *out) {
  const bool finite = ikm_blend(space, out, from, to, weight);
  if (probe == IKM_PROBE_ASIDE)
    ikm_add_turned(space, out, ASIDE, to, from);
  return finite;
}

bool ikm_shape_ask(ikm_run *run, ikm_shape *shape, ikm_probe probe,
                   const ikm_sample *latest, void *next) {
  const ikm_space *space = &run->space;
  const ikm_sample first = ikm_first_sample(shape);
  const double weight =
      probe == IKM_PROBE_FAR
          ? ikm_far_away(shape) /
                ikm_space_distance(space, first.point, latest->point)
          : BETWEEN;
  shape->probe = probe;
  shape->allowance = weight * ikm_loose_rounding_level(
                                  run, first.size + first.residual +
                                           latest->size + latest->residual);
  if (!along(space, probe, weight, first.answer, latest->answer,
             shape->foreseen->data) ||
      !along(space, probe, weight, first.point, latest->point, next)) {
    ikm_shape_hear(run, shape, NULL);
    return false;
  }
  run->probing = run->status.speculative = true;
  return true;
}

void ikm_shape_hear(ikm_run *run, ikm_shape *shape, const void *answer) {
  const bool passed =
      answer && ikm_space_distance(&run->space, answer,
                                   shape->foreseen->data) <= shape->allowance;
  run->probing = false;
  if (shape->probe == IKM_PROBE_FAR) {
    shape->affine_afar = passed ? IKM_YES : IKM_NO;
  } else if (shape->probe == IKM_PROBE_ASIDE) {
    shape->complex_linear = passed ? IKM_YES : IKM_NO;
    shape->affine = passed ? IKM_YES : IKM_UNKNOWN;
  } else if (passed) {
    shape->affine = IKM_YES;
  } else {
    ikm_shape_refute(shape);
  }
}

void ikm_shape_refute(ikm_shape *shape) {
  shape->affine = shape->complex_linear = shape->affine_afar = IKM_NO;
}
