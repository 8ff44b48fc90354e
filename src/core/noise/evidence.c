// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/evidence.h"

#include <math.h>

// Stopping. A window's noise is taken at this many standard deviations; its
// drift is measured, and needs only a margin.
#define CONFIDENCE 2.0
#define MARGIN 1.3
// A confirmation's calls, in units of (sigma / tolerance)^2. Where T is gentle
// it only has to agree with the window, and elsewhere to stand alone.
#define GENTLE_CALLS 0.6
#define AGREEMENT 1.0 // standard deviations
#define ROUGH_CALLS 1.5
#define CONFIRMED_SHARE 0.8 // of the tolerance

#define DENYING 3.0 // standard deviations

#define PACE_NOISES 4.0
#define PACE_DISTANCES 32.0

// By how much the norm of Gaussian noise may exceed its root mean square:
// Wilson and Hilferty's approximation to the chi-squared quantile.
static double allowance(const ikm_window *window, double deviations) {
  const double variance = 2 / (9 * window->dimension);
  return pow(1 - variance + deviations * sqrt(variance), 1.5);
}

ikm_evidence ikm_weigh(const ikm_space *space, ikm_sampler *sampler,
                       const ikm_window *window) {
  const double calls = sampler->tally.calls;
  const double sigma = ikm_tally_sigma(&sampler->tally);
  return (ikm_evidence){ikm_sampler_close(space, sampler), calls,
                        sigma / sqrt(calls),
                        fmax(sigma, window->sigma) / sqrt(calls)};
}

double ikm_evidence_estimate(const ikm_evidence *evidence) {
  const double share = evidence->own_noise / evidence->residual;
  return evidence->residual * sqrt(fmax(1 - share * share, 0));
}

bool ikm_evidence_exceeds(const ikm_evidence *evidence,
                          const ikm_window *window, double deviations) {
  return evidence->residual > allowance(window, deviations) *
                                  hypot(evidence->noise, window->estimate);
}

bool ikm_evidence_denies_drift(const ikm_space *space,
                               const ikm_evidence *evidence, const double *g,
                               const ikm_ledger *ledger) {
  const ikm_window *window = &ledger->window;
  double *drift = ledger->work.data;
  ikm_window_mean(space, ledger, ledger->residuals, drift);
  const double seen =
      evidence->residual *
      ikm_wide_cosine(space, g, evidence->residual, drift, window->drift);
  const double error = evidence->noise / sqrt(window->dimension);
  return window->drift > window->noise &&
         window->drift < ikm_ledger_kick(ledger) && seen < window->drift / 3 &&
         seen + DENYING * error < window->drift;
}

// Nonexpansiveness puts every fixed point p where <g, point - p> >= 0.
double ikm_evidence_distance(const ikm_space *space,
                             const ikm_evidence *evidence, const double *g,
                             const double *point, const double *origin,
                             double *work) {
  ikm_wide_combine(space, work, 1, origin, -1, point);
  const double way = ikm_wide_norm(space, work);
  const double doubt = evidence->noise / evidence->residual;
  return way *
         (ikm_wide_cosine(space, g, evidence->residual, work, way) - doubt) /
         (1 + doubt);
}

bool ikm_evidence_is_on_pace(const ikm_evidence *evidence, double distance,
                             double calls) {
  return evidence->residual <=
         PACE_NOISES * evidence->noise + PACE_DISTANCES * distance / calls;
}

bool ikm_promises(const ikm_window *window, double tolerance) {
  return MARGIN * window->drift <= tolerance &&
         hypot(window->drift, allowance(window, CONFIDENCE) * window->noise) <=
             tolerance;
}

double ikm_confirmation_calls(const ikm_window *window, bool gentle,
                              double tolerance, double calls) {
  const double ratio = window->sigma / tolerance;
  return fmax((gentle ? GENTLE_CALLS : ROUGH_CALLS) * ratio * ratio,
              fmax(IKM_FEWEST_CONFIRMATIONS, calls / 32));
}

bool ikm_confirms(const ikm_evidence *evidence, const ikm_window *window,
                  bool gentle, double tolerance) {
  // The check may have met noise that the window's pairs had missed.
  ikm_window renewed = *window;
  renewed.noise =
      fmax(window->noise, evidence->own_noise *
                              sqrt(evidence->calls / window->calls) / MARGIN);
  return ikm_promises(&renewed, tolerance) &&
         (ikm_evidence_estimate(evidence) <= CONFIRMED_SHARE * tolerance ||
          (gentle && !ikm_evidence_exceeds(evidence, window, AGREEMENT)));
}

// Noise that dies at the solution falls by a steady factor with each call.
static double calls_at_linear_rate(const ikm_ledger *ledger, double factor) {
  const int count = ledger->count;
  const double quarter = ikm_ledger_tally(ledger, 0, count).calls / 4;
  const int middle = ikm_ledger_reach(ledger, count, quarter);
  const ikm_tally newer = ikm_ledger_tally(ledger, middle, count);
  const ikm_tally older = ikm_ledger_tally(
      ledger, ikm_ledger_reach(ledger, middle, quarter), middle);
  const double fall = ikm_tally_sigma(&older) / ikm_tally_sigma(&newer);
  return fall > 2 ? older.calls * log(factor) / log(fall) : INFINITY;
}

double ikm_calls_needed(const ikm_ledger *ledger, bool gentle, double tolerance,
                        double calls) {
  const ikm_window *window = &ledger->window;
  const double noise = allowance(window, CONFIDENCE) * window->noise;
  const double drift = window->drift;
  // The noise falls like calls^(-1/2). So does a drift that is no larger, and
  // the rest of it like 1 / calls.
  const double ratio = hypot(noise, fmin(drift, noise)) / tolerance;
  const double growth = fmax(ratio * ratio, MARGIN * drift / tolerance);
  const double factor = fmax(hypot(noise, drift) / tolerance, 1);
  const double linear = calls_at_linear_rate(ledger, factor);
  const double more = calls * fmax(growth - 1, 0);
  return ceil(linear < more ? linear + IKM_FEWEST_CONFIRMATIONS
                            : more + ikm_confirmation_calls(window, gentle,
                                                            tolerance, calls));
}
