// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The decisions of a scalar search: when a step is taken back, when an attempt
// has failed, and how the search ends.

#include "separable/scalar_steps.h"

enum { PLAIN_STEP_COUNT = 8 };

// A search, and the answer that it is acting on.
typedef struct {
  ikm_scalar_search *search;
  ikm_problem *problem;
  const ikm_reading *now;
} turn;

static double finish(turn at, ikm_outcome outcome, double x, double residual) {
  const ikm_reading result = {.goal = at.now->goal, .x = x, .change = residual};
  ikm_scalar_succeed(at.problem, &result);
  at.problem->outcome =
      (uint8_t)(outcome == IKM_CONVERGED && residual > at.problem->tolerance
                    ? IKM_AT_ROUNDING_LEVEL
                    : outcome);
  at.problem->repelling = at.search->attempt == AGAINST_THE_FLOW;
  at.problem->unchecked = x != at.now->x;
  at.search->phase = ENDED;
  at.search->residual = at.problem->unchecked ? NAN : residual;
  return x + 0.0; // which is never -0
}

static double converge(turn at) {
  return finish(at, IKM_CONVERGED, at.now->x, fabs(at.now->change));
}

static bool has_run_away(turn at) {
  return !(fabs(at.now->x) * sqrt(at.now->goal.epsilon) <
           first_size(at.search));
}

// Begins the next attempt, or gives up. Plain steps can jump over a pole or a
// gap in the domain of T, but they are of no use if x has run away.
static double dead_end(turn at, ikm_outcome failure) {
  ikm_scalar_search *search = at.search;
  search->known_slope = 0;
  if (search->attempt == AGAINST_THE_FLOW)
    return finish(at, (ikm_outcome)search->failure, search->best,
                  search->residual);
  if (search->attempt == ALONG_THE_FLOW)
    search->failure = failure;
  if (search->attempt == ALONG_THE_FLOW && !has_run_away(at)) {
    search->attempt = AFTER_PLAIN_STEPS;
    search->phase = PLAIN_STEPS;
    search->steps = 0;
    return search->start + search->start_change;
  }
  search->attempt = AGAINST_THE_FLOW;
  begin_attempt(search, search->start, search->start_change);
  return probe(search, at.now);
}

static double take_first(turn at) {
  ikm_scalar_search *search = at.search;
  const ikm_reading *now = at.now;
  if (now->answer == now->x)
    return finish(at, IKM_CONVERGED, now->x, 0);
  if (isfinite(now->change)) {
    const double next = begin_search(search, now);
    return is_settled(now) ? converge(at) : next;
  }
  if (search->phase == STARTING)
    search->start = now->x;
  if (isnan(now->answer) || search->phase == RESTARTING)
    return finish(at, IKM_NOT_FINITE, search->start, NAN);
  search->phase = RESTARTING;
  return now->answer;
}

static double take_plain_step(turn at) {
  ikm_scalar_search *search = at.search;
  const ikm_reading *now = at.now;
  if (!isfinite(now->change) || has_run_away(at))
    return dead_end(at, IKM_NOT_FINITE);
  if (is_settled(now))
    return converge(at);
  if (++search->steps < PLAIN_STEP_COUNT)
    return now->answer;
  begin_attempt(search, now->x, now->change);
  return probe(search, now);
}

// A bracket that spans many orders of magnitude is halved in the exponent. One
// that holds 0 is cut there, since the domain of T often ends at 0.
static double middle(const ikm_scalar_search *search) {
  const double low = search->behind;
  const double high = search->beyond;
  if (low < 0 && high > 0)
    return 0;
  return direction(search) * (low > 0 && high > 1e3 * low
                                  ? sqrt(low) * sqrt(high)
                                  : low / 2 + high / 2);
}

// T has failed at the query. A pole and an overflow count as failures too.
static double take_failure(turn at, double position) {
  ikm_scalar_search *search = at.search;
  // Within a bracket, the gap in the domain may lie on either side of the root.
  if (search->far_end == CHANGES_SIGN && search->setbacks++ < MOST_SETBACKS) {
    const double end =
        search->setbacks % 2 == 1 ? search->behind : search->beyond;
    return direction(search) *
           (end + (position - end) / (double)(1 + search->setbacks));
  }
  search->beyond = position;
  search->far_end = FAILS;
  if (isinf(at.now->change) && search->setbacks++ >= MOST_SETBACKS)
    return dead_end(at, IKM_NO_FIXED_POINT);
  const double way = fabs(direction(search) * search->behind - search->start) +
                     fabs(search->start_change);
  const double width = search->beyond - search->behind;
  const bool root_is_near = search->height < -4 * search->slope * width;
  if (width <= rounding(at.now) + negligible(search, at.now) ||
      (width <= SIX_DIGITS * way && !root_is_near))
    return dead_end(at, IKM_NOT_FINITE);
  return middle(search);
}

// A point that T leaves exactly in place may lie inside an interval of fixed
// points, and iteration stops at the near end of that. So the search looks this
// far behind such a point.
static double look_back(turn at) {
  const ikm_scalar_search *search = at.search;
  const double epsilon = at.now->goal.epsilon;
  const double blur =
      32 * epsilon / greater(lesser(fabs(search->slope), 1), 1e-3);
  return greater(SIX_DIGITS / 4, blur) * fabs(search->beyond) +
         negligible(search, at.now) / sqrt(sqrt(epsilon));
}

static double take_standstill(turn at, double position) {
  ikm_scalar_search *search = at.search;
  const bool is_first = search->far_end != STANDS_STILL;
  search->beyond = position;
  search->far_end = STANDS_STILL;
  const double distance = look_back(at);
  if (position - search->behind <= 2 * distance)
    return converge(at);
  return is_first ? direction(search) * (position - distance) : middle(search);
}

// Without a change of sign, a residual can also sink below the rounding of x
// because x has run away. The slope is then too flat to place a root.
static double take_rounding_level(turn at, double slope) {
  const double size = fabs(at.now->x) + first_size(at.search);
  const double share = sqrt(sqrt(at.now->goal.epsilon));
  return at.search->far_end == FAILS ||
                 (rounding(at.now) <= -slope * share * size &&
                  !may_be_drifting(at.search, at.now))
             ? converge(at)
             : dead_end(at, IKM_NO_FIXED_POINT);
}

// Between the ends of the narrowest bracket, T is steep, or it jumps, or it has
// a pole.
static double take_collapse(turn at) {
  const double residual = fabs(at.now->change);
  const double size =
      fabs(at.now->x) + negligible(at.search, at.now) / at.now->goal.epsilon;
  if (at.search->far_end == FAILS)
    return dead_end(at, IKM_NOT_FINITE);
  if (residual <= SIX_DIGITS * size ||
      residual <= -4 * at.search->known_slope * rounding(at.now))
    return converge(at);
  if (residual > 1e3 * (size + fabs(at.search->start_change)))
    return dead_end(at, IKM_NO_FIXED_POINT);
  return finish(at, IKM_STALLED, at.now->x, residual);
}

// A step without a bracket, where the parabola is no guide. The growth of the
// steps itself grows once x has gone far, so that a search with no root ahead
// soon overflows.
static double explore(turn at, const parabola *fit) {
  const ikm_scalar_search *search = at.search;
  const double gone = fabs(search->position) / first_size(search);
  const double reach =
      search->steps == 1
          ? search->height / (is_steep(search) ? 16 * fabs(search->slope) : 1)
          : search->step * greater(sqrt(gone), GROWTH);
  // Over this length, the curvature alone changes the height by all of it.
  const double bend = sqrt(search->height / fabs(fit->curvature));
  const bool runs_away =
      gone > GROWTH * GROWTH && search->slope > 0 && fit->curvature > 0;
  const double wanted =
      isnan(fit->to_root) && !runs_away && search->setbacks < MOST_SETBACKS
          ? bend
          : fit->to_root;
  // Far from the start, only a change of sign counts, so the step must reach
  // one.
  const double least =
      rounding(at.now) * (may_be_drifting(search, at.now)
                              ? 1 / sqrt(sqrt(at.now->goal.epsilon))
                              : 1);
  const double next = search->position + greater(lesser(wanted, reach), least);
  return search->steps < MOST_OPEN_STEPS && next < at.now->goal.largest
             ? direction(search) * next
             : dead_end(at, IKM_NO_FIXED_POINT);
}

// A step that rounding would undo is lengthened, so that it may close the
// bracket. Any other step that is not safe gives way to bisection.
static double narrow_bracket(turn at, const parabola *fit) {
  const ikm_scalar_search *search = at.search;
  const double least = rounding(at.now) / 2;
  return fabs(fit->to_root) <= least && fabs(search->step) > 2 * least &&
                 search->beyond - search->behind > 2 * least
             ? direction(search) *
                   (search->position + copysign(least, search->height))
             : middle(search);
}

static double take_step(turn at, double position, double height) {
  ikm_scalar_search *search = at.search;
  const bool was_bracketed = search->far_end == CHANGES_SIGN;
  const bool was_resolved = search->height > rounding(at.now);
  const double slope_before = search->slope;
  const parabola fit = fit_parabola(search, position, height);
  const step_result step = keep_point(search, at.now, position, height, fit);
  if (search->far_end == STANDS_STILL &&
      search->beyond - search->behind <= 2 * look_back(at))
    return finish(at, IKM_CONVERGED, direction(search) * search->beyond, 0);
  if (step.is_accurate || (step.is_unresolved && was_bracketed))
    return converge(at);
  if (step.is_unresolved && was_resolved && search->far_end == OPEN &&
      may_be_drifting(search, at.now))
    return explore(at, &fit);
  if (step.is_unresolved)
    return take_rounding_level(at, lesser(search->slope, slope_before));
  if (step.is_collapsed)
    return take_collapse(at);
  if (step.has_next)
    return direction(search) * step.next;
  return search->far_end == OPEN ? explore(at, &fit) : narrow_bracket(at, &fit);
}

double ikm_scalar_tell(ikm_scalar_search *search, ikm_problem *problem,
                       const ikm_reading *now) {
  const turn at = {search, problem, now};
  if (search->phase <= RESTARTING)
    return take_first(at);
  note_residual(search, now);
  if (search->phase == PLAIN_STEPS)
    return take_plain_step(at);
  const double position = direction(search) * now->x;
  const double height = sign(search) * now->change;
  if (misses_warm_step(search, height)) {
    search->known_slope = 0;
    return probe(search, now);
  }
  if (!(height < INFINITY))
    return take_failure(at, position);
  if (position == search->position) // as it can be after many retreats
    return search->far_end == OPEN ? probe(search, now) : middle(search);
  if (stands_still(search, now, position))
    return take_standstill(at, position);
  if (is_setback(search, position, height)) {
    search->setbacks++;
    return direction(search) *
           (search->position + (position - search->position) / 4);
  }
  return take_step(at, position, height);
}

double ikm_scalar_retreat(const ikm_scalar_search *search, double x) {
  return search->phase <= PLAIN_STEPS || search->phase == ENDED
             ? x
             : x / 2 + direction(search) * search->position / 2;
}

double ikm_scalar_result(const ikm_scalar_search *search, double x) {
  if (search->phase == STARTING || search->phase == ENDED)
    return x;
  return search->phase == RESTARTING ? search->start : search->best;
}
