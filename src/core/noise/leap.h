// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Ways to go faster while x travels. Each is on trial for one block, and is
// taken back if the residual is then too large.

#ifndef IKM_LEAP_H
#define IKM_LEAP_H

#include "noise/pull.h"

typedef enum {
  IKM_NO_LEAP,
  IKM_JUMP, // to the ledger's extrapolation
  IKM_PUSH  // by momentum, where the noise hides the slope
} ikm_leap_kind;

typedef struct {
  ikm_leap_kind kind;
  ikm_vector takeoff; // wide: the iterate before it
  double bar;         // the most mean residual that its block may have
  double level_bar;   // and the most level
  double speed;       // of the next push, in plain steps; none up to 1
  int failed_jumps;   // in a row
  int jump_rest;      // blocks before the next
  int unstable_pushes;
  bool was_pushed; // in the last block that was kept
  bool push_rests; // for a block
} ikm_leap;

// Whether `point` lies against the flow of the walk. No fixed point of a
// nonexpansive T does; one that repels, or a mere dip in the residual, can.
bool ikm_leap_turns_back(const ikm_space *space, const ikm_ledger *ledger,
                         const double *point);

// Sets the speed after a block has been entered. It grows while x `travels` and
// the residual points along its way. `calls` counts the whole run.
void ikm_leap_steer(const ikm_space *space, ikm_leap *leap,
                    const ikm_ledger *ledger, const double *iterate,
                    bool travels, double calls);

// Moves `iterate` or sets `pull` if that is promising, before a block of
// `length` calls.
void ikm_leap_try(const ikm_space *space, ikm_leap *leap,
                  const ikm_ledger *ledger, double length, double *iterate,
                  ikm_pull *pull);
// For a block with a mean residual of this norm and noise: whether the rest of
// it is not worth the calls, and whether the whole has passed.
bool ikm_leap_is_hopeless(const ikm_leap *leap, double residual, double noise);
bool ikm_leap_passes(const ikm_leap *leap, double residual, double noise,
                     double level);
// At the end of a block, with or without a leap.
void ikm_leap_keep(ikm_leap *leap);
void ikm_leap_take_back(const ikm_space *space, ikm_leap *leap,
                        double *iterate);

#endif
