// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/line_search.h"
#include "accel/drift.h"

#include <math.h>

enum { LEAP_FACTOR = 16, LEAST_PATIENCE = 4, PATIENCE_DIVISOR = 16 };

static bool leap(const ikm_run *run, ikm_line_search *search, const void *point,
                 void *next) {
  const void *origin = search->origin.data;
  const double way = ikm_run_distance(run, point, origin);
  const double room = 2 * ikm_search_reach(run) * search->residual / way;
  // KM steps that undo each leap would make it go on for ever.
  const bool stuck = way < 1.01 * search->way;
  search->way = way;
  search->steps_since_leap = 0;
  return !stuck && room >= 1.01 &&
         ikm_blend(&run->space, next, origin, point, fmin(room, LEAP_FACTOR));
}

bool ikm_line_search_begin(const ikm_run *run, ikm_line_search *search,
                           const ikm_sample *sample, const void *origin,
                           void *next) {
  ikm_copy(&run->space, search->origin.data, origin);
  search->way = 0;
  search->residual = sample->residual;
  search->patience = LEAST_PATIENCE + run->status.iteration / PATIENCE_DIVISOR;
  return leap(run, search, sample->point, next);
}

bool ikm_line_search_step(const ikm_run *run, ikm_line_search *search,
                          const ikm_sample *sample, void *next) {
  if (sample->residual < 0.5 * search->residual)
    return false;
  if (sample->residual <= 1.1 * search->residual &&
      ikm_is_drifting(&run->space, sample, search->origin.data,
                      ikm_scales_of(run)))
    return leap(run, search, sample->point, next);
  // A leap magnifies the error in its direction; KM steps work that off.
  return search->steps_since_leap++ < search->patience &&
         ikm_blend(&run->space, next, sample->point, sample->answer, 0.5);
}
