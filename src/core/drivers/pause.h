// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The method's query, put aside while a driver asks about points of its own.

#ifndef IKM_PAUSE_H
#define IKM_PAUSE_H

#include "run/run.h"

typedef struct {
  ikm_vector query;
  bool speculative, probing;
} ikm_pause;

static inline void ikm_pause_method(ikm_run *run, ikm_pause *pause,
                                    const void *next) {
  ikm_copy(&run->space, pause->query.data, next);
  pause->speculative = run->status.speculative;
  pause->probing = run->probing;
  run->status.speculative = true;
  run->probing = false;
}

static inline void ikm_end_pause(ikm_run *run, const ikm_pause *pause,
                                 void *next) {
  ikm_copy(&run->space, next, pause->query.data);
  run->status.speculative = pause->speculative;
  run->probing = pause->probing;
}

#endif
