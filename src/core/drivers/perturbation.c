// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/perturbation.h"

#include <math.h>

enum { SUSPICIOUS_STALL = 3 };

// The step, in residuals, and how many times its length T may change if it is
// smooth. Many small jumps add up like the root of their number, to 30 times.
#define SHORT_STEP 1e-3
#define SMOOTH 10.0

static bool asks_small(const ikm_perturbation *perturbation,
                       const ikm_accuracy *accuracy) {
  return accuracy->doubts_small_entries && !perturbation->asked_small;
}

bool ikm_perturbation_is_due(const ikm_perturbation *perturbation,
                             const ikm_accuracy *accuracy, int64_t stall) {
  return asks_small(perturbation, accuracy) ||
         (accuracy->would_do && !perturbation->asked_coarse &&
          stall >= SUSPICIOUS_STALL);
}

void ikm_perturbation_reserve(ikm_space *space,
                              ikm_perturbation *perturbation) {
  ikm_reserve(space, &perturbation->origin.point);
  ikm_reserve(space, &perturbation->answer);
}

void ikm_perturbation_begin(const ikm_run *run, ikm_perturbation *perturbation,
                            const ikm_accuracy *accuracy,
                            const ikm_sample *sample) {
  ikm_copy(&run->space, perturbation->answer.data, sample->answer);
  ikm_mark(run, &perturbation->origin, sample);
  perturbation->share = ikm_rounding_level(run, 1);
  perturbation->small = 0;
  if (asks_small(perturbation, accuracy)) {
    perturbation->asked_small = true;
    perturbation->small = ikm_small_entry(run, sample);
  } else {
    perturbation->asked_coarse = true;
    perturbation->share =
        fmax(SHORT_STEP * run->full_step * sample->residual / sample->size,
             32 * perturbation->share);
  }
}

void ikm_perturbation_ask(const ikm_run *run, ikm_perturbation *perturbation,
                          void *next) {
  const void *point = perturbation->origin.point.data;
  ikm_perturb_large(&run->space, next, point, perturbation->answer.data,
                    perturbation->small, ikm_scales_of(run),
                    perturbation->share);
  perturbation->length = ikm_run_distance(run, next, point);
}

bool ikm_perturbation_hear(const ikm_run *run,
                           const ikm_perturbation *perturbation,
                           ikm_accuracy *accuracy, const void *answer) {
  if (perturbation->small > 0) {
    // Noise would pass for an effect of the large entries on the small ones.
    if (!run->draws_random_numbers)
      ikm_raise_small_peaks(&run->space, accuracy->peaks.data,
                            perturbation->answer.data, answer,
                            perturbation->small, ikm_scales_of(run),
                            perturbation->share / run->full_step);
    // This was measured against the old peaks.
    accuracy->unrest = 0;
    return false;
  }
  const double change =
      ikm_run_distance(run, answer, perturbation->answer.data);
  accuracy->coarse = change == 0 || change * fmin(run->full_step, 1) >
                                        SMOOTH * perturbation->length;
  return change == 0;
}
