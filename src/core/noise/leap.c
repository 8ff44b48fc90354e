// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/leap.h"

#include <math.h>

#define PROMISED_GAIN 0.75 // of a jump, as a share of the estimate
#define HOPELESS 2.0       // times the bar

#define BACKWARDS 0.5 // a cosine
#define STRAIGHT 0.85 // a cosine
#define SPEEDING 2.5
#define BRAKING 1.5
#define TOP_SPEED 0.15 // as a share of the calls
#define PUSHED_RISE 1.2
// Momentum makes a rotation grow unless it builds up more slowly than the
// rotation dies out. Each failure quarters the intake, down to one a block.
#define FIRST_INTAKE 0.3
// A push that fails only beyond this speed was stable, and has overshot.
#define PROVEN_SPEED 10.0

// The cosine between the latest block's residual, which points backwards, and
// the way from that block to `point`. Overwrites the last work column.
static double backwardness(const ikm_space *space, const ikm_ledger *ledger,
                           const double *point) {
  const int last = ledger->count - 1;
  const double *g = ikm_ledger_residual(space, ledger, last);
  double *way = ikm_column(space, ledger->work, IKM_WORK_COLUMNS - 1);
  ikm_wide_combine(space, way, 1, point, -1,
                   ikm_ledger_point(space, ledger, last));
  return ikm_wide_cosine(space, g, ikm_wide_norm(space, g), way,
                         ikm_wide_norm(space, way));
}

bool ikm_leap_turns_back(const ikm_space *space, const ikm_ledger *ledger,
                         const double *point) {
  return backwardness(space, ledger, point) > BACKWARDS;
}

void ikm_leap_steer(const ikm_space *space, ikm_leap *leap,
                    const ikm_ledger *ledger, const double *iterate,
                    bool travels, double calls) {
  if (leap->push_rests)
    leap->push_rests = false;
  else if (travels && -backwardness(space, ledger, iterate) > STRAIGHT)
    leap->speed = fmin(SPEEDING * fmax(leap->speed, 1), TOP_SPEED * calls);
  else
    leap->speed /= BRAKING;
}

// One block must be able to tell whether the jump has helped.
static bool aim_jump(const ikm_space *space, ikm_leap *leap,
                     const ikm_ledger *ledger, double noise, double *landing) {
  const double goal = PROMISED_GAIN * ledger->window.estimate;
  leap->bar = ledger->window.estimate;
  leap->level_bar = INFINITY;
  return ledger->count >= 3 && noise < goal &&
         hypot(ikm_ledger_extrapolate(space, ledger, landing), noise) < goal &&
         !ikm_leap_turns_back(space, ledger, landing);
}

// A rotation that grows cancels in the mean residual, but shows in the level.
static void aim_push(const ikm_space *space, ikm_leap *leap,
                     const ikm_ledger *ledger, double length, ikm_pull *pull) {
  const int last = ledger->count - 1;
  const ikm_tally *tally = &ledger->entries[last].tally;
  leap->bar =
      PUSHED_RISE *
      hypot(ikm_wide_norm(space, ikm_ledger_residual(space, ledger, last)),
            2 * ikm_ledger_noise(ledger, tally->calls));
  leap->level_bar = PUSHED_RISE * ikm_tally_level(tally);
  ikm_pull_onwards(
      space, pull, leap->speed - 1,
      fmax(ldexp(FIRST_INTAKE, -2 * leap->unstable_pushes), 1 / length));
}

void ikm_leap_try(const ikm_space *space, ikm_leap *leap,
                  const ikm_ledger *ledger, double length, double *iterate,
                  ikm_pull *pull) {
  double *landing = ledger->work.data;
  // Where there is no slope, jumps fit the noise, and would end every push.
  const bool rests =
      leap->jump_rest > 0 || (leap->speed > 1 && leap->failed_jumps > 1);
  leap->jump_rest -= leap->jump_rest > 0;
  if (!rests &&
      aim_jump(space, leap, ledger, ikm_ledger_noise(ledger, length), landing))
    leap->kind = IKM_JUMP;
  else if (leap->speed > 1)
    leap->kind = IKM_PUSH;
  else
    return;
  ikm_wide_copy(space, leap->takeoff.data, iterate);
  if (leap->kind == IKM_PUSH)
    aim_push(space, leap, ledger, length, pull);
  else
    ikm_wide_copy(space, iterate, landing);
}

bool ikm_leap_is_hopeless(const ikm_leap *leap, double residual, double noise) {
  return residual > HOPELESS * hypot(leap->bar, noise);
}

bool ikm_leap_passes(const ikm_leap *leap, double residual, double noise,
                     double level) {
  return hypot(residual, noise) <= leap->bar && level <= leap->level_bar;
}

void ikm_leap_keep(ikm_leap *leap) {
  leap->was_pushed = leap->kind == IKM_PUSH;
  if (leap->kind == IKM_JUMP) {
    leap->failed_jumps = 0;
    leap->speed = 0;
  }
  leap->kind = IKM_NO_LEAP;
}

void ikm_leap_take_back(const ikm_space *space, ikm_leap *leap,
                        double *iterate) {
  ikm_wide_copy(space, iterate, leap->takeoff.data);
  if (leap->kind == IKM_JUMP) {
    leap->jump_rest = leap->failed_jumps++;
  } else {
    leap->unstable_pushes += leap->speed < PROVEN_SPEED;
    leap->push_rests = true;
    leap->speed = 0;
  }
  leap->kind = IKM_NO_LEAP;
}
