// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Signs that quasi-Newton guesses may lead to another fixed point than
// iteration does.

#ifndef IKM_DOUBTS_H
#define IKM_DOUBTS_H

#include "warm/secant_fit.h"

// Whether the newest `count` secants show a direction along which iteration
// moves away from the fixed point.
bool ikm_secants_repel(const ikm_secant_fit *fit, int count);

// Whether a guess has changed what T conserves: one of the entries, or their
// sum. T must do so at the first point, at the last one and at the guess.
bool ikm_breaks_conservation(const ikm_run *run, const ikm_sample *first,
                             const ikm_wide *last_residual,
                             const ikm_sample *guess);

#endif
