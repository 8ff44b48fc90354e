// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The secants that a run on an exact T holds.

#include "solver.h"

size_t ikm_secants_of(const ikm_solver *solver, const ikm_secants *room) {
  const ikm_run *run = &solver->run;
  if (solver->driver->secants)
    return solver->driver->secants(run, room);
  // Noise that has ended the run is in the secants too.
  if (run->status.noise > 0)
    return 0;
  return ikm_secant_log_export(run, &solver->intake.secants, room);
}
