// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The arithmetic of a scalar search. These functions choose between values, and
// never between actions, so that a loop over many searches can be vectorised.

#ifndef IKM_SCALAR_STEPS_H
#define IKM_SCALAR_STEPS_H

#include "separable/scalar_search.h"

#include <math.h>

// Conditions are joined by & and |, since && and || are branches.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wunknown-warning-option"
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#endif

#ifdef __GNUC__
#define IKM_INLINE static inline __attribute__((always_inline))
#else
#define IKM_INLINE static inline
#endif

typedef enum {
  STARTING,
  RESTARTING,  // x_1 or its answer was infinite, so that answer is the start
  PLAIN_STEPS, // the query is T's last answer
  WARM_STEP,   // the query is Newton's step with the slope of a similar T
  PROBING,     // the query is a short step that measures the slope
  SEARCHING,
  ENDED
} search_phase;

typedef enum { ALONG_THE_FLOW, AFTER_PLAIN_STEPS, AGAINST_THE_FLOW } attempt;

// What T does at the far end of the bracket.
typedef enum { OPEN, CHANGES_SIGN, FAILS, STANDS_STILL } far_end;

enum { MOST_SETBACKS = 6, MOST_OPEN_STEPS = 200 };

// A step may be this many times as long as the one before it.
#define GROWTH 8.0

// The share of x that a step may cover on the slope of a similar T alone.
#define WARM_REACH 0.05

// The share of x that is still accepted where T is too rough for more.
#define SIX_DIGITS 1e-6

// Unlike fmin and fmax, these compile to one instruction. They return b if
// either is NaN.
IKM_INLINE double lesser(double a, double b) { return a < b ? a : b; }
IKM_INLINE double greater(double a, double b) { return a > b ? a : b; }

IKM_INLINE double sign(const ikm_scalar_search *search) {
  return search->falls ? -1 : 1;
}

IKM_INLINE double direction(const ikm_scalar_search *search) {
  return search->attempt == AGAINST_THE_FLOW ? -sign(search) : sign(search);
}

IKM_INLINE double first_size(const ikm_scalar_search *search) {
  return fabs(search->start) + fabs(search->start_change);
}

IKM_INLINE double rounding(const ikm_reading *now) {
  return 4 * now->goal.epsilon * fabs(now->x);
}

// A root at 0 has no digits, so distances below this count as none. A start
// above 1 does not set the scale, since it may just be a bad guess.
IKM_INLINE double negligible(const ikm_scalar_search *search,
                             const ikm_reading *now) {
  return now->goal.epsilon *
         (now->typical > 0 ? now->typical : lesser(first_size(search), 1));
}

// Whether x needs no slope to be accepted.
IKM_INLINE bool is_settled(const ikm_reading *now) {
  return fabs(now->change) <= greater(rounding(now), now->goal.tolerance_x < 0
                                                         ? now->goal.tolerance
                                                         : 0);
}

IKM_INLINE void begin_attempt(ikm_scalar_search *search, double x,
                              double change) {
  search->falls = change > 0 ? 0 : 1;
  search->behind = search->position = direction(search) * x;
  search->height = fabs(change);
  search->beyond = search->step = search->older_step = INFINITY;
  search->slope = 0;
  search->far_end = OPEN;
  search->steps = search->setbacks = 0;
}

// The probe is short, so that it passes over no root, but long enough for
// rounding to leave the slope alone.
IKM_INLINE double probe(ikm_scalar_search *search, const ikm_reading *now) {
  const double size = fabs(search->position);
  const double height = search->height;
  search->phase = PROBING;
  return direction(search) *
         (search->position +
          greater(1e-3 * lesser(height, greater(size, 1e-3 * height)),
                  sqrt(now->goal.epsilon) * (size + height)));
}

// Takes a first answer that is finite, and returns the second query.
IKM_INLINE double begin_search(ikm_scalar_search *search,
                               const ikm_reading *now) {
  search->best = search->start = now->x;
  search->start_change = now->change;
  search->residual = fabs(now->change);
  begin_attempt(search, now->x, now->change);
  const double near = probe(search, now);
  // A long step with the slope of another T could land near another root.
  const bool is_warm =
      fabs(now->change) <
      -search->known_slope * WARM_REACH * greater(fabs(now->x), now->typical);
  search->phase = is_warm ? WARM_STEP : PROBING;
  return is_warm ? now->x - now->change / search->known_slope : near;
}

// Without a bracket, a residual at the rounding level is no evidence, since x
// may just have run away.
IKM_INLINE void note_residual(ikm_scalar_search *search,
                              const ikm_reading *now) {
  const double residual = fabs(now->change);
  const bool is_best = (residual < search->residual) &
                       ((residual > rounding(now)) | (search->far_end != OPEN));
  search->residual = is_best ? residual : search->residual;
  search->best = is_best ? now->x : search->best;
}

// Whether the slope of the similar T has failed to halve the residual.
IKM_INLINE bool misses_warm_step(const ikm_scalar_search *search,
                                 double height) {
  return (search->phase == WARM_STEP) & !(2 * fabs(height) < search->height);
}

// Whether the residual has risen by more than the last slope explains. The step
// may then have passed over two roots, or over a root and a pole.
IKM_INLINE bool is_setback(const ikm_scalar_search *search, double position,
                           double height) {
  const double foreseen =
      search->height + search->slope * (position - search->position);
  return (search->phase == SEARCHING) & (search->far_end != CHANGES_SIGN) &
         (search->setbacks < MOST_SETBACKS) &
         (position - search->position > SIX_DIGITS * fabs(position)) &
         (height > greater(2 * foreseen, search->height));
}

// Whether T leaves x exactly in place, though nothing shows that the root is
// the only one nearby.
IKM_INLINE bool stands_still(const ikm_scalar_search *search,
                             const ikm_reading *now, double position) {
  return (now->change == 0) & (search->far_end != CHANGES_SIGN) &
         (position - search->position > SIX_DIGITS / 2 * fabs(position)) &
         (search->height > 8 * rounding(now));
}

// A residual can become small against x just because x has grown. So unless the
// sign has changed, it must also be small against the start.
IKM_INLINE bool may_be_drifting(const ikm_scalar_search *search,
                                const ikm_reading *now) {
  return (search->far_end != CHANGES_SIGN) &
         (100 * greater(fabs(now->change), rounding(now)) >
          first_size(search)) &
         (greater(fabs(now->change), rounding(now)) > now->goal.tolerance);
}

// The distance to the root is estimated as the residual over the slope. A slope
// from afar can be much too steep, so no more than 1 is believed.
IKM_INLINE bool is_accurate(const ikm_scalar_search *search,
                            const ikm_reading *now, bool stalled) {
  const ikm_scalar_goal *goal = &now->goal;
  const double slope = lesser(-search->slope, 1);
  const double share = stalled ? SIX_DIGITS / 4 : goal->share;
  const double allowed =
      goal->tolerance >= 0
          ? goal->tolerance
          : slope * (share * fabs(now->x) + negligible(search, now));
  const double allowed_by_x =
      goal->tolerance_x >= 0 ? slope * (goal->tolerance_x / 10) : INFINITY;
  return (fabs(now->change) <= lesser(allowed_by_x, allowed)) &
         !may_be_drifting(search, now);
}

// Whether T is so steep that a plain step says nothing about a safe length.
IKM_INLINE bool is_steep(const ikm_scalar_search *search) {
  return fabs(search->slope) > 4;
}

// The parabola through a new point and the last two.
typedef struct {
  double slope;     // of the chord to the new point
  double curvature; // half its second derivative
  double to_root;   // the step from that point; NaN if it has no root downhill
} parabola;

IKM_INLINE parabola fit_parabola(const ikm_scalar_search *search,
                                 double position, double height) {
  const double step = position - search->position;
  const double slope = (height - search->height) / step;
  const double curvature = (slope - search->slope) / (step + search->step);
  const double tangent = slope + curvature * step;
  const double root = sqrt(tangent * tangent - 4 * curvature * height);
  const double to_root = 2 * height / (root - tangent);
  return (parabola){slope, curvature, tangent < 0 ? to_root : NAN};
}

// What follows from a point that is kept.
typedef struct {
  bool is_accurate;
  bool is_unresolved; // the height is at the rounding level
  bool is_collapsed;  // the bracket is as narrow as it can be
  bool has_next;      // the step to the root of the parabola is safe
  double next;        // the position that it leads to
} step_result;

// Makes the query the last point, and plans a step on its parabola.
IKM_INLINE step_result keep_point(ikm_scalar_search *search,
                                  const ikm_reading *now, double position,
                                  double height, parabola fit) {
  const bool was_open = search->far_end == OPEN;
  const bool stalled =
      (search->phase == SEARCHING) & (2 * fabs(height) > fabs(search->height));
  const double step = position - search->position;
  const double rise = height - search->height;
  search->known_slope = lesser(4 * fabs(rise), fabs(step)) > 256 * rounding(now)
                            ? fit.slope
                            : search->known_slope;
  search->older_step = was_open ? INFINITY : search->step;
  search->step = step;
  search->slope = fit.slope;
  search->position = position;
  search->height = height;
  search->behind = height >= 0 ? position : search->behind;
  search->beyond = height >= 0 ? search->beyond : position;
  search->far_end = height >= 0 ? search->far_end : CHANGES_SIGN;
  const bool is_first = (search->steps == 0) & (search->phase != WARM_STEP);
  // A warm step that is kept has shown that its slope holds beyond a probe.
  search->steps += search->phase == WARM_STEP ? 2 : 1;
  search->phase = SEARCHING;

  const double to_root = fit.to_root;
  // Without a bracket, the first step is no longer than a plain step, which
  // passes no root of an increasing T. Later ones may grow by a factor, unless
  // the parabola is nearly straight all the way.
  const double ahead = is_first ? lesser(height, to_root) : to_root;
  const bool is_trusted = (ahead <= GROWTH * step) |
                          (100 * fabs(fit.curvature) * ahead * ahead < height);
  const bool may_go_ahead =
      (ahead > rounding(now)) & (search->steps < MOST_OPEN_STEPS) &
      (position + ahead < now->goal.largest) &
      ((is_first & !is_steep(search)) | (!is_first & is_trusted));

  const double aim = position + to_root;
  const bool may_go_inside = (aim > search->behind) & (aim < search->beyond) &
                             (2 * fabs(to_root) > rounding(now)) &
                             ((search->far_end == FAILS) |
                              (2 * fabs(to_root) <= fabs(search->older_step)));

  const bool is_open = search->far_end == OPEN;
  return (step_result){
      .is_accurate =
          is_accurate(search, now, stalled) & (fabs(rise) > 8 * rounding(now)),
      .is_unresolved = fabs(height) <= rounding(now),
      .is_collapsed = search->beyond - search->behind <=
                      rounding(now) / 4 + negligible(search, now),
      .has_next = (is_open & may_go_ahead) | (!is_open & may_go_inside),
      .next = is_open ? position + ahead : aim};
}

#endif
