// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Signs that quasi-Newton guesses may lead to another fixed point than
// iteration does.

#ifndef IKM_DOUBTS_H
#define IKM_DOUBTS_H

#include "warm/last_call.h"
#include "warm/secant_fit.h"

// Whether the newest `count` secants show a direction along which iteration
// moves away from the fixed point.
bool ikm_secants_repel(const ikm_secant_fit *fit, int count);

// Whether a step has changed an entry that T leaves as it is, or the sum of the
// entries where T conserves that. The secant ends at the last call.
bool ikm_breaks_conservation(const ikm_run *run, const ikm_last_call *last,
                             const ikm_wide *step, const ikm_wide *change);

#endif
