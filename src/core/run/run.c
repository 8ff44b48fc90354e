// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "run/run.h"
#include "vector/scaling.h"

#include <math.h>

void ikm_reserve_stored(ikm_space *space, ikm_stored *stored) {
  ikm_reserve(space, &stored->point);
  ikm_reserve(space, &stored->answer);
}

void ikm_store(const ikm_space *space, ikm_stored *stored,
               const ikm_sample *sample) {
  ikm_copy(space, stored->point.data, sample->point);
  ikm_copy(space, stored->answer.data, sample->answer);
  stored->residual = sample->residual;
  stored->size = sample->size;
}

bool ikm_measure_sample(const ikm_run *run, ikm_sample *sample) {
  if (!sample->answer)
    return false;
  const ikm_norms norms = ikm_measure(run->space.kernels, run->space.length,
                                      sample->point, sample->answer);
  sample->residual = norms.distance;
  sample->size = norms.size;
  return isfinite(norms.distance) && isfinite(norms.size);
}

double ikm_run_distance(const ikm_run *run, const void *a, const void *b) {
  return ikm_scaled_norms(&run->space, a, b, ikm_scales_of(run)).distance;
}

void ikm_mark(const ikm_run *run, ikm_landmark *landmark,
              const ikm_sample *sample) {
  if (landmark->point.data)
    ikm_copy(&run->space, landmark->point.data, sample->point);
  landmark->residual = sample->residual;
  landmark->unscaled = run->scaled ? run->unscaled : sample->residual;
  landmark->size = sample->size;
  landmark->iteration = run->status.iteration;
}

void ikm_copy_landmark(const ikm_run *run, ikm_landmark *to,
                       const ikm_landmark *from) {
  const ikm_vector room = to->point;
  ikm_copy(&run->space, room.data, from->point.data);
  *to = *from;
  to->point = room;
}

ikm_request ikm_finish(ikm_run *run, ikm_outcome outcome, const void *result,
                       double residual, void *next) {
  ikm_copy(&run->space, next, result);
  run->status.outcome = outcome;
  run->status.residual = residual;
  return IKM_DONE;
}

double ikm_calls_left(const ikm_run *run) {
  const ikm_config *config = &run->config;
  const double left =
      fmin((double)(ikm_budget(config) - run->calls),
           (double)(config->max_updates - run->status.iteration) + 1);
  return left < IKM_MAX_HORIZON / 2 ? left : INFINITY;
}

ikm_outcome ikm_blame_for_overflow(const ikm_run *run, const void *point) {
  const ikm_kernels *kernels = run->space.kernels;
  return ikm_norm(kernels, run->space.length, point) <
                 kernels->largest * kernels->epsilon
             ? IKM_NOT_FINITE
             : IKM_OVERFLOWED;
}

// Below the smallest normal number, rounding is no longer relative.
static double resolved_size(const ikm_run *run, double size) {
  const double least = run->space.kernels->smallest;
  return size > least / run->epsilon
             ? size
             : size + least * sqrt((double)run->space.length);
}

double ikm_rounding_level(const ikm_run *run, double size) {
  return 4 * run->epsilon * resolved_size(run, size);
}

double ikm_loose_rounding_level(const ikm_run *run, double size) {
  return run->epsilon / sqrt(sqrt(run->epsilon)) * resolved_size(run, size);
}
