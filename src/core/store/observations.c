// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The points, answers and weights that a run under noise holds.

#include "solver.h"

size_t ikm_count_observations(const ikm_solver *solver, double *work) {
  const ikm_run *run = &solver->run;
  if (solver->driver->observations)
    return solver->driver->observations(run, NULL);
  size_t count = 0;
  while (solver->driver->held &&
         solver->driver->held(run, count, work, work + run->space.length) > 0)
    count++;
  return count;
}

void ikm_observations_of(const ikm_solver *solver, ikm_observations room,
                         double *work) {
  if (solver->driver->observations) {
    solver->driver->observations(&solver->run, &room);
    return;
  }
  const ikm_space *space = &solver->run.space;
  const size_t length = space->length;
  const size_t count = ikm_count_observations(solver, work);
  for (size_t j = 0; j < room.count; j++)
    room.weights[j] = 0;
  for (size_t i = 0; i < count; i++) {
    const size_t j = i * room.count / count;
    const double weight =
        solver->driver->held(&solver->run, i, work, work + length);
    room.weights[j] += weight;
    const double share = weight / room.weights[j];
    ikm_wide_mix(space, room.points + j * length, share, work);
    ikm_wide_mix(space, room.answers + j * length, share, work + length);
  }
}

bool ikm_can_recall(const ikm_config *config) {
  const ikm_driver *noisy = ikm_driver_for(config, IKM_NOISY);
  return noisy && noisy->recall && config->noisy != 0;
}

bool ikm_recall(ikm_solver *solver, const void *x, ikm_observations known,
                double sigma, double first_residual, void *query) {
  ikm_run *run = &solver->run;
  const ikm_driver *noisy = ikm_driver_for(&run->config, IKM_NOISY);
  ikm_call_log_close(&run->space, &solver->intake.log);
  ikm_secant_log_close(&run->space, &solver->intake.secants);
  if (noisy != solver->driver && !ikm_install(solver, noisy))
    return false;
  x = ikm_infinite_begin(run, &solver->intake.infinite, x);
  ikm_copy(&run->space, query, x);
  if (run->x1.data)
    ikm_copy(&run->space, run->x1.data, x);
  run->status.sigma = sigma;
  run->status.first_residual = first_residual;
  const size_t length = run->space.length;
  for (size_t j = 0; j < known.count; j++)
    noisy->recall(run, known.points + j * length, known.answers + j * length,
                  known.weights[j]);
  return ikm_resume(solver, query) && !run->space.failed;
}
