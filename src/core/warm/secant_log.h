// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The latest secants of a run, and of the runs that it was warmed by. They are
// plain data for output.state, and nothing in the run depends on them.

#ifndef IKM_SECANT_LOG_H
#define IKM_SECANT_LOG_H

#include "warm/last_call.h"

typedef struct {
  // A ring with one spare column, in which the next secant is formed.
  ikm_vector steps, changes, ages;
  int capacity, count, oldest;
  ikm_last_call last;
} ikm_secant_log;

void ikm_secant_log_reserve(ikm_run *run, ikm_secant_log *log);
// Takes in the secants of config.warm, unless it has done so.
void ikm_secant_log_start(const ikm_run *run, ikm_secant_log *log);
void ikm_secant_log_close(ikm_space *space, ikm_secant_log *log);

// Adds the secant from the last call to this one, unless it is mostly rounding.
void ikm_secant_log_add(const ikm_run *run, ikm_secant_log *log,
                        const ikm_sample *sample);

// As ikm_secants_of.
size_t ikm_secant_log_export(const ikm_run *run, const ikm_secant_log *log,
                             const ikm_secants *room);

#endif
