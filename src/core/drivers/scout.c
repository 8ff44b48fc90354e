// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/scout.h"
#include "accel/drift.h"

#include <math.h>

enum { LEAP_FACTOR = 16, LEAST_PATIENCE = 4, PATIENCE_DIVISOR = 16 };

void ikm_scout_reserve(ikm_space *space, ikm_scout *scout) {
  ikm_reserve(space, &scout->origin);
  ikm_reserve(space, &scout->pause.query);
}

static void leap(ikm_run *run, ikm_scout *scout, const void *point,
                 void *next) {
  const double way = ikm_space_distance(&run->space, point, scout->origin.data);
  const double room = 2 * ikm_search_reach(run) * scout->residual / way;
  scout->steps_since_leap = 0;
  if (room < 1.01 || !ikm_blend(&run->space, next, scout->origin.data, point,
                                fmin(room, LEAP_FACTOR)))
    ikm_scout_return(run, scout, next);
}

void ikm_scout_depart(ikm_run *run, ikm_scout *scout, const ikm_sample *sample,
                      const void *origin, void *next) {
  ikm_copy(&run->space, scout->origin.data, origin);
  ikm_pause_method(run, &scout->pause, next);
  scout->active = true;
  scout->residual = sample->residual;
  scout->patience = LEAST_PATIENCE + run->status.iteration / PATIENCE_DIVISOR;
  leap(run, scout, sample->point, next);
}

void ikm_scout_step(ikm_run *run, ikm_scout *scout, const ikm_sample *sample,
                    void *next) {
  // A leap magnifies the error in its direction; KM steps work that off.
  if (sample->residual <= 1.1 * scout->residual &&
      sample->residual >= 0.5 * scout->residual &&
      ikm_is_drifting(&run->space, sample, scout->origin.data))
    leap(run, scout, sample->point, next);
  else if (sample->residual < 0.5 * scout->residual ||
           scout->steps_since_leap++ >= scout->patience ||
           !ikm_blend(&run->space, next, sample->point, sample->answer, 0.5))
    ikm_scout_return(run, scout, next);
}

void ikm_scout_return(ikm_run *run, ikm_scout *scout, void *next) {
  ikm_end_pause(run, &scout->pause, next);
  scout->active = false;
}
