// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Anderson extrapolation for "auto". Splitting maps are piecewise affine, so
// the secant model is right within a piece and wrong beyond it. Guesses
// therefore stay in a trust region, the history fades when a prediction fails,
// and steps lengthen where the residual is level.

#ifndef IKM_GUESSER_H
#define IKM_GUESSER_H

#include "accel/secants.h"

typedef struct {
  ikm_secants secants;
  bool pending;           // the query is a guess
  ikm_vector origin;      // where the guess was made
  double step, predicted; // its length, and the residual expected of it
  double least_residual;  // since the last query that was no guess
  bool rose;              // the last guess raised the residual
  double radius, mixing;
} ikm_guesser;

void ikm_guesser_reserve(ikm_run *run, ikm_guesser *guesser);

// Whether the sample is a guess that did harm. The region then shrinks.
bool ikm_guesser_rejects(const ikm_run *run, ikm_guesser *guesser,
                         const ikm_sample *sample);
void ikm_guesser_accept(const ikm_run *run, ikm_guesser *guesser,
                        const ikm_sample *sample);

// Writes a guess from the sample last accepted, and tells whether it is finite.
bool ikm_guesser_propose(const ikm_run *run, ikm_guesser *guesser,
                         const ikm_sample *sample, void *next);

// No guess is pending any more.
void ikm_guesser_pause(ikm_guesser *guesser);

#endif
