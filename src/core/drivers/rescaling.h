// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// When the search changes the scales in which it measures the entries of x. The
// rounding of a large entry can drown all that is left to do in the small ones.

#ifndef IKM_RESCALING_H
#define IKM_RESCALING_H

#include "drivers/accuracy.h"

// For a sample soon after the start. If T has settled entries that dwarf all
// others, they have hidden what the first steps did to the rest. This then puts
// those entries into run->x1, where the run is to begin again.
bool ikm_restart_settled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample);

// These tell whether they have changed run->scales.

// Scales down the entries that T leaves in place, if they dwarf all others.
bool ikm_rescale_settled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample);
// Gives each entry its own size as its scale, if entries lack their digits and
// have stopped gaining.
bool ikm_rescale_stalled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample);

#endif
