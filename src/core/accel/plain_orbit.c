// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/plain_orbit.h"
#include "vector/entries.h"

// The change of the moduli, in residuals, at which T is taken to flip, and at
// which there is no more to gain.
#define FLIPPING 1e-3
#define SETTLED 1e-9

void ikm_plain_orbit_resume(const ikm_run *run, ikm_plain_orbit *orbit,
                            const ikm_sample *first, int64_t patience,
                            void *next) {
  if (orbit->steps == 0) {
    ikm_copy(&run->space, orbit->checkpoint.data, first->point);
    ikm_copy(&run->space, orbit->next.data, first->answer);
    orbit->stall = (ikm_stall){0};
    ikm_stall_record(&orbit->stall, first->residual);
  }
  orbit->stall.steps = 0;
  orbit->patience = patience;
  ikm_copy(&run->space, next, orbit->next.data);
}

// Brent's test: the checkpoint moves up at each power of two.
static bool cycles(const ikm_run *run, ikm_plain_orbit *orbit,
                   const ikm_sample *sample) {
  if (ikm_space_distance(&run->space, sample->answer, orbit->checkpoint.data) <=
      ikm_rounding_level(run, sample->size))
    return true;
  if ((orbit->steps & (orbit->steps - 1)) == 0)
    ikm_copy(&run->space, orbit->checkpoint.data, sample->point);
  return false;
}

bool ikm_plain_orbit_step(const ikm_run *run, ikm_plain_orbit *orbit,
                          const ikm_sample *sample, void *next) {
  const double change =
      ikm_modulus_distance(&run->space, sample->point, sample->answer);
  orbit->steps++;
  // Moduli that agree at once are those of a switch, such as -sign (x).
  orbit->flips =
      change <= FLIPPING * sample->residual && (change > 0 || orbit->flips);
  ikm_stall_record(&orbit->stall, change);
  orbit->over = cycles(run, orbit, sample) ||
                (orbit->flips && change <= SETTLED * sample->residual);
  ikm_copy(&run->space, orbit->next.data, sample->answer);
  if (orbit->over || orbit->stall.steps >= orbit->patience)
    return false;
  ikm_copy(&run->space, next, sample->answer);
  return true;
}
