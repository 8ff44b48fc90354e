// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the files of the follower share.

#ifndef IKM_FOLLOWER_PARTS_H
#define IKM_FOLLOWER_PARTS_H

#include "accel/follower.h"

// Until this many samples, T has had little chance to show its shape.
enum { IKM_FIRST_PROBE = 8 };

#define IKM_STALE 0.05 // the surprise at which the oldest secants go

static inline bool ikm_seems_affine(const ikm_follower *follower) {
  return follower->shape.affine == IKM_YES;
}

void ikm_mark_trail(const ikm_run *run, ikm_trail *trail,
                    const ikm_sample *sample);
// Goes back to the trail, and on along it for a while.
void ikm_resume_trail(const ikm_run *run, ikm_follower *follower);
// Gives up on following, and goes back to the first sample.
void ikm_seek_from_start(ikm_run *run, ikm_follower *follower);
// After a surprise: keeps this share of the history.
void ikm_fade(ikm_follower *follower, double share);

// From the staged sample of a guess.
void ikm_judge_shape(const ikm_run *run, ikm_follower *follower);
// Whether it has written a probe, which is to be answered before the staged
// sample is judged.
bool ikm_probes(ikm_run *run, ikm_follower *follower, void *next);

#endif
