// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the files of the flow share.

#ifndef IKM_CONTINUATION_PARTS_H
#define IKM_CONTINUATION_PARTS_H

#include "accel/continuation.h"

// Until this many samples, T has had little chance to show its affinity.
enum { IKM_FIRST_PROBE = 8 };

#define IKM_STALE 0.05 // the surprise at which the oldest secants go

static inline bool ikm_seems_affine(const ikm_continuation *flow) {
  return flow->affinity.affine == IKM_YES;
}

void ikm_mark_safeguard(const ikm_run *run, ikm_safeguard *safeguard,
                        const ikm_sample *sample);
// Goes back to the safeguard, and on along it for a while.
void ikm_resume_safeguard(const ikm_run *run, ikm_continuation *flow);
// Gives up on following, and goes back to the first sample.
void ikm_seek_from_start(ikm_run *run, ikm_continuation *flow);
// After a surprise: keeps this share of the history.
void ikm_fade(ikm_continuation *flow, double share);

// From the staged sample of a guess.
void ikm_judge_affinity(const ikm_run *run, ikm_continuation *flow);
// Whether it has written a probe, which is to be answered before the staged
// sample is judged.
bool ikm_probes(ikm_run *run, ikm_continuation *flow, void *next);

#endif
