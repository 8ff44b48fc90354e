// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// With many unknowns, reading the history can take far longer than a call of T.
// These three rules then keep the history only as far as it saves calls. They
// judge by residuals and never by the clock, so that a run can be repeated. A
// user who gives Memory gets none of them.
//
// 1. The history reaches back over one tenfold fall of the residual. A method
//    that gains a digit in so many steps gains about as much in each further
//    round of them. So a fast run has a short history, and a slow one a long
//    one.
// 2. If guesses lower the residual no faster than plain steps would, the run
//    takes a stretch of plain steps, which stores nothing. The stretch lasts
//    for as long as those steps keep up the pace.
// 3. Otherwise the guesses are spaced out, with a few plain steps between them,
//    as in the alternating Anderson method. Those steps add their secants to
//    the history without reading it. On an affine T they span the same space as
//    guesses would, so the next guess makes up for them. This rule ends once T
//    is known not to be affine.

#ifndef IKM_ECONOMY_H
#define IKM_ECONOMY_H

#include "accel/continuation.h"

typedef struct {
  bool is_on;  // a stretch of plain steps is under way
  int count;   // of stretches; each doubles the evidence that the next needs
  int guesses; // that have been compared with plain steps
  int steps;   // those guesses, and the steps between them
  double residual; // before those guesses, or before the last plain step
  double plain;    // the factor by which plain steps would have lowered it
  double pace;     // the factor that a step of the stretch must reach
} ikm_plain_stretch;

typedef struct {
  ikm_plain_stretch stretch;
  bool spaces_guesses;
  int plain_steps; // since the last guess
} ikm_economy;

// Drops the secants that the first rule does not keep, before a new one enters.
void ikm_trim_history(const ikm_run *run, ikm_model *model);

// Takes the continuation's new base, and tells whether the next step is a plain
// one in place of a guess.
bool ikm_saves_guess(const ikm_run *run, ikm_economy *economy,
                     const ikm_continuation *flow);

// Call this when T has failed, so that no more plain steps are planned.
void ikm_economy_interrupt(ikm_economy *economy);

// Takes the residual after a plain step of the stretch.
bool ikm_stretch_goes_on(ikm_plain_stretch *stretch, double residual);

#endif
