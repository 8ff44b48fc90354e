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
  ikm_vector next;       // iterate
  ikm_vector checkpoint; // an earlier one, to tell a cycle by
  int64_t steps, patience;
  ikm_stall stall; // of the change of the moduli
  bool over;       // it cycles, or has left the domain of T
  bool flips;      // T now changes only the signs or phases of the entries
} ikm_plain_orbit;

// Begins a stint, which ends when so many steps have not halved the change of
// the moduli. `first` is the sample at x_1.
void ikm_plain_orbit_resume(const ikm_run *run, ikm_plain_orbit *orbit,
                            const ikm_sample *first, int64_t patience,
                            void *next);

// Whether the stint goes on; only then is `next` written.
bool ikm_plain_orbit_step(const ikm_run *run, ikm_plain_orbit *orbit,
                          const ikm_sample *sample, void *next);

#endif
