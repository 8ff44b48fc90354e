// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/stopping.h"
#include "noise/error_bars.h"
#include "noise/slope.h"

// So many samples miss an event of one in 50 in under 2% of the runs.
#define FEWEST_SAMPLES 200.0
#define CONFIRMING_SHARE 0.1
// None of an average's points was near it, and a kink between them shows in no
// other way. So there a check of so many times (sigma / TolFun)^2 samples must
// find less than this share of TolFun: the second if T seems bent.
static const double own_samples[] = {0.5, 2}, own_share[] = {0.9, 0.8};

// The bias at a bend is known only roughly, and may well be half of TolFun.
static bool seems_bent(const ikm_noise_estimator *estimator) {
  const ikm_bend *bend = &estimator->bend;
  return estimator->kink > 0 ||
         bend->size >
             bend->noise * ikm_noise_quantile(estimator->variance.dimension, 1);
}

double ikm_excess(const ikm_run *run, const ikm_noise_estimator *estimator) {
  const ikm_config *config = &run->config;
  if ((config->tolerance < 0 && config->tolerance_x < 0) ||
      !(estimator->freedom >= IKM_LEAST_FREEDOM))
    return INFINITY;
  double excess = 0;
  if (config->tolerance >= 0)
    excess =
        hypot(hypot(estimator->drift, fmax(estimator->kink * estimator->slack,
                                           ikm_bend_size(&estimator->bend))),
              ikm_noise_quantile(estimator->variance.dimension, 2) *
                  ikm_student(estimator->freedom) * estimator->error) /
        config->tolerance;
  if (config->tolerance_x >= 0) {
    double *errors = estimator->work.data;
    const ikm_bars bars = ikm_error_bars(run, estimator, errors, NULL);
    if (bars.missing != IKM_BARS_GIVEN)
      return INFINITY;
    excess = fmax(excess, ikm_noise_quantile(bars.dimension, 2) *
                              ikm_wide_norm(&run->space, errors) /
                              config->tolerance_x);
  }
  return excess;
}

double ikm_confirmation_samples(const ikm_run *run,
                                const ikm_noise_estimator *estimator,
                                double samples) {
  const double tolerance = run->config.tolerance;
  const double least =
      fmax(FEWEST_SAMPLES - samples, CONFIRMING_SHARE * samples);
  const double own = estimator->variance.inflation *
                     pow(estimator->sigma / tolerance, 2) *
                     own_samples[seems_bent(estimator)];
  return estimator->slack > 0 && tolerance > 0 ? fmax(least, own) : least;
}

ikm_check ikm_weigh_check(const ikm_run *run, ikm_noise_estimator *estimator) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const int last = batches->count - 1;
  const ikm_variance variance = ikm_variance_of(space, batches);
  const double *f = ikm_last_part(space, batches, IKM_RESIDUAL);
  const double residual = ikm_wide_norm(space, f);
  const double noise = fmax(estimator->sigma, variance.sigma) *
                       sqrt(variance.inflation / batches->at[last].samples);
  const double drift = estimator->drift;
  const double tolerance =
      own_share[seems_bent(estimator)] * run->config.tolerance;
  // Only what chance could hardly give is put down to a kink, since that lasts.
  const double allowed = ikm_noise_quantile(variance.dimension, 2) *
                         hypot(noise, hypot(drift, estimator->error));
  const double surplus =
      residual * sqrt(fmax(1 - pow(allowed / residual, 2), 0));
  if (estimator->slack > 0)
    estimator->kink =
        fmin(fmax(estimator->kink / 2, surplus / estimator->slack), 1);
  const double seen =
      residual *
      ikm_wide_cosine(space, f, residual, estimator->foreseen.data, drift);

  ikm_check check = {batches->at[last].calls, residual,     noise,
                     hypot(drift, surplus),   surplus == 0, false};
  if (estimator->slack > 0 && tolerance > 0)
    check.confirms = residual <= hypot(noise, tolerance);
  check.lacks_drift =
      estimator->slack > 0 && drift > 2 * estimator->error &&
      fmax(2 * seen, seen + 3 * noise / sqrt(variance.dimension)) < drift;
  return check;
}
