// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/estimator.h"
#include "noise/averaging.h"
#include "noise/euler.h"

#include <math.h>

void ikm_estimator_reserve(ikm_run *run, ikm_estimator *estimator) {
  ikm_batches_reserve(&run->space, &estimator->batches);
  ikm_reserve_wide(&run->space, &estimator->estimate, 1);
  ikm_reserve_wide(&run->space, &estimator->work, 1);
}

void ikm_estimator_start(const ikm_run *run, ikm_estimator *estimator,
                         const void *x) {
  ikm_scales_start(&run->space, &estimator->batches.scales);
  ikm_widen(&run->space, estimator->estimate.data, x);
  ikm_widen(&run->space, estimator->batches.last_point.data, x);
  estimator->sizes = ikm_prior_hyperparameters(run->config.samples > 0);
  estimator->kink = IKM_LEAST_KINK;
}

void ikm_model_at(const ikm_run *run, const ikm_estimator *estimator,
                  ikm_regression *model, const double *centre) {
  ikm_gram_of(run, &model->gram, &estimator->batches, &estimator->serial,
              centre);
  ikm_regression_posterior(model, &estimator->sizes);
}

// These two leave the way from the centre in `way`, which they find cleared.

static void average(const ikm_space *space, const ikm_gram *gram, double kink,
                    const double *centre, double *way, ikm_assessment *known) {
  const ikm_batches *batches = gram->batches;
  const double unit = gram->unit / gram->noise_ratio;
  const ikm_average mean = ikm_tail_average(gram, kink);
  ikm_batches_combine(space, batches, batches->residuals, NULL, mean.c, 1, way);
  known->drift = ikm_wide_norm(space, way);
  known->sigma = unit * gram->sigma;
  known->slack = unit * mean.slack;
  known->error = hypot(unit * sqrt(mean.noise), kink * known->slack);
  ikm_wide_clear(space, way);
  ikm_batches_combine(space, batches, batches->points, centre, mean.c, 1, way);
}

static void regress(const ikm_space *space, const ikm_regression *model,
                    const double *centre, double *way, ikm_assessment *known) {
  const double unit = model->gram.unit / model->gram.noise_ratio;
  const ikm_euler_step step = ikm_longest_step(model);
  ikm_add_step(space, model, centre, &step, way);
  known->drift = ikm_wide_norm(space, way) / step.time;
  known->sigma = unit * sqrt(model->noise);
  known->error = unit * sqrt(step.variance);
  known->freedom += ikm_noise_freedom(model);
}

ikm_assessment ikm_estimate(const ikm_run *run, const ikm_estimator *estimator,
                            ikm_regression *model, ikm_hyperparameters *sizes,
                            double *x) {
  const ikm_space *space = &run->space;
  const double *centre = estimator->estimate.data;
  ikm_gram *gram = &model->gram;
  ikm_gram_of(run, gram, &estimator->batches, &estimator->serial, centre);
  ikm_assessment known = {.freedom = gram->variance.pairs.count,
                          .variance = gram->variance};
  double *way = estimator->work.data;
  ikm_wide_clear(space, way);
  if (gram->has_steps) {
    average(space, gram, estimator->kink, centre, way, &known);
  } else {
    ikm_regression_fit(model, sizes);
    regress(space, model, centre, way, &known);
  }
  const bool finite = isfinite(ikm_wide_norm(space, way));
  if (!finite)
    ikm_wide_clear(space, way);
  ikm_wide_combine(space, x, 1, centre, 1, way);
  if (!finite || isnan(known.error))
    known.drift = known.error = INFINITY;
  return known;
}

double ikm_residual_estimate(const ikm_assessment *known) {
  return hypot(known->drift, known->error);
}
