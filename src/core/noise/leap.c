// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/leap.h"

#include <math.h>

#define PROMISED_GAIN 0.75 // of a jump, as a share of the estimate
#define STRAIGHT 0.95      // a cosine
#define LEEWAY 2.0

// One block must be able to tell whether the jump has helped.
static bool aim_jump(const ikm_space *space, ikm_leap *leap,
                     const ikm_ledger *ledger, double noise, double *landing) {
  const double goal = PROMISED_GAIN * ledger->window.estimate;
  leap->bar = ledger->window.estimate;
  return ledger->count >= 3 && noise < goal &&
         hypot(ikm_ledger_extrapolate(space, ledger, landing), noise) < goal;
}

// By the way between the last two blocks, if the residual still points along
// it. That way holds the push before, so pushes grow until the path turns.
static bool aim_push(const ikm_space *space, ikm_leap *leap,
                     const ikm_ledger *ledger, const double *iterate,
                     double *landing) {
  const int last = ledger->count - 1;
  const ikm_window *window = &ledger->window;
  if (!leap->has_news || last < 1 ||
      !(window->drift > fmax(window->noise, ikm_ledger_kick(ledger) / 2)))
    return false;
  leap->has_news = false;
  const double *g = ikm_ledger_residual(space, ledger, last);
  const double norm = ikm_wide_norm(space, g);
  double *back = landing;
  ikm_wide_combine(space, back, 1, ikm_ledger_point(space, ledger, last - 1),
                   -1, ikm_ledger_point(space, ledger, last));
  leap->bar =
      LEEWAY *
      hypot(norm, ikm_ledger_noise(ledger, ledger->entries[last].tally.calls));
  return ikm_wide_cosine(space, g, norm, back, ikm_wide_norm(space, back)) >
             STRAIGHT &&
         ikm_wide_combine(space, landing, 1, iterate, -1, back);
}

void ikm_leap_try(const ikm_space *space, ikm_leap *leap,
                  const ikm_ledger *ledger, double length, double *iterate) {
  double *landing = ledger->work.data;
  const bool rests = leap->rest > 0;
  leap->rest -= rests;
  if (!rests &&
      aim_jump(space, leap, ledger, ikm_ledger_noise(ledger, length), landing))
    leap->kind = IKM_JUMP;
  else if (aim_push(space, leap, ledger, iterate, landing))
    leap->kind = IKM_PUSH;
  else
    return;
  ikm_wide_copy(space, leap->takeoff.data, iterate);
  ikm_wide_copy(space, iterate, landing);
}

bool ikm_leap_is_hopeless(const ikm_leap *leap, double residual, double noise) {
  return residual > LEEWAY * hypot(leap->bar, noise);
}

bool ikm_leap_passes(const ikm_leap *leap, double residual, double noise) {
  return hypot(residual, noise) <= leap->bar;
}

void ikm_leap_keep(ikm_leap *leap) {
  if (leap->kind == IKM_JUMP)
    leap->failures = 0;
  leap->kind = IKM_NO_LEAP;
}

void ikm_leap_take_back(const ikm_space *space, ikm_leap *leap,
                        double *iterate) {
  ikm_wide_copy(space, iterate, leap->takeoff.data);
  if (leap->kind == IKM_JUMP)
    leap->rest = leap->failures++;
  leap->kind = IKM_NO_LEAP;
}
