// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Chooses how many samples a call should average, if T takes that number as an
// argument. Early calls only find the way, so they can be small. Later calls
// carry most of the weight in the estimate. They are large, so that a bias
// which falls with the sample size is small in them.

#ifndef IKM_SAMPLE_SIZE_H
#define IKM_SAMPLE_SIZE_H

#include "run/run.h"

// Returns the sample size for each call of the next round. `spent` is the
// number of samples used so far. `recent` is how many of them were used since
// the sampled residuals were last much larger.
double ikm_sample_size(const ikm_run *run, double spent, double recent);

#endif
