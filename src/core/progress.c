// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "progress.h"
#include "drift.h"

#include <math.h>

enum {
  FIRST_REVIEW = 32,
  FIRST_IDLE_VERDICT = 512,
  IDLE_REVIEWS = 3,
  ROUNDING_PATIENCE = 48
};

void ikm_progress_reserve(ikm_space *space, ikm_progress *progress) {
  ikm_reserve(space, &progress->best.point);
  ikm_reserve(space, &progress->review.point);
  progress->best.residual = progress->milestone.residual = INFINITY;
  progress->idle_residual = INFINITY;
}

static void mark(const ikm_run *run, ikm_landmark *landmark,
                 const ikm_sample *sample) {
  if (landmark->point.data)
    ikm_copy(&run->space, landmark->point.data, sample->point);
  landmark->residual = sample->residual;
  landmark->size = sample->size;
  landmark->iteration = run->status.iteration;
}

void ikm_progress_record(const ikm_run *run, ikm_progress *progress,
                         const ikm_sample *sample, bool meets_tolerance) {
  // A far point must not win by what is only its larger rounding error.
  const double doubt =
      sample->size > 2 * progress->best.size && progress->best.iteration > 0
          ? fmin(ikm_rounding_level(run, sample->size), sample->residual)
          : 0;
  if (meets_tolerance || sample->residual + doubt < progress->best.residual)
    mark(run, &progress->best, sample);
  if (sample->residual <= progress->milestone.residual / 2)
    mark(run, &progress->milestone, sample);
  if (progress->review.iteration == 0 &&
      run->status.iteration >= FIRST_REVIEW / 2)
    ikm_close_review(run, progress, sample);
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

ikm_outcome ikm_judge_range(ikm_run *run, const ikm_progress *progress,
                            const ikm_sample *sample) {
  const ikm_landmark *milestone = &progress->milestone;
  const double residual = progress->best.residual;
  // The norms give a cheap lower bound on the way from the milestone.
  const double way = fabs(sample->size - milestone->size);
  if (milestone->iteration == 0 || way * sqrt(run->epsilon) < residual)
    return IKM_RUNNING;
  const bool swamped = sample->size > 2 * milestone->size &&
                       8 * ikm_rounding_level(run, sample->size) > residual;
  if (sample->residual < residual / 2)
    return swamped ? IKM_DIVERGED : IKM_RUNNING;

  // From x_1, because a guess may have strayed far from the fixed points.
  const double radius = ikm_empty_radius(&run->space, sample, run->x1.data);
  const double reach = ikm_search_reach(run) * residual;
  // The direction of the residual is only as good as its rounding.
  const double doubt = way * ikm_rounding_level(run, sample->size) / residual;
  if (sample->residual <= 2 * residual && radius - doubt >= reach) {
    run->status.empty_radius = radius;
    return IKM_NO_FIXED_POINT;
  }
  // So far out, a guess that gains nothing can only mislead by its rounding.
  const bool lost = run->status.speculative && sample->size > milestone->size &&
                    way > (radius < 0 ? reach / 2 : 8 * reach);
  return swamped || lost ? IKM_DIVERGED : IKM_RUNNING;
}

bool ikm_stuck_at_rounding_level(const ikm_run *run,
                                 const ikm_progress *progress) {
  const ikm_landmark *best = &progress->best;
  const int64_t waited = run->status.iteration - progress->milestone.iteration;
  const double size = fmin(best->size, progress->milestone.size);
  if (waited < ROUNDING_PATIENCE ||
      best->residual > ikm_loose_rounding_level(run, size))
    return false;
  // The further above plain rounding, the likelier that the run is just slow.
  const double height = best->residual / ikm_rounding_level(run, size);
  const double patience = ROUNDING_PATIENCE * sqrt(1 + height);
  return (double)waited >= patience &&
         (height <= 1 || waited >= run->status.iteration / 4);
}

bool ikm_review_is_due(const ikm_run *run, const ikm_progress *progress) {
  return progress->review.iteration > 0 &&
         run->status.iteration >= 2 * progress->review.iteration;
}

ikm_review ikm_hold_review(const ikm_run *run, ikm_progress *progress,
                           const ikm_sample *sample) {
  const ikm_landmark *best = &progress->best;
  const bool drifting =
      best->residual > 0.99 * progress->review.residual &&
      ikm_is_drifting(&run->space, sample, progress->review.point.data);
  if (drifting || best->residual < 0.9 * progress->idle_residual) {
    progress->idle_reviews = 0;
    progress->idle_residual = best->residual;
    return drifting ? IKM_DRIFTING : IKM_PROGRESSING;
  }
  // A long plateau can end, so only one near the accuracy of T counts.
  const double accuracy =
      pow(run->epsilon, 0.4) * fmax(best->size, progress->first_size);
  return ++progress->idle_reviews >= IDLE_REVIEWS &&
                 run->status.iteration >= FIRST_IDLE_VERDICT &&
                 best->residual <= accuracy
             ? IKM_IDLE
             : IKM_PROGRESSING;
}

void ikm_close_review(const ikm_run *run, ikm_progress *progress,
                      const ikm_sample *sample) {
  mark(run, &progress->review, sample);
  progress->review.residual = progress->best.residual;
}
