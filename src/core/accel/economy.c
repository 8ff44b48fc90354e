// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/economy.h"

#include <math.h>

// From this length on, the usual history of 40 secants takes 128 MB, which no
// cache holds.
enum { MANY_UNKNOWNS = 200000 };

enum { SHORTEST_HISTORY = 4, COMPARED_GUESSES = 3 };

// A history that has grown longer than this is that of a hard problem, and is
// kept whole. With the first two rules forced on the problems of `make
// bench-calls`, the calls rise by 6% on average; without this limit they rise
// by 40%.
enum { LONGEST_TRIMMED = 14 };

// The secants of a spaced guess and its plain steps share one pass over the
// history.
enum { SPACING = IKM_MOST_NEW };

// Guesses must gain this many times the digits that plain steps would.
#define LEAST_ADVANTAGE 1.15

// Slower guesses may be on a plateau, which only more secants can end.
#define SLOWEST_PACE 0.9

// A stretch ends at a step that gains less than this share of the digits that a
// guess has gained.
#define SHARE_OF_PACE 0.75

static bool is_large(const ikm_run *run) {
  return run->config.memory < 0 && run->space.length >= MANY_UNKNOWNS;
}

void ikm_trim_history(const ikm_run *run, ikm_model *model) {
  if (!is_large(run) || model->count > LONGEST_TRIMMED * model->width)
    return;
  const double residual = ikm_model_staged(model).residual;
  int first = 0;
  while (model->count - first >= SHORTEST_HISTORY * model->width &&
         ikm_model_columns(model)[first].residual > 10 * residual)
    first += model->width;
  ikm_model_keep(model, model->count - first);
}

// A plain step shrinks the residual about as T has shrunk the last step.
static double contraction(const ikm_secant *secant) {
  return sqrt(fmax(secant->ss - 2 * secant->sy + secant->yy, 0) / secant->ss);
}

static void begin_comparison(ikm_plain_stretch *stretch, double residual) {
  stretch->guesses = stretch->steps = 0;
  stretch->residual = residual;
  stretch->plain = 1;
}

// Once there are enough guesses, this chooses between the last two rules.
static void compare(ikm_economy *economy, const ikm_model *model,
                    bool guessed) {
  ikm_plain_stretch *stretch = &economy->stretch;
  stretch->plain *= contraction(&model->staged);
  stretch->steps++;
  stretch->guesses += guessed;
  if (stretch->guesses < ldexp(COMPARED_GUESSES, stretch->count))
    return;
  const double residual = ikm_model_base(model).residual;
  const double fall = residual / stretch->residual;
  const double pace = pow(fall, 1.0 / stretch->steps);
  stretch->is_on = pace < SLOWEST_PACE && stretch->plain < 1 &&
                   fall > pow(stretch->plain, LEAST_ADVANTAGE);
  stretch->count += stretch->is_on;
  stretch->pace = pow(pace, SHARE_OF_PACE);
  economy->spaces_guesses = !stretch->is_on;
  begin_comparison(stretch, residual);
}

bool ikm_saves_guess(const ikm_run *run, ikm_economy *economy,
                     const ikm_continuation *flow) {
  ikm_plain_stretch *stretch = &economy->stretch;
  const ikm_model *model = &flow->model;
  const double residual = ikm_model_base(model).residual;
  const bool guessed = flow->record.step == IKM_GUESS;
  const bool spaced =
      flow->record.step == IKM_PLAIN_STEP && economy->plain_steps > 0;
  if (!is_large(run) || flow->control.damping != 1 || stretch->residual == 0 ||
      !(guessed || spaced)) {
    begin_comparison(stretch, residual);
    ikm_economy_interrupt(economy);
    return false;
  }
  compare(economy, model, guessed);
  economy->spaces_guesses &= flow->affinity.affine != IKM_NO;
  // Plain steps are worth their calls only while they lower the residual.
  const bool waits = economy->spaces_guesses &&
                     economy->plain_steps + 1 < SPACING &&
                     (guessed || residual < ikm_model_staged(model).residual);
  economy->plain_steps = waits ? economy->plain_steps + 1 : 0;
  return waits || stretch->is_on;
}

void ikm_economy_interrupt(ikm_economy *economy) {
  economy->stretch.is_on = economy->spaces_guesses = false;
  economy->plain_steps = 0;
}

bool ikm_stretch_goes_on(ikm_plain_stretch *stretch, double residual) {
  stretch->is_on = residual <= stretch->pace * stretch->residual;
  stretch->residual = residual;
  return stretch->is_on;
}
