// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Evidence that T has no fixed point: the iterates drift, and the residual does
// not fall.

#ifndef IKM_DRIFT_H
#define IKM_DRIFT_H

#include "run/run.h"

// Every fixed point p of a nonexpansive T has <g, x - p> >= |g|^2 / 2, where
// g = x - T x. Returns the distance from `origin` to that half-space, within
// which there is thus no fixed point. Negative when `origin` lies inside. The
// sample was measured in the `scales`, which may be NULL.
double ikm_empty_radius(const ikm_space *space, const ikm_sample *sample,
                        const void *origin, const void *scales);

// Whether the way from `origin` to the sample is mostly empty in that sense.
bool ikm_is_drifting(const ikm_space *space, const ikm_sample *sample,
                     const void *origin, const void *scales);

// The empty radius, in residuals, at which the search for a fixed point ends.
// Not far beyond it, rounding in x would swallow the residual.
double ikm_search_reach(const ikm_run *run);

// The norm at which iterates that began at this scale are taken to have
// diverged. A tiny start says nothing about the scale of T.
double ikm_far_from(double scale);

#endif
