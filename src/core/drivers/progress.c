// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/progress.h"
#include "accel/drift.h"
#include "methods/method.h"

#include <math.h>

enum {
  FIRST_REVIEW = 16,
  FIRST_IDLE_VERDICT = 512,
  IDLE_REVIEWS = 3,
  ROUNDING_PATIENCE = 48,
  CLIMB = 100
};

void ikm_progress_reserve(ikm_run *run, ikm_progress *progress) {
  ikm_reserve(&run->space, &progress->abandoned.point);
  run->best.residual = progress->abandoned.residual = INFINITY;
}

void ikm_progress_record(ikm_run *run, ikm_progress *progress,
                         const ikm_sample *sample, bool wins) {
  // A far point must not win by what is only its larger rounding error.
  const double doubt =
      sample->size > 2 * run->best.size && run->best.iteration > 0
          ? fmin(ikm_rounding_level(run, sample->size), sample->residual)
          : 0;
  if (wins || sample->residual + doubt < run->best.residual)
    ikm_mark(run, &run->best, sample);
  if (ikm_stall_record(&progress->stall, sample->residual))
    progress->milestone_size = sample->size;
}

static void record_afresh(ikm_run *run, ikm_progress *progress,
                          const ikm_sample *sample) {
  progress->stall = (ikm_stall){0};
  ikm_progress_record(run, progress, sample, true);
}

void ikm_progress_restart(ikm_run *run, ikm_progress *progress,
                          const ikm_sample *sample) {
  record_afresh(run, progress, sample);
  progress->abandoned.residual = INFINITY;
  progress->peak = 0;
  progress->first_size = progress->departure_size = sample->size;
  // The run counts as having come from as far away as x is large.
  progress->first_residual =
      fmax(sample->residual, sample->size / run->full_step);
}

void ikm_progress_depart(ikm_run *run, ikm_progress *progress,
                         const ikm_sample *sample) {
  if (run->best.residual < progress->abandoned.residual)
    ikm_copy_landmark(run, &progress->abandoned, &run->best);
  record_afresh(run, progress, sample);
  // Otherwise a drift could grow until rounding excused its residual.
  if (fmax(sample->residual, progress->peak) >
      1e3 * ikm_loose_rounding_level(run, sample->size))
    progress->departure_size = sample->size;
  progress->peak = 0;
}

bool ikm_is_climbing(ikm_run *run, ikm_progress *progress,
                     const ikm_sample *sample) {
  if (!run->may_restart || run->status.speculative)
    return false;
  if (sample->residual > CLIMB * run->best.residual &&
      sample->residual > 1e3 * ikm_loose_rounding_level(run, sample->size))
    progress->peak = fmax(progress->peak, sample->residual);
  run->departed |= sample->residual < progress->peak / CLIMB;
  return progress->peak > 0 && !run->departed &&
         sample->size <
             ikm_far_from(progress->first_size + progress->first_residual);
}

ikm_outcome ikm_judge_range(ikm_run *run, const ikm_progress *progress,
                            const ikm_sample *sample) {
  const double milestone_size = progress->milestone_size;
  const double residual = run->best.residual;
  // The norms give a cheap lower bound on the way from the milestone.
  const double way = fabs(sample->size - milestone_size);
  if (!progress->stall.begun || way * sqrt(run->epsilon) < residual)
    return IKM_RUNNING;
  const bool grown = sample->size > 2 * milestone_size;
  const bool swamped =
      grown && 8 * ikm_rounding_level(run, sample->size) > residual;
  if (sample->residual < residual / 2)
    return swamped ? IKM_DIVERGED : IKM_RUNNING;

  // From x_1, because a guess may have strayed far from the fixed points.
  const double radius =
      ikm_empty_radius(&run->space, sample, run->x1.data, ikm_scales_of(run));
  const double reach = ikm_search_reach(run) * residual;
  // The direction of the residual is only as good as its rounding.
  const double doubt = way * ikm_rounding_level(run, sample->size) / residual;
  if (grown && sample->residual <= 2 * residual && radius - doubt >= reach) {
    run->status.empty_radius = radius;
    return IKM_NO_FIXED_POINT;
  }
  // So far out, a guess that gains nothing can only mislead by its rounding.
  const bool lost = run->status.speculative && sample->size > milestone_size &&
                    way > (radius < 0 ? reach / 2 : 8 * reach);
  return swamped || lost ? IKM_DIVERGED : IKM_RUNNING;
}

bool ikm_stuck_at_rounding_level(const ikm_run *run,
                                 const ikm_progress *progress) {
  const ikm_landmark *best = &run->best;
  const int64_t waited = progress->stall.steps;
  const double size = fmin(best->size, progress->milestone_size);
  if (waited < ROUNDING_PATIENCE ||
      best->residual > ikm_loose_rounding_level(run, size))
    return false;
  // The further above plain rounding, the likelier that the run is just slow.
  const double height = best->residual / ikm_rounding_level(run, size);
  const double patience = ROUNDING_PATIENCE * sqrt(1 + height);
  return (double)waited >= patience &&
         (height <= 1 || waited >= run->status.iteration / 4);
}

bool ikm_review_is_due(const ikm_run *run, const ikm_reviews *reviews) {
  return run->status.iteration >= FIRST_REVIEW &&
         run->status.iteration >= 2 * reviews->last.iteration;
}

bool ikm_has_come_far(const ikm_run *run, const ikm_progress *progress) {
  return run->best.residual <
         1e-2 * fmax(progress->first_residual,
                     1e-3 * run->best.size / run->full_step);
}

// A jump need not end a run that has hardly begun to converge.
bool ikm_wavers(const ikm_run *run, const ikm_reviews *reviews,
                const ikm_progress *progress) {
  const ikm_landmark *best = &run->best;
  // A fixed schedule that gains at every step is only slow.
  const bool steady = best->iteration == run->status.iteration &&
                      !(run->config.method->traits & IKM_ADAPTIVE);
  const bool converging = ikm_has_come_far(run, progress) ||
                          run->status.substitute != IKM_NO_SUBSTITUTE;
  return best->residual > reviews->last.residual / 2 && !steady &&
         best->residual > ikm_loose_rounding_level(run, best->size) &&
         run->status.iteration >=
             (converging ? 4 * FIRST_REVIEW : FIRST_IDLE_VERDICT);
}

ikm_review ikm_hold_review(const ikm_run *run, ikm_reviews *reviews,
                           const ikm_progress *progress,
                           const ikm_sample *sample) {
  const ikm_landmark *best = &run->best;
  const bool drifting =
      reviews->last.iteration > 0 &&
      best->residual > 0.99 * reviews->last.residual &&
      ikm_is_drifting(&run->space, sample, reviews->last.point.data,
                      ikm_scales_of(run));
  if (drifting || best->residual < 0.9 * reviews->idle_residual) {
    reviews->idle = 0;
    reviews->idle_residual = best->residual;
    return drifting ? IKM_DRIFTING : IKM_PROGRESSING;
  }
  // A long plateau can end, so only one near the accuracy of T counts.
  const double accuracy =
      pow(run->epsilon, 0.4) * fmax(best->size, progress->first_size);
  return ++reviews->idle >= IDLE_REVIEWS &&
                 run->status.iteration >= FIRST_IDLE_VERDICT &&
                 best->residual <= accuracy
             ? IKM_IDLE
             : IKM_PROGRESSING;
}
