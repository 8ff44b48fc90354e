// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the files of the continuation share.

#ifndef IKM_CONTINUATION_PARTS_H
#define IKM_CONTINUATION_PARTS_H

#include "accel/continuation.h"

// Until this many samples, T has had little chance to show its shape.
enum { IKM_FIRST_PROBE = 8 };

#define IKM_STALE 0.05 // the model error at which the oldest secants go

void ikm_mark_safeguard(const ikm_run *run, ikm_safeguard *safeguard,
                        const ikm_sample *sample);
// Goes back to the safeguard iterate, and on from it for a while.
void ikm_resume_safeguard(const ikm_run *run, ikm_continuation *flow);

// Whether BFGS steps would serve better than guesses, unless T is affine.
bool ikm_favours_bfgs(const ikm_run *run, const ikm_continuation *flow);

// From the staged sample of a guess.
void ikm_judge_affinity(const ikm_run *run, ikm_continuation *flow);
// Whether it has written a probe, which is to be answered before the staged
// sample is judged.
bool ikm_probes(ikm_run *run, ikm_continuation *flow, void *next);

#endif
