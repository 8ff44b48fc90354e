// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "separable/scalar_search.h"

#include <math.h>

typedef enum {
  STARTING,
  RESTARTING, // x_1 or its answer was infinite, so that answer is the start
  WARM_STEP,  // the query is Newton's step with the slope of a similar T
  PROBING,    // the query is a short step that measures the slope
  SEARCHING,
  PLAIN_STEPS
} phase;

typedef enum { ALONG_THE_FLOW, AFTER_PLAIN_STEPS, AGAINST_THE_FLOW } attempt;

// What T does at the far end of the bracket.
typedef enum { OPEN, CHANGES_SIGN, FAILS, STANDS_STILL } far_end;

enum { MOST_SETBACKS = 6, MOST_OPEN_STEPS = 200, PLAIN_STEP_COUNT = 8 };

// A step may be this many times as long as the one before it.
#define GROWTH 8.0

// The share of x that is still accepted where T is too rough for more.
#define SIX_DIGITS 1e-6

// One answer, with all that is needed to act on it.
typedef struct {
  ikm_scalar_search *search;
  ikm_problem *problem;
  const ikm_scalar_goal *goal;
  double x, change; // the query, and T(x) - x
  double typical;
} reading;

// Unlike fmin and fmax, these compile to one instruction. They return b if
// either is NaN.
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

static inline double first_size(const ikm_scalar_search *search) {
  return fabs(search->start) + fabs(search->start_change);
}

static inline double rounding(const reading *now) {
  return 4 * now->goal->epsilon * fabs(now->x);
}

// A root at 0 has no digits, so distances below this count as none. A start
// above 1 does not set the scale, since it may just be a bad guess.
static inline double negligible(const reading *now) {
  return now->goal->epsilon *
         (now->typical > 0 ? now->typical : lesser(first_size(now->search), 1));
}

static double finish(const reading *now, ikm_outcome outcome, double x,
                     double residual) {
  const ikm_scalar_goal *goal = now->goal;
  ikm_problem *problem = now->problem;
  if (outcome == IKM_CONVERGED && goal->tolerance >= 0 &&
      residual > goal->tolerance)
    outcome = IKM_AT_ROUNDING_LEVEL;
  problem->outcome = (uint8_t)outcome;
  problem->residual = residual;
  problem->tolerance = goal->tolerance >= 0
                           ? goal->tolerance
                           : greater(rounding(now), 2 * residual);
  problem->repelling = now->search->attempt == AGAINST_THE_FLOW;
  problem->unchecked = x != now->x;
  return x;
}

static double converge(const reading *now) {
  return finish(now, IKM_CONVERGED, now->x, fabs(now->change));
}

// The probe is short, so that it passes over no root, but long enough for
// rounding to leave the slope alone.
static double probe(const reading *now) {
  ikm_scalar_search *search = now->search;
  const double size = fabs(search->position);
  const double height = search->height;
  search->phase = PROBING;
  return search->direction *
         (search->position +
          greater(1e-3 * lesser(height, greater(size, 1e-3 * height)),
                  sqrt(now->goal->epsilon) * (size + height)));
}

static void begin_attempt(ikm_scalar_search *search, double x, double change) {
  search->sign = change > 0 ? 1 : -1;
  search->direction =
      (int8_t)(search->attempt == AGAINST_THE_FLOW ? -search->sign
                                                   : search->sign);
  search->behind = search->position = search->direction * x;
  search->height = fabs(change);
  search->beyond = search->step = search->older_step = INFINITY;
  search->slope = 0;
  search->far_end = OPEN;
  search->steps = search->setbacks = 0;
}

// Begins the next attempt, or gives up. Plain steps can jump over a pole or a
// gap in the domain of T, but they are of no use if x has run away.
static double dead_end(const reading *now, ikm_outcome failure, bool may_jump) {
  ikm_scalar_search *search = now->search;
  search->known_slope = 0;
  if (search->attempt == AGAINST_THE_FLOW)
    return finish(now, search->failure, search->best, now->problem->residual);
  if (search->attempt == ALONG_THE_FLOW)
    search->failure = (uint8_t)failure;
  if (search->attempt == ALONG_THE_FLOW && may_jump) {
    search->attempt = AFTER_PLAIN_STEPS;
    search->phase = PLAIN_STEPS;
    search->steps = 0;
    return search->start + search->start_change;
  }
  search->attempt = AGAINST_THE_FLOW;
  begin_attempt(search, search->start, search->start_change);
  return probe(now);
}

// Whether x needs no slope to be accepted.
static bool is_settled(const reading *now) {
  const ikm_scalar_goal *goal = now->goal;
  return fabs(now->change) <= rounding(now) ||
         (fabs(now->change) <= goal->tolerance && goal->tolerance_x < 0);
}

static double take_first(const reading *now, double answer) {
  ikm_scalar_search *search = now->search;
  if (answer == now->x)
    return finish(now, IKM_CONVERGED, now->x, 0);
  if (!isfinite(now->change)) {
    if (isnan(answer) || search->phase == RESTARTING)
      return finish(now, IKM_NOT_FINITE,
                    search->phase == RESTARTING ? search->start : now->x, NAN);
    search->start = now->x;
    search->phase = RESTARTING;
    return answer;
  }
  search->best = search->start = now->x;
  search->start_change = now->change;
  now->problem->residual = fabs(now->change);
  if (is_settled(now))
    return converge(now);
  begin_attempt(search, now->x, now->change);
  if (!(search->known_slope < 0))
    return probe(now);
  search->phase = WARM_STEP;
  return now->x - now->change / search->known_slope;
}

static double take_plain_step(const reading *now, double answer) {
  ikm_scalar_search *search = now->search;
  if (!isfinite(now->change))
    return dead_end(now, IKM_NOT_FINITE, false);
  if (is_settled(now) && fabs(now->x) * sqrt(now->goal->epsilon) <
                             first_size(search)) // and so has not run away
    return converge(now);
  if (++search->steps < PLAIN_STEP_COUNT)
    return answer;
  if (is_settled(now))
    return dead_end(now, IKM_NO_FIXED_POINT, false);
  begin_attempt(search, now->x, now->change);
  return probe(now);
}

// A bracket that spans many orders of magnitude is halved in the exponent. One
// that holds 0 is cut there, since the domain of T often ends at 0.
static double middle(const ikm_scalar_search *search) {
  const double low = search->behind;
  const double high = search->beyond;
  if (low < 0 && high > 0)
    return 0;
  if (low > 0 && high > 1e3 * low)
    return sqrt(low) * sqrt(high);
  return low / 2 + high / 2;
}

// T has failed at the query. Poles and overflow count as failures too.
static double take_failure(const reading *now, double position) {
  ikm_scalar_search *search = now->search;
  const bool overflow = !isnan(now->change);
  if (search->far_end == CHANGES_SIGN && search->setbacks++ < MOST_SETBACKS)
    // The gap in the domain may lie on either side of the root.
    return search->direction *
           (position / 2 +
            (search->setbacks % 2 ? search->behind : search->beyond) / 2);
  search->beyond = position;
  search->far_end = FAILS;
  if (overflow && search->setbacks++ >= MOST_SETBACKS)
    return dead_end(now, IKM_NO_FIXED_POINT, false);
  const double way = fabs(search->direction * search->behind - search->start) +
                     fabs(search->start_change);
  const double width = search->beyond - search->behind;
  const bool root_is_near = search->height < -4 * search->slope * width;
  if (width <= rounding(now) + negligible(now) ||
      (width <= SIX_DIGITS * way && !root_is_near))
    return dead_end(now, IKM_NOT_FINITE, true);
  return search->direction * middle(search);
}

// A point that T leaves exactly in place may lie inside an interval of fixed
// points, and iteration stops at the near end of that. So the search looks this
// far behind such a point.
static double look_back(const reading *now) {
  const ikm_scalar_search *search = now->search;
  const double size = greater(fabs(search->beyond), fabs(search->behind));
  const double blur =
      32 * now->goal->epsilon / greater(lesser(fabs(search->slope), 1), 1e-3);
  return greater(SIX_DIGITS / 4, blur) * size + negligible(now);
}

static double take_standstill(const reading *now, double position) {
  ikm_scalar_search *search = now->search;
  const bool is_first = search->far_end != STANDS_STILL;
  search->beyond = position;
  search->far_end = STANDS_STILL;
  const double distance = look_back(now);
  if (position - search->behind <= 2 * distance)
    return converge(now);
  return search->direction * (is_first ? position - distance : middle(search));
}

// Whether the residual has risen by more than the last slope explains. The step
// may then have passed over two roots, or over a root and a pole.
static bool is_setback(const ikm_scalar_search *search, double step,
                       double height) {
  return height >
         greater(2 * (search->height + search->slope * step), search->height);
}

// Makes the query the last point, and returns half the second derivative of the
// parabola through the last three.
static double keep(const reading *now, double position, double height) {
  ikm_scalar_search *search = now->search;
  const double step = position - search->position;
  const double rise = height - search->height;
  const double slope = rise / step;
  const double curvature = (slope - search->slope) / (step + search->step);
  if (fabs(rise) > 64 * rounding(now))
    search->known_slope = (float)greater(lesser(slope, 1e30), -1e30);
  search->older_step = search->step;
  search->step = step;
  search->slope = slope;
  search->position = position;
  search->height = height;
  if (height > 0) {
    search->behind = position;
  } else {
    search->beyond = position;
    search->far_end = CHANGES_SIGN;
  }
  return curvature;
}

// The distance to the root is estimated as the residual over the slope. A slope
// from afar can be much too steep, so no more than 1 is believed.
static bool is_accurate(const reading *now, bool stalled) {
  const ikm_scalar_goal *goal = now->goal;
  const double residual = fabs(now->change);
  const double slope = lesser(-now->search->slope, 1);
  if (goal->tolerance_x >= 0 && !(10 * residual <= slope * goal->tolerance_x))
    return false;
  if (goal->tolerance >= 0)
    return residual <= goal->tolerance;
  const double share = stalled ? SIX_DIGITS : goal->share;
  return residual <= slope * (share * fabs(now->x) + negligible(now));
}

// Without a change of sign, a residual can also sink below the rounding of x
// because x has run away. The slope is then too flat to place a root.
static double take_rounding_level(const reading *now, double slope) {
  const ikm_scalar_search *search = now->search;
  const double size = fabs(now->x) + first_size(search);
  return search->far_end != OPEN ||
                 rounding(now) <= -slope * sqrt(sqrt(now->goal->epsilon)) * size
             ? converge(now)
             : dead_end(now, IKM_NO_FIXED_POINT, false);
}

// The bracket is as narrow as it can be. Between its ends, T is steep, or it
// jumps, or it has a pole.
static double take_collapse(const reading *now) {
  const double residual = fabs(now->change);
  const double first_residual = fabs(now->search->start_change);
  if (residual <= SIX_DIGITS * greater(fabs(now->x), first_residual))
    return converge(now);
  if (residual > 1e3 * (first_residual + fabs(now->x)))
    return dead_end(now, IKM_NO_FIXED_POINT, true);
  return finish(now, IKM_STALLED, now->x, residual);
}

// The step to the root of the parabola, or NaN if none lies downhill.
static double step_to_root(const ikm_scalar_search *search, double curvature) {
  const double slope = search->slope + curvature * search->step;
  const double root = sqrt(slope * slope - 4 * curvature * search->height);
  return slope < 0 ? 2 * search->height / (root - slope) : NAN;
}

// The longest step without a bracket. The first is no longer than a plain step,
// which passes no root of an increasing T. The growth itself grows once x has
// gone far, so that a search with no root ahead soon overflows.
static double reach(const ikm_scalar_search *search) {
  if (search->steps == 1)
    return search->slope > 0
               ? lesser(search->height, 2 * search->height / search->slope)
               : search->height;
  const double gone = fabs(search->position) / first_size(search);
  return search->step * (gone > GROWTH * GROWTH ? sqrt(gone) : GROWTH);
}

static double open_step(const reading *now, double curvature) {
  const ikm_scalar_search *search = now->search;
  double step = step_to_root(search, curvature);
  // Over this length, the curvature alone changes the height by all of it.
  if (isnan(step) && search->setbacks < MOST_SETBACKS)
    step = sqrt(search->height / fabs(curvature));
  // A parabola that is nearly straight all the way is trusted all the way.
  const bool straight = search->steps > 1 && search->slope < 0 &&
                        fabs(curvature) * step * step < 0.01 * search->height;
  return greater(straight ? step : lesser(step, reach(search)), rounding(now));
}

static double bracketed_query(const reading *now, double curvature,
                              double step_before_last) {
  const ikm_scalar_search *search = now->search;
  const double step = step_to_root(search, curvature);
  const double next = search->position + step;
  if (!(next >= search->behind && next <= search->beyond) ||
      (search->far_end != FAILS && 2 * fabs(step) > fabs(step_before_last)))
    return middle(search);
  const double margin = rounding(now) / 4;
  const double inside =
      lesser(greater(next, search->behind + margin), search->beyond - margin);
  return inside > search->behind && inside < search->beyond ? inside
                                                            : middle(search);
}

static double take_step(const reading *now, double position, double height) {
  ikm_scalar_search *search = now->search;
  const bool was_open = search->far_end == OPEN;
  const bool stalled = !was_open && 2 * fabs(height) > fabs(search->height);
  const double slope_before = search->slope;
  const double curvature = keep(now, position, height);
  const double width = search->beyond - search->behind;
  if (search->far_end == STANDS_STILL && width <= 2 * look_back(now))
    return finish(now, IKM_CONVERGED, search->direction * search->beyond, 0);
  if (is_accurate(now, stalled))
    return converge(now);
  if (fabs(height) <= rounding(now))
    return take_rounding_level(now, lesser(search->slope, slope_before));
  if (width <= rounding(now) + negligible(now))
    return search->far_end == FAILS ? dead_end(now, IKM_NOT_FINITE, true)
                                    : take_collapse(now);
  if (search->far_end != OPEN)
    return search->direction *
           bracketed_query(now, curvature,
                           was_open ? INFINITY : search->older_step);
  search->steps++;
  const double next = position + open_step(now, curvature);
  if (search->steps > MOST_OPEN_STEPS || !(next < now->goal->largest))
    return dead_end(now, IKM_NO_FIXED_POINT, false);
  return search->direction * next;
}

static double take(const reading *now) {
  ikm_scalar_search *search = now->search;
  const double position = search->direction * now->x;
  const double height = search->sign * now->change;
  const double step = position - search->position;
  if (search->phase == WARM_STEP) {
    if (!(2 * fabs(height) < search->height)) {
      search->known_slope = 0;
      return probe(now);
    }
    search->steps++; // this step has shown that the slope holds
  }
  const bool has_slope = search->phase == SEARCHING;
  search->phase = SEARCHING;
  if (!(height < INFINITY))
    return take_failure(now, position);
  if (step == 0) // as rounding can make it after many retreats
    return search->far_end == OPEN ? probe(now)
                                   : search->direction * middle(search);
  if (height == 0 && search->far_end != CHANGES_SIGN &&
      search->height > 8 * rounding(now))
    return take_standstill(now, position);
  if (has_slope && search->far_end != CHANGES_SIGN &&
      search->setbacks < MOST_SETBACKS && is_setback(search, step, height)) {
    search->setbacks++;
    return search->direction * (search->position + step / 4);
  }
  return take_step(now, position, height);
}

double ikm_scalar_tell(ikm_scalar_search *search, ikm_problem *problem,
                       const ikm_scalar_goal *goal, double typical, double x,
                       double answer) {
  const reading now = {search, problem, goal, x, answer - x, typical};
  if (search->phase <= RESTARTING)
    return take_first(&now, answer);
  if (fabs(now.change) < problem->residual &&
      (fabs(now.change) > rounding(&now) || search->far_end != OPEN)) {
    problem->residual = fabs(now.change);
    search->best = x;
  }
  return search->phase == PLAIN_STEPS ? take_plain_step(&now, answer)
                                      : take(&now);
}

double ikm_scalar_retreat(const ikm_scalar_search *search, double x) {
  if (search->phase <= RESTARTING || search->phase == PLAIN_STEPS)
    return x;
  return x / 2 + search->direction * search->position / 2;
}

double ikm_scalar_result(const ikm_scalar_search *search, double x) {
  if (search->phase <= RESTARTING)
    return search->phase == STARTING ? x : search->start;
  return search->best;
}
