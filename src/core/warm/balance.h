// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The scales of the entries, as the secants show them. Entries in very
// different units make a gentle T look steep.

#ifndef IKM_BALANCE_H
#define IKM_BALANCE_H

#include "warm/secant_fit.h"

// Writes the usual size of each entry in the steps of the fit. Returns how many
// times less steep T looks when the entries are divided by those sizes.
double ikm_balance(const ikm_space *space, const ikm_secant_fit *fit,
                   ikm_wide *sizes);

#endif
