// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A plateau is a stretch on which the residual stays the same. It shows no
// slope for the regression to step by, so the run crosses it in steps that
// grow, and bisects once it has stepped over the root.

#ifndef IKM_PLATEAU_H
#define IKM_PLATEAU_H

#include "noise/regression.h"

// If the last batches lie on a plateau, writes the next query and returns true.
bool ikm_cross_plateau(const ikm_space *space, const ikm_regression *model,
                       double *query);

// If the root lies between two batches of which one is on a plateau, writes a
// query between them and returns true. It may drop batches, and the model's
// rows are then no longer valid.
bool ikm_bisect_plateaus(const ikm_space *space, const ikm_regression *model,
                         ikm_batches *batches, double *query);

// If the last batch has left a plateau in a way that the model did not foresee,
// drops the plateau, fears more curvature, and returns true. The model must be
// open, and is not valid afterwards.
bool ikm_leave_plateau(ikm_regression *model, ikm_batches *batches,
                       ikm_hyperparameters *sizes);

#endif
