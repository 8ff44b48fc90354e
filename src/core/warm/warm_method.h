// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A method with a warm start: it wraps an adaptive method, which knows nothing
// of it.
//
// With the secants of config.warm, the run begins with quasi-Newton guesses
// from guesses.h. They go on for as long as they gain. Then the wrapped
// method takes over, from the best guess. If the guesses have been of no use,
// or may be heading for another fixed point than iteration would, they are all
// taken back, and the wrapped method starts at x_1. Without secants, it makes
// every step.

#ifndef IKM_WARM_METHOD_H
#define IKM_WARM_METHOD_H

#include "methods/method.h"

typedef struct {
  ikm_method method; // what run->config.method must point to
  const ikm_method *wrapped;
} ikm_warm_method;

ikm_warm_method ikm_warm_method_around(const ikm_method *wrapped);

// Whether the driver must treat this sample as a failure of T. The guess may be
// a fixed point, but not the one that iteration leads to.
bool ikm_refuses_guess(ikm_run *run, const ikm_sample *sample);

#endif
