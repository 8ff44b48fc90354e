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
  ikm_reserve(space, &anchoring->anchor);
}

void ikm_anchoring_reset(ikm_anchoring *anchoring) {
  *anchoring = (ikm_anchoring){.anchor = anchoring->anchor};
}

bool ikm_anchoring_record(ikm_anchoring *anchoring, double residual,
                          bool departs) {
  const bool first = anchoring->least_distance == 0;
  if (first)
    anchoring->least_distance = residual / 2;
  if (first || departs)
    anchoring->goal = INFINITY;
  else if (!(residual < anchoring->best_residual))
    return false;
  anchoring->best_residual = residual;
  return true;
}

// Such steps stay within D of the fixed point, so within 2 D of x_1.
void ikm_anchoring_note_unguessed(const ikm_run *run, ikm_anchoring *anchoring,
                                  const void *x1, const void *point) {
  const double way = ikm_space_distance(&run->space, point, x1);
  anchoring->least_distance = fmax(anchoring->least_distance, way / 2);
}

// The empty radius of the best point also bounds D.
static double leash(const ikm_run *run, ikm_anchoring *anchoring,
                    ikm_anchor_choices choices) {
  anchoring->least_distance =
      fmax(anchoring->least_distance,
           ikm_empty_radius(&run->space, &choices.best, choices.x1, NULL));
  return LEASH * anchoring->least_distance;
}

bool ikm_anchoring_excuses(const ikm_run *run, ikm_anchoring *anchoring,
                           ikm_anchor_choices choices) {
  if (anchoring->best_residual * EPOCH_SHARE * (double)run->status.iteration >
      2 * leash(run, anchoring, choices))
    return false;
  anchoring->window_start = run->status.iteration;
  return true;
}

static void open_window(const ikm_run *run, ikm_anchoring *anchoring) {
  anchoring->window_start = run->status.iteration;
  anchoring->goal = anchoring->best_residual / 2;
}

bool ikm_anchoring_is_due(const ikm_run *run, ikm_anchoring *anchoring,
                          ikm_anchor_choices choices) {
  if (anchoring->best_residual <= anchoring->goal) {
    open_window(run, anchoring);
    // Long steps give no bound on D, so more points must give theirs.
    if (run->full_step > 1)
      leash(run, anchoring, choices);
  }
  const int64_t k = run->status.iteration;
  return (double)(k - anchoring->window_start) >
         LEAST_LENGTH + WINDOW_SHARE * (double)k;
}

void ikm_anchoring_begin(const ikm_run *run, ikm_anchoring *anchoring,
                         ikm_anchor_choices choices, void *next) {
  const ikm_space *space = &run->space;
  const ikm_sample best = choices.best;
  anchoring->full_step = run->full_step;
  // An expansive T has no worst case to keep, and x_1 may be near a point that
  // repels.
  if (run->expansive || ikm_space_distance(space, best.point, choices.x1) <=
                            leash(run, anchoring, choices)) {
    anchoring->guessed = true;
    ikm_blend(space, anchoring->anchor.data, best.point, best.answer,
              fmin(run->full_step, 1) / 2);
  } else if (!anchoring->has_anchor) {
    ikm_copy(space, anchoring->anchor.data, choices.x1);
  }
  anchoring->has_anchor = true;
  anchoring->steps = 0;
  anchoring->steps_left =
      LEAST_LENGTH + (int64_t)(EPOCH_SHARE * (double)run->status.iteration);
  ikm_copy(space, next, anchoring->anchor.data);
}

bool ikm_anchoring_step(const ikm_run *run, ikm_anchoring *anchoring,
                        const void *x1, const ikm_sample *sample, void *next) {
  if (--anchoring->steps_left > 0) {
    const void *image = sample->answer;
    if (anchoring->full_step != 1) {
      ikm_blend(&run->space, next, sample->point, image, anchoring->full_step);
      image = next;
    }
    ikm_blend(&run->space, next, image, anchoring->anchor.data,
              1 / (double)(++anchoring->steps + 1));
    return true;
  }
  ikm_copy(&run->space, anchoring->anchor.data, sample->point);
  // Steps longer than plain ones may have moved away from the fixed point.
  anchoring->has_anchor = anchoring->full_step <= 1;
  if (!anchoring->guessed && anchoring->has_anchor)
    ikm_anchoring_note_unguessed(run, anchoring, x1, sample->point);
  open_window(run, anchoring);
  return false;
}
