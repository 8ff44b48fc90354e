// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// With many unknowns, reading the history can take far longer than a call of T.
// These two rules then keep the history only as far as it saves calls. They
// judge by residuals and never by the clock, so that a run can be repeated. A
// user who gives Memory gets neither.
//
// 1. The history reaches back over one tenfold fall of the residual. A method
//    that gains a digit in so many steps gains about as much in each further
//    round of them. So a fast run has a short history, and a slow one a long
//    one.
// 2. If guesses lower the residual no faster than plain steps would, the run
//    takes a stretch of plain steps, which stores nothing. The stretch lasts
//    for as long as those steps keep up the pace.

#ifndef IKM_ECONOMY_H
#define IKM_ECONOMY_H

#include "accel/model.h"

typedef struct {
  bool is_on;  // a stretch of plain steps is under way
  int count;   // of stretches; each doubles the evidence that the next needs
  int guesses; // that have been compared with plain steps
  double residual; // before those guesses, or before the last plain step
  double plain;    // the factor by which plain steps would have lowered it
  double pace;     // the factor that a step of the stretch must reach
} ikm_plain_stretch;

// Drops the secants that the first rule does not keep, before a new one enters.
void ikm_trim_history(const ikm_run *run, ikm_model *model);

// Takes the model's new base, to which a guess has led or not, and tells
// whether a stretch begins there.
bool ikm_stretch_begins(const ikm_run *run, ikm_plain_stretch *stretch,
                        const ikm_model *model, bool guessed);

// Takes the residual after a plain step of the stretch.
bool ikm_stretch_goes_on(ikm_plain_stretch *stretch, double residual);

#endif
