// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps the first calls of a run, so that they can be used if T turns out to be
// noisy.

#ifndef IKM_CALL_LOG_H
#define IKM_CALL_LOG_H

#include "run/run.h"

enum { IKM_MOST_LOGGED = 16 };

typedef struct {
  int capacity, count;
  ikm_vector points, answers; // wide
  double samples[IKM_MOST_LOGGED];
} ikm_call_log;

void ikm_call_log_reserve(ikm_space *space, ikm_call_log *log);
void ikm_call_log_close(ikm_space *space, ikm_call_log *log);
// Adds a call, and closes the log if it is full. Noise that stays hidden for so
// long is small, and the first calls are then of no use.
void ikm_call_log_add(ikm_space *space, ikm_call_log *log,
                      const ikm_sample *sample, double samples);

#endif
