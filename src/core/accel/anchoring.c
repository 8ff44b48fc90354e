// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/anchoring.h"
#include "accel/drift.h"

#include <math.h>

// At call k a window lasts LEAST_LENGTH + WINDOW_SHARE k calls, and an epoch
// LEAST_LENGTH + EPOCH_SHARE k.
enum { LEAST_LENGTH = 50 };
#define WINDOW_SHARE 0.06
#define EPOCH_SHARE 0.25

// How far from x_1 an anchor may lie, in multiples of D.
#define LEASH 32.0

void ikm_anchoring_reserve(ikm_space *space, ikm_anchoring *anchoring) {
  ikm_reserve(space, &anchoring->candidate);
  ikm_reserve(space, &anchoring->candidate_answer);
  ikm_reserve(space, &anchoring->anchor);
  ikm_anchoring_reset(anchoring);
}

void ikm_anchoring_reset(ikm_anchoring *anchoring) {
  ikm_anchoring_abandon(anchoring);
  anchoring->least_distance = 0;
  anchoring->unguessed = true;
}

void ikm_anchoring_forget_best(ikm_anchoring *anchoring) {
  anchoring->least_residual = anchoring->goal = INFINITY;
}

void ikm_anchoring_abandon(ikm_anchoring *anchoring) {
  anchoring->steps_left = 0;
  ikm_anchoring_forget_best(anchoring);
  anchoring->has_anchor = false;
}

void ikm_anchoring_record(const ikm_run *run, ikm_anchoring *anchoring,
                          const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  if (anchoring->least_distance == 0)
    anchoring->least_distance = sample->residual / 2;
  if (sample->residual < anchoring->least_residual) {
    anchoring->least_residual = sample->residual;
    ikm_copy(space, anchoring->candidate.data, sample->point);
    ikm_copy(space, anchoring->candidate_answer.data, sample->answer);
  }
}

// Such steps stay within D of the fixed point, so within 2 D of x_1.
void ikm_anchoring_note_unguessed(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const void *point) {
  const double way = ikm_space_distance(&run->space, point, x1);
  anchoring->least_distance = fmax(anchoring->least_distance, way / 2);
}

// The empty radius of the candidate, which also bounds D.
static double note_candidate(const ikm_space *space, ikm_anchoring *anchoring,
                             const void *x1) {
  ikm_sample best = {anchoring->candidate.data,
                     anchoring->candidate_answer.data, 0, 0};
  best.residual = ikm_space_distance(space, best.point, best.answer);
  const double empty = ikm_empty_radius(space, &best, x1);
  anchoring->least_distance = fmax(anchoring->least_distance, empty);
  return empty;
}

bool ikm_anchoring_excuses(const ikm_run *run, ikm_anchoring *anchoring,
                           const void *x1) {
  note_candidate(&run->space, anchoring, x1);
  if (anchoring->least_residual * EPOCH_SHARE * (double)run->status.iteration >
      2 * LEASH * anchoring->least_distance)
    return false;
  ikm_anchoring_postpone(run, anchoring);
  return true;
}

void ikm_anchoring_postpone(const ikm_run *run, ikm_anchoring *anchoring) {
  anchoring->window_start = run->status.iteration;
}

static void open_window(const ikm_run *run, ikm_anchoring *anchoring) {
  anchoring->window_start = run->status.iteration;
  anchoring->goal = anchoring->least_residual / 2;
}

bool ikm_anchoring_is_due(const ikm_run *run, ikm_anchoring *anchoring) {
  if (anchoring->least_residual <= anchoring->goal)
    open_window(run, anchoring);
  const int64_t k = run->status.iteration;
  return (double)(k - anchoring->window_start) >
         LEAST_LENGTH + WINDOW_SHARE * (double)k;
}

static void step_from_best(const ikm_space *space,
                           const ikm_anchoring *anchoring, void *next) {
  ikm_blend(space, next, anchoring->candidate.data,
            anchoring->candidate_answer.data, 0.5);
}

bool ikm_anchoring_begin(const ikm_run *run, ikm_anchoring *anchoring,
                         const void *x1, void *next) {
  const ikm_space *space = &run->space;
  const double empty = note_candidate(space, anchoring, x1);
  const double way = ikm_space_distance(space, anchoring->candidate.data, x1);

  // T pushes such a point straight back to x_1: its small residual misleads.
  const bool astray = -empty > way / 2;
  if (astray) {
    anchoring->least_residual = INFINITY;
    anchoring->goal = 0;
  }
  anchoring->detour = astray || way > LEASH * anchoring->least_distance;
  if (!anchoring->detour) {
    anchoring->unguessed = false;
    step_from_best(space, anchoring, anchoring->anchor.data);
  } else if (!anchoring->has_anchor) {
    ikm_copy(space, anchoring->anchor.data, x1);
  }
  anchoring->has_anchor = true;
  anchoring->steps = 0;
  anchoring->steps_left =
      LEAST_LENGTH + (int64_t)(EPOCH_SHARE * (double)run->status.iteration);
  ikm_copy(space, next, anchoring->anchor.data);
  return !astray;
}

ikm_epoch_turn ikm_anchoring_step(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const ikm_sample *sample,
                                  void *next) {
  const ikm_space *space = &run->space;
  if (--anchoring->steps_left > 0) {
    ikm_blend(space, next, sample->answer, anchoring->anchor.data,
              1 / (double)(++anchoring->steps + 1));
    return IKM_EPOCH_GOES_ON;
  }

  anchoring->steps_left = 0;
  ikm_copy(space, anchoring->anchor.data, sample->point);
  if (anchoring->unguessed)
    ikm_anchoring_note_unguessed(run, anchoring, x1, sample->point);
  open_window(run, anchoring);
  if (!anchoring->detour || sample->residual <= 2 * anchoring->least_residual)
    return IKM_EPOCH_ENDS_HERE;
  step_from_best(space, anchoring, next);
  return IKM_EPOCH_RETURNS;
}
