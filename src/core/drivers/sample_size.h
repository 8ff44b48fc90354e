// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How many samples a call should average, where T takes that as an argument.
// Early calls only find the way, and can be rough. Later ones carry most of the
// weight, and with it least of a bias that falls with the sample size.

#ifndef IKM_SAMPLE_SIZE_H
#define IKM_SAMPLE_SIZE_H

#include "run/run.h"

// For each call of the next round, once `spent` samples are gone, of which so
// many are `recent`: since the sampled residuals were last much larger.
double ikm_sample_size(const ikm_run *run, double spent, double recent);

#endif
