// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The quasi-Newton guesses of a warm start, and the judgement of each.

#ifndef IKM_GUESSES_H
#define IKM_GUESSES_H

#include "run/stall.h"
#include "warm/last_call.h"
#include "warm/secant_fit.h"

typedef struct {
  ikm_secant_fit fit;
  int own_secants; // the newest of the fit, which this run has measured
  ikm_last_call last;
  ikm_vector work; // wide

  // If `weighted`, the fit and the residuals below are of vectors that have
  // been multiplied by the weights, entry by entry.
  ikm_vector weights; // wide
  bool weighted;

  ikm_stored first, best;
  double first_residual, best_residual, last_residual;
  ikm_stall stall;
  bool leapt;     // a guess has gone much further than a plain step
  bool may_repel; // the old secants no longer vouch that the answer attracts
} ikm_guesses;

typedef enum {
  IKM_GUESS_AGAIN,
  IKM_KEEP_BEST_GUESS, // another method is to go on from the best guess
  IKM_TAKE_BACK        // another method is to start at x_1
} ikm_guess_verdict;

// For the secants of config.warm, of which there must be some.
void ikm_guesses_reserve(ikm_run *run, ikm_guesses *guesses);
// Returns false if those secants are not to be followed.
bool ikm_guesses_start(const ikm_run *run, ikm_guesses *guesses,
                       const void *x1);

// From now on each entry is measured in units of run->scales.
void ikm_guesses_rescale(const ikm_run *run, ikm_guesses *guesses);

// Learns from the answer at x_1 or at the last guess.
ikm_guess_verdict ikm_guesses_take(const ikm_run *run, ikm_guesses *guesses,
                                   const ikm_sample *sample);
// Writes the next guess. Returns false if there is none that may be tried.
bool ikm_guess(const ikm_run *run, ikm_guesses *guesses, void *next);
// What is to follow if the guesses end here.
ikm_guess_verdict ikm_guesses_end(const ikm_guesses *guesses);

#endif
