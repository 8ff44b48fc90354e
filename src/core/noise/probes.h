// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Probes, for few unknowns. A probe is two batches at x + d and x - d. Their
// mean shows the level at x, and their difference shows the slope along d.
// Probes are made in rounds, along the directions where the slope is most in
// doubt, and only while it is.

#ifndef IKM_PROBES_H
#define IKM_PROBES_H

#include "noise/estimator.h"

enum { IKM_FUTILE_ROUNDS = 3 };
enum { IKM_MOST_PROBES = 8 }; // in a round

typedef struct {
  int sides, made; // the batches of this round
  double calls;    // in each of them
  double spent;    // the calls of all rounds so far
  double widest;   // the limit that failed probes have set, or 0
  double due;      // the calls at which to look at the slope again
  // The rounds in a row in which curvature has kept the probes too narrow.
  int cramped;
  double allowed; // the most width that curvature has allowed so far
  int narrowings;
  double strained_sigma; // sigma as it was known at the last narrowing, or 0
  double strain;         // the evidence that T bends at the recent probes
  ikm_vector offsets;    // wide
} ikm_probes;

void ikm_probes_reserve(ikm_space *space, ikm_probes *probes);
// Plans a round of about `round` calls, if the slope needs one after so many
// `calls`. `model` is about the estimate. Returns whether it has planned one.
bool ikm_plan_probes(ikm_run *run, ikm_probes *probes,
                     ikm_noise_estimator *estimator, ikm_regression *model,
                     double calls, double round);
// Writes the point of the round's next batch, or returns false after the last.
bool ikm_next_probe(const ikm_space *space, ikm_probes *probes,
                    const double *centre, double *point);
// Looks at the probe that has just been closed. If the means of the recent ones
// are too far from 0 for noise, T bends there. Those probes then count only
// within that bend, the round ends, and the next probes are narrower.
void ikm_judge_probe(const ikm_space *space, ikm_probes *probes,
                     ikm_noise_estimator *estimator);
// Ends the round, since T has failed at the last point, or gone wild there.
void ikm_abandon_probes(const ikm_space *space, ikm_probes *probes,
                        double calls);

// Whether KM steps are likely to do better than further probes.
static inline bool ikm_probes_are_futile(const ikm_probes *probes) {
  return probes->cramped >= IKM_FUTILE_ROUNDS;
}

#endif
