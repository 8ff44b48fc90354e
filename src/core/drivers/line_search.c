// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/line_search.h"
#include "accel/drift.h"

#include <math.h>

enum { LEAP_FACTOR = 16, LEAST_PATIENCE = 4, PATIENCE_DIVISOR = 16 };

void ikm_line_search_reserve(ikm_space *space, ikm_line_search *line_search) {
  ikm_reserve(space, &line_search->origin);
  ikm_reserve(space, &line_search->pause.query);
}

static void leap(ikm_run *run, ikm_line_search *line_search, const void *point,
                 void *next) {
  const double way =
      ikm_space_distance(&run->space, point, line_search->origin.data);
  const double room = 2 * ikm_search_reach(run) * line_search->residual / way;
  line_search->steps_since_leap = 0;
  // KM steps that undo each leap would make it go on for ever.
  const bool stuck = way < 1.01 * line_search->way;
  line_search->way = way;
  if (stuck || room < 1.01 ||
      !ikm_blend(&run->space, next, line_search->origin.data, point,
                 fmin(room, LEAP_FACTOR)))
    ikm_line_search_return(run, line_search, next);
}

void ikm_line_search_depart(ikm_run *run, ikm_line_search *line_search,
                            const ikm_sample *sample, const void *origin,
                            void *next) {
  ikm_copy(&run->space, line_search->origin.data, origin);
  ikm_pause_method(run, &line_search->pause, next);
  line_search->active = true;
  line_search->way = 0;
  line_search->residual = sample->residual;
  line_search->patience =
      LEAST_PATIENCE + run->status.iteration / PATIENCE_DIVISOR;
  leap(run, line_search, sample->point, next);
}

void ikm_line_search_step(ikm_run *run, ikm_line_search *line_search,
                          const ikm_sample *sample, void *next) {
  // A leap magnifies the error in its direction; KM steps work that off.
  if (sample->residual <= 1.1 * line_search->residual &&
      sample->residual >= 0.5 * line_search->residual &&
      ikm_is_drifting(&run->space, sample, line_search->origin.data))
    leap(run, line_search, sample->point, next);
  else if (sample->residual < 0.5 * line_search->residual ||
           line_search->steps_since_leap++ >= line_search->patience ||
           !ikm_blend(&run->space, next, sample->point, sample->answer, 0.5))
    ikm_line_search_return(run, line_search, next);
}

void ikm_line_search_return(ikm_run *run, ikm_line_search *line_search,
                            void *next) {
  ikm_end_pause(run, &line_search->pause, next);
  line_search->active = false;
}
