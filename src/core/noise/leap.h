// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Moves of the iterate between two blocks, while x travels. Each is on trial
// for one block, and is taken back if the residual is then too large.

#ifndef IKM_LEAP_H
#define IKM_LEAP_H

#include "noise/ledger.h"

typedef enum {
  IKM_NO_LEAP,
  IKM_JUMP, // to the ledger's extrapolation
  IKM_PUSH  // further along a straight way, where there is no slope to go by
} ikm_leap_kind;

typedef struct {
  ikm_leap_kind kind;
  ikm_vector takeoff; // wide: the iterate before it
  double bar;         // the most residual that its block may have
  bool has_news;      // a block was entered after the last push
  int rest, failures; // blocks before the next jump; failed jumps in a row
} ikm_leap;

// Moves `iterate` if that is promising, before a block of `length` calls.
void ikm_leap_try(const ikm_space *space, ikm_leap *leap,
                  const ikm_ledger *ledger, double length, double *iterate);
// For a block with a mean residual of this norm and noise: whether the rest of
// it is not worth the calls, and whether the whole has passed.
bool ikm_leap_is_hopeless(const ikm_leap *leap, double residual, double noise);
bool ikm_leap_passes(const ikm_leap *leap, double residual, double noise);
void ikm_leap_keep(ikm_leap *leap);
void ikm_leap_take_back(const ikm_space *space, ikm_leap *leap,
                        double *iterate);

#endif
