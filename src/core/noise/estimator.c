// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/estimator.h"
#include "noise/averaging.h"
#include "noise/batch_sketches.h"
#include "noise/domain.h"
#include "noise/plateau.h"

// A batch whose level was this much higher holds only rounding for the present.
#define FORGOTTEN 1e12
// A batch that curvature has made this unimportant for the level and the slope
// would only tempt the fit to explain far places, and call the near ones noise.
#define NEGLIGIBLE_SHARE 1e-4
#define NEGLIGIBLE_LEVERAGE 0.1

// The contrasts are dropped once the data are this much more likely, in twice
// the logarithm, if T's slope has nothing to do with theirs.
#define CONTRADICTION 4.0

void ikm_publish(ikm_run *run, const ikm_noise_estimator *estimator) {
  run->status.sigma = estimator->sigma;
  run->status.residual_estimate =
      hypot(hypot(estimator->drift, estimator->error),
            estimator->kink * estimator->slack);
}

// These two write the new estimate to `x`.
static void average(const ikm_run *run, ikm_noise_estimator *estimator,
                    ikm_gram *gram, double *x) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const double *centre = ikm_last_part(space, batches, IKM_POINT);
  ikm_gram_of(run, gram, batches, centre);
  const double unit = gram->residual_unit;
  const ikm_average mean = ikm_tail_average(gram, estimator->kink);
  double *f = estimator->foreseen.data;
  ikm_wide_clear(space, f);
  ikm_batches_combine(space, batches, IKM_RESIDUAL, NULL, mean.c, f);
  estimator->drift = ikm_wide_norm(space, f);
  estimator->sigma = unit * gram->sigma;
  estimator->slack = unit * mean.slack;
  estimator->error = unit * sqrt(mean.noise);
  ikm_wide_copy(space, x, centre);
  ikm_batches_combine(space, batches, IKM_POINT, centre, mean.c, x);
}

bool ikm_keeps_sides(const ikm_space *space,
                     const ikm_noise_estimator *estimator) {
  const ikm_batches *batches = &estimator->batches;
  return estimator->has_failed ||
         (space->length <= IKM_MOST_SHARES &&
          ikm_is_mostly_noise(&batches->at[batches->count - 1],
                              estimator->sigma));
}

static double cost_of_rows(ikm_regression *model, ikm_hyperparameters sizes,
                           int first, int end) {
  model->first = first;
  model->end = end;
  return ikm_regression_fit(model, &sizes);
}

static bool contradicts_contrasts(ikm_regression *model,
                                  ikm_hyperparameters sizes) {
  const int own = model->data.units.batches->count;
  const int all = model->data.rows;
  const double apart =
      cost_of_rows(model, sizes, 0, own) + cost_of_rows(model, sizes, own, all);
  return cost_of_rows(model, sizes, 0, all) > apart + CONTRADICTION;
}

static void regress(ikm_run *run, ikm_noise_estimator *estimator,
                    ikm_regression *model, double *x) {
  ikm_batches *batches = &estimator->batches;
  const double *centre = estimator->estimate.data;
  ikm_regression_open(run, model, batches, centre);
  if (ikm_leave_plateau(model, batches, &estimator->sizes)) {
    ikm_wide_copy(&run->space, estimator->estimate.data,
                  ikm_last_part(&run->space, batches, IKM_POINT));
    ikm_regression_open(run, model, batches, centre);
  }
  if (model->end > batches->count &&
      contradicts_contrasts(model, estimator->sizes)) {
    ikm_contrasts_drop(&run->space, &batches->contrasts);
    ikm_regression_open(run, model, batches, centre);
  }
  ikm_regression_fit(model, &estimator->sizes);
  const double unit = model->data.units.unit / model->data.units.noise_ratio;
  const ikm_euler_step step = ikm_take_step(&run->space, model, centre, x);
  estimator->drift = ikm_wide_distance(&run->space, x, centre) / step.time;
  estimator->sigma = unit * sqrt(model->noise);
  estimator->slack = 0;
  estimator->error = unit * sqrt(step.variance);
  estimator->freedom += ikm_noise_freedom(model);
  if (ikm_keeps_sides(&run->space, estimator) &&
      ikm_keep_sides(&run->space, batches, x))
    ikm_regression_open(run, model, batches, x);
  else
    ikm_recentre(&run->space, &model->data, step.d, x);
  ikm_regression_posterior(model, &estimator->sizes);
}

// A far batch with the same residual as the last shows that T is not as rough
// as the fit believes, so it must stay.
static bool differs_from_last(const ikm_space *space,
                              const ikm_batches *batches, int index) {
  const double *last = ikm_last_part(space, batches, IKM_RESIDUAL);
  return ikm_wide_distance(space,
                           ikm_part_of(space, batches, IKM_RESIDUAL, index),
                           last) > ikm_wide_norm(space, last) / 2;
}

static void forget_far_batches(const ikm_space *space,
                               ikm_noise_estimator *estimator) {
  ikm_batches *batches = &estimator->batches;
  const double level =
      fmax(batches->at[batches->count - 1].level, estimator->sigma);
  double largest_share = 0;
  for (int j = 0; j < batches->count - 1; j++)
    largest_share = fmax(largest_share, batches->at[j].noise_share);
  // On a plateau, a far batch may be the only one that shows the way. Under
  // Samples, it may be the only one that shows the bias.
  const bool may_drop = batches->count > 2 && !estimator->sizes.has_bias &&
                        ikm_has_few_unknowns(space) &&
                        differs_from_last(space, batches, batches->count - 2);
  for (int j = batches->count - 2; may_drop && j >= 0; j--)
    if (batches->at[j].noise_share < NEGLIGIBLE_SHARE * largest_share &&
        batches->at[j].leverage < NEGLIGIBLE_LEVERAGE &&
        !batches->at[j].is_probe && differs_from_last(space, batches, j))
      ikm_batches_remove(batches, j);
  if (!(batches->at[0].level > FORGOTTEN * level))
    return;
  while (batches->at[0].level > FORGOTTEN * level && batches->count > 1)
    ikm_batches_remove(batches, 0);
  batches->first_level = batches->at[0].level;
  estimator->sizes = ikm_prior_hyperparameters(estimator->sizes.has_bias);
}

void ikm_estimate(ikm_run *run, ikm_noise_estimator *estimator, ikm_fit *fit) {
  ikm_space *space = &run->space;
  ikm_batches *batches = &estimator->batches;
  // A run that has turned complex has twice the unknowns.
  if (!ikm_has_few_unknowns(space))
    ikm_keep_few_batches(space, batches);
  forget_far_batches(space, estimator);
  ikm_sketch_batches(space, batches, estimator->estimate.data);
  estimator->variance = ikm_variance_of(space, batches);
  batches->settled = estimator->variance.first;
  estimator->freedom = estimator->variance.pairs.count;
  double *x = estimator->work.data;
  if (estimator->variance.has_steps) {
    average(run, estimator, &fit->gram, x);
    if (estimator->has_failed)
      ikm_keep_sides(space, batches, x);
  } else {
    regress(run, estimator, &fit->model, x);
  }
  if (isfinite(ikm_wide_norm(space, x)) && !isnan(estimator->error))
    ikm_wide_copy(space, estimator->estimate.data, x);
  else
    estimator->drift = estimator->error = INFINITY;
  ikm_publish(run, estimator);
}
