// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/growth.h"
#include "drivers/estimate.h"

#include <math.h>

enum { OPENING_STEPS = 3, SHORT_RUN = 32 };
// Of the residual: beyond any sound method's on a nonexpansive T. Against the
// opening: beyond chance, and beyond what noise that depends on x does as well.
#define GROWTH 3
#define CLEAR_GROWTH 10
#define NOISE_GROWTH 100

bool ikm_growth_look(ikm_growth *growth, ikm_run *run,
                     const ikm_sample *sample) {
  if (isnan(run->status.first_residual)) {
    run->status.first_residual = sample->residual;
    growth->first_size = sample->size;
    growth->first =
        ikm_magnitudes_of(&run->space, sample->point, sample->answer);
  }
  if (run->status.iteration <= OPENING_STEPS)
    growth->opening = fmax(growth->opening, sample->residual);
  growth->latest = sample->residual;
  growth->peak = fmax(growth->peak, sample->residual);
  return sample->residual > GROWTH * run->status.first_residual;
}

static bool grew_in_every_norm(const ikm_growth *growth, const ikm_run *run,
                               const ikm_sample *sample) {
  if (!(sample->residual > GROWTH * run->status.first_residual) ||
      sample->residual <= ikm_loose_rounding_level(run, sample->size))
    return false;
  const ikm_magnitudes last =
      ikm_magnitudes_of(&run->space, sample->point, sample->answer);
  return last.sum > GROWTH * growth->first.sum &&
         last.largest > GROWTH * growth->first.largest;
}

// On a logarithmic scale, since a residual that spirals out also wavers.
static bool is_at_peak(const ikm_growth *growth, double first, double noise) {
  return growth->latest + 2 * noise >=
         growth->peak * pow(first / growth->peak, 0.05);
}

// iKM's last steps are short, so its residual can be past its peak and still be
// huge. A run that is arriving has one of about its distance over K.
static bool is_far_from_arriving(const ikm_growth *growth, const ikm_run *run,
                                 const ikm_sample *sample) {
  const double share = fmin(100 / (double)run->status.iteration, 0.5);
  return sample->residual > share * (sample->size + growth->first_size);
}

bool ikm_has_diverged(const ikm_growth *growth, const ikm_run *run,
                      const ikm_sample *sample, ikm_reading reading) {
  if (!grew_in_every_norm(growth, run, sample))
    return false;
  const double noise =
      reading.sigma == 0 ? 0 : fmax(reading.sigma, reading.noise);
  const double lasting = fmin(sample->residual, growth->latest);
  const double rise = lasting / growth->opening;
  // A short run can hardly tell its noise, and full steps can pile it up.
  const bool brief = run->status.iteration < SHORT_RUN;
  const bool piling =
      reading.full_steps && noise > CLEAR_GROWTH * growth->opening;
  const bool huge = rise > (brief || piling ? CLEAR_GROWTH : NOISE_GROWTH);
  const bool clear =
      huge ? ikm_stands_out(growth->latest, noise)
           : !brief && rise > GROWTH && ikm_stands_out(lasting, noise);
  if (reading.sigma == 0 || clear)
    return is_at_peak(growth, run->status.first_residual, noise) ||
           is_far_from_arriving(growth, run, sample);
  // Noise that grows with x, or growth that turns as fast as noise does.
  return huge &&
         fmax(lasting, noise) > (sample->size + growth->first_size) / 10;
}

void ikm_growth_list_state(ikm_growth *growth, ikm_run *run, ikm_state *state) {
  ikm_list_number(state, "first_residual", &run->status.first_residual);
  ikm_list_number(state, "first_sum", &growth->first.sum);
  ikm_list_number(state, "first_largest", &growth->first.largest);
  ikm_list_number(state, "first_size", &growth->first_size);
  ikm_list_number(state, "opening", &growth->opening);
  ikm_list_number(state, "peak", &growth->peak);
  ikm_list_number(state, "last_seen", &growth->latest);
}
