// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/stopping.h"
#include "noise/error_bars.h"

#include <math.h>

// So many samples miss an event of one in 50 in under 2% of the runs.
#define FEWEST_SAMPLES 200.0
// Of the samples behind an estimate. An average needs more, since none of its
// points was near it, and a kink between them shows in no other way.
#define CONFIRMING_SHARE 0.1
#define AVERAGE_CONFIRMING_SHARE 0.3

double ikm_excess(const ikm_run *run, const ikm_estimator *estimator,
                  const ikm_assessment *known, const double *x) {
  const ikm_config *config = &run->config;
  if ((config->tolerance < 0 && config->tolerance_x < 0) ||
      !(known->freedom >= IKM_LEAST_FREEDOM))
    return INFINITY;
  double excess = 0;
  if (config->tolerance >= 0)
    excess =
        hypot(known->drift, ikm_noise_allowance(known->variance.dimension) *
                                ikm_student(known->freedom) * known->error) /
        config->tolerance;
  if (config->tolerance_x >= 0) {
    double *errors = estimator->work.data;
    double dimension = 1;
    if (ikm_error_bars(run, estimator, x, errors, NULL, &dimension) !=
        IKM_BARS_GIVEN)
      return INFINITY;
    excess = fmax(excess, ikm_noise_allowance(dimension) *
                              ikm_wide_norm(&run->space, errors) /
                              config->tolerance_x);
  }
  return excess;
}

double ikm_confirmation_samples(const ikm_assessment *known) {
  const double samples = known->variance.samples;
  return fmax(FEWEST_SAMPLES - samples,
              (known->slack > 0 ? AVERAGE_CONFIRMING_SHARE : CONFIRMING_SHARE) *
                  samples);
}

double ikm_samples_needed(const ikm_assessment *known, double excess) {
  ikm_assessment later = *known;
  later.variance.samples *= fmax(excess * excess, 1);
  return isfinite(excess)
             ? ceil(later.variance.samples - known->variance.samples +
                    ikm_confirmation_samples(&later))
             : NAN;
}
