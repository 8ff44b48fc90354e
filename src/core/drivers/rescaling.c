// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/rescaling.h"
#include "methods/method.h"

#include <math.h>

// Entries this many times larger than the others cost those four of their
// digits.
#define DWARFING 1e4

enum { EARLY_SAMPLES = 3 };
enum { UNSCALED_PATIENCE = 24 }; // iterations without a gain

static double largest_entry(const ikm_run *run, const ikm_sample *sample) {
  return ikm_largest_entry(&run->space, sample->point, sample->answer,
                           ikm_scales_of(run));
}

bool ikm_restart_settled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample) {
  return run->config.method->rescale && !run->scaled && accuracy->samples > 1 &&
         accuracy->samples <= EARLY_SAMPLES &&
         ikm_adopt_settled(&run->space, run->x1.data, sample->point,
                           sample->answer, accuracy->peaks.data, DWARFING);
}

// The other entries keep their scales, so that a nonexpansive T stays so.
bool ikm_rescale_settled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample) {
  const double moving =
      ikm_largest_moving_peak(&run->space, accuracy->peaks.data, sample->point,
                              sample->answer, ikm_rounding_level(run, 2),
                              ikm_scales_of(run), 2 * sample->size / DWARFING);
  if (!(moving > 0 && sample->size > DWARFING * moving &&
        largest_entry(run, sample) > DWARFING * moving))
    return false;
  ikm_cap_entries(&run->space, run->scales.data, run->scaled, sample->point,
                  sample->answer, moving);

  return run->scaled = true;
}

// Scaling can spoil a T that is merely slow, so it is the last resort.
bool ikm_rescale_stalled(ikm_run *run, const ikm_accuracy *accuracy,
                         const ikm_sample *sample) {
  if (!accuracy->by_entry || accuracy->last_gain == 0)
    return false;
  const int64_t stall = run->status.iteration - accuracy->last_gain;
  const bool drowned =
      sample->residual <= ikm_rounding_level(run, sample->size);
  const bool stalled = run->config.method->rescale && !run->trying &&
                       stall >= UNSCALED_PATIENCE &&
                       3 * stall > run->status.iteration &&
                       sample->residual <= 32 * run->best.residual;
  if (!drowned && !stalled)
    return false;
  ikm_entry_scales(&run->space, run->scales.data, sample->point, sample->answer,
                   ikm_entry_agreement(run, accuracy, 0));
  return run->scaled = true;
}
