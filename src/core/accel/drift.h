// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Looks for evidence that T has no fixed point. The evidence is that the
// iterates keep moving one way, while the residual does not fall.

#ifndef IKM_DRIFT_H
#define IKM_DRIFT_H

#include "run/run.h"

// Every fixed point p of a nonexpansive T has <g, x - p> >= |g|^2 / 2, where
// g = x - T x. Returns the distance from `origin` to that half-space, within
// which there is thus no fixed point. Negative when `origin` lies inside. The
// sample was measured in the `scales`, which may be NULL.
double ikm_empty_radius(const ikm_space *space, const ikm_sample *sample,
                        const void *origin, const void *scales);

// Tells whether that radius covers most of the way from `origin` to the sample.
bool ikm_is_drifting(const ikm_space *space, const ikm_sample *sample,
                     const void *origin, const void *scales);

// Returns the radius, in residuals, at which the search for a fixed point ends.
// A little further out, the rounding of x would be as large as the residual.
double ikm_search_reach(const ikm_run *run);

// The norm at which iterates that began at this scale are taken to have
// diverged. A tiny start says nothing about the scale of T.
double ikm_far_from(double scale);

#endif
