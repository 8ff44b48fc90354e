// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Plain iteration from x_1, with no damping and no guesses. It solves some maps
// that have no meaning between its iterates: those on whole numbers, and those
// whose answer has an arbitrary sign.

#ifndef IKM_PLAIN_ORBIT_H
#define IKM_PLAIN_ORBIT_H

#include "run/run.h"
#include "run/stall.h"

typedef struct {
  ikm_vector next;       // the next iterate
  ikm_vector checkpoint; // an earlier iterate, to detect a cycle
  int64_t steps, patience;
  ikm_stall stall; // of the change of the moduli
  bool over;       // it cycles, or has left the domain of T
  bool flips;      // T now changes only the signs or phases of the entries
} ikm_plain_orbit;

// Begins a turn of plain iteration, which is called a stint. It ends when
// `patience` steps have not halved the change in the moduli of the entries.
// `first` is the sample at x_1.
void ikm_plain_orbit_resume(const ikm_run *run, ikm_plain_orbit *orbit,
                            const ikm_sample *first, int64_t patience,
                            void *next);

// Tells whether the stint goes on. It writes `next` only if it does.
bool ikm_plain_orbit_step(const ikm_run *run, ikm_plain_orbit *orbit,
                          const ikm_sample *sample, void *next);

#endif
