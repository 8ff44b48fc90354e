// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/estimator.h"
#include "noise/averaging.h"
#include "noise/domain.h"

// A batch whose level was this much higher holds only rounding for the present.
#define FORGOTTEN 1e12

void ikm_model_of(const ikm_run *run, const ikm_estimator *estimator,
                  ikm_regression *model) {
  ikm_gram_of(run, &model->gram, &estimator->batches, estimator->estimate.data);
  ikm_regression_posterior(model, &estimator->sizes);
}

void ikm_publish(ikm_run *run, const ikm_estimator *estimator) {
  run->status.sigma = estimator->sigma;
  run->status.residual_estimate =
      hypot(hypot(estimator->drift, estimator->error),
            estimator->kink * estimator->slack);
}

// These two write the new estimate to `x`.
static void average(const ikm_run *run, ikm_estimator *estimator,
                    ikm_gram *gram, double *x) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const double *centre = ikm_last_part(space, batches, IKM_POINT);
  ikm_gram_of(run, gram, batches, centre);
  const double unit = gram->unit / gram->noise_ratio;
  const ikm_average mean = ikm_tail_average(gram, estimator->kink);
  double *f = estimator->foreseen.data;
  ikm_wide_clear(space, f);
  ikm_batches_combine(space, batches, IKM_RESIDUAL, NULL, mean.c, 1, f);
  estimator->drift = ikm_wide_norm(space, f);
  estimator->sigma = unit * gram->sigma;
  estimator->slack = unit * mean.slack;
  estimator->error = unit * sqrt(mean.noise);
  ikm_wide_copy(space, x, centre);
  ikm_batches_combine(space, batches, IKM_POINT, centre, mean.c, 1, x);
}

static void regress(const ikm_run *run, ikm_estimator *estimator,
                    ikm_regression *model, double *x) {
  const double *centre = estimator->estimate.data;
  ikm_gram_of(run, &model->gram, &estimator->batches, centre);
  ikm_regression_fit(model, &estimator->sizes);
  const double unit = model->gram.unit / model->gram.noise_ratio;
  const ikm_euler_step step = ikm_take_step(&run->space, model, centre, x);
  estimator->drift = ikm_wide_distance(&run->space, x, centre) / step.time;
  estimator->sigma = unit * sqrt(model->noise);
  estimator->slack = 0;
  estimator->error = unit * sqrt(step.variance);
  estimator->freedom += ikm_noise_freedom(model);
  estimator->mu = model->mu;
}

void ikm_estimate(ikm_run *run, ikm_estimator *estimator,
                  ikm_regression *model) {
  const ikm_space *space = &run->space;
  ikm_batches *batches = &estimator->batches;
  while (batches->at[0].level >
         FORGOTTEN *
             fmax(batches->at[batches->count - 1].level, estimator->sigma))
    ikm_batches_remove(batches, 0);
  estimator->variance = ikm_variance_of(space, batches);
  batches->settled = estimator->variance.first;
  estimator->freedom = estimator->variance.pairs.count;
  double *x = estimator->work.data;
  if (estimator->variance.has_steps)
    average(run, estimator, &model->gram, x);
  else
    regress(run, estimator, model, x);
  if (estimator->has_failed)
    ikm_keep_sides(space, batches, x);
  if (isfinite(ikm_wide_norm(space, x)) && !isnan(estimator->error))
    ikm_wide_copy(space, estimator->estimate.data, x);
  else
    estimator->drift = estimator->error = INFINITY;
  ikm_publish(run, estimator);
}
