// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What solver.c shares with the files that store a solver and read it back.

#ifndef IKM_SOLVER_H
#define IKM_SOLVER_H

#include "drivers/driver.h"
#include "run/call_log.h"
#include "run/infinite.h"
#include "vector/wide.h"
#include "warm/secant_log.h"
#include "warm/warm_method.h"

// What is kept of the answers before the driver gets them.
typedef struct {
  ikm_mean batch;
  double batch_size; // of the mean that is told next; 0 without batches
  double samples;    // told so far
  ikm_infinite infinite;
  ikm_call_log log;
  ikm_secant_log secants;
} ikm_intake;

struct ikm_solver {
  ikm_run run;
  const ikm_driver *driver;
  ikm_intake intake;
  ikm_warm_method warm; // what run.config.method points to, if it is adaptive
  ikm_solver **parts;   // one for each separate problem, or NULL
};

// Replaces the driver. False if memory ran out.
bool ikm_install(ikm_solver *solver, const ikm_driver *driver);

#endif
