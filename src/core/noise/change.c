// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/change.h"

// The test is made after each of several batches, and a false alarm costs all
// the old calls. So its threshold is so many standard deviations.
#define DEVIATIONS 3.0

void ikm_expect_change(ikm_change *change, ikm_noise_estimator *estimator) {
  for (int j = 0; j < estimator->batches.count; j++)
    estimator->batches.at[j].is_old = true;
  *change = (ikm_change){estimator->variance.samples,
                         hypot(estimator->drift, estimator->error)};
}

// The weights c give the mean of the new batches. Returns the distance of its
// residual from the one that the old batches foresee, and writes the error of
// that forecast, including the curvature at the new batches.
static double surprise_of(ikm_run *run, ikm_noise_estimator *estimator, int old,
                          const double *c, double *error) {
  const ikm_batches *batches = &estimator->batches;
  const double *origin = estimator->estimate.data;
  double *centre = estimator->work.data;
  ikm_wide_copy(&run->space, centre, origin);
  ikm_batches_combine(&run->space, batches, IKM_POINT, origin, c, centre);
  ikm_regression model;
  ikm_regression_open(run, &model, batches, centre);
  model.end = old;
  if (!isfinite(ikm_regression_posterior(&model, &estimator->sizes)))
    return 0;
  const ikm_coordinates *data = &model.data;
  double gap[IKM_MOST_COORDINATES];
  ikm_residual_at(&model, NULL, gap);
  double remoteness = 0;
  for (int j = old; j < batches->count; j++) {
    remoteness += c[j] * data->remoteness[j];
    for (int i = 0; i < data->length; i++)
      gap[i] -= c[j] * ikm_residual_of(data, j)[i];
  }
  const double unit = data->units.unit / data->units.noise_ratio;
  *error = unit * sqrt(ikm_variance_at(&model, NULL) +
                       model.probe_curvature * remoteness * remoteness);
  return unit * sqrt(ikm_inner(gap, gap, data->length));
}

// The old calls are still evidence of the slope. The last of them may be in one
// batch with new ones.
static void drop_old_batches(ikm_run *run, ikm_noise_estimator *estimator,
                             int old) {
  ikm_space *space = &run->space;
  ikm_batches *batches = &estimator->batches;
  ikm_contrasts_part(&batches->contrasts);
  for (int j = old - 1; j >= 0; j--) {
    if (j < old - 1 && ikm_has_few_unknowns(space) &&
        !estimator->variance.has_steps)
      ikm_contrasts_add(
          space, &batches->contrasts, ikm_part_of(space, batches, IKM_POINT, j),
          ikm_part_of(space, batches, IKM_RESIDUAL, j), batches->at[j].samples);
    ikm_batches_remove(batches, j);
  }
  // The run starts again without steps.
  for (int j = 0; j < batches->count; j++)
    batches->at[j].flow = 0;
  estimator->bend.size = 0;
  estimator->slow.pairs = estimator->slow.width = 0;
  run->best.residual = INFINITY;
  run->status.contradicted = true;
}

bool ikm_look_for_change(ikm_run *run, ikm_change *change,
                         ikm_noise_estimator *estimator) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  int old = batches->count;
  double samples = 0;
  while (change->samples > 0 && old > 0 && !batches->at[old - 1].is_old)
    samples += batches->at[--old].samples;
  if (old == 0 || samples == 0 ||
      (batches->count > IKM_FEW_BATCHES && !ikm_has_few_unknowns(space)))
    return false;
  double c[IKM_MOST_BATCHES] = {0};
  for (int j = old; j < batches->count; j++)
    c[j] = batches->at[j].samples / samples;
  const ikm_variance variance = ikm_variance_of(space, batches);
  double error = change->residual;
  double surprise = 0;
  if (variance.has_steps) {
    double *mean = estimator->work.data;
    ikm_wide_clear(space, mean);
    ikm_batches_combine(space, batches, IKM_RESIDUAL, NULL, c, mean);
    surprise = ikm_wide_norm(space, mean);
  } else {
    surprise = surprise_of(run, estimator, old, c, &error);
  }
  const double noise = fmax(estimator->sigma, variance.sigma) *
                       sqrt(variance.inflation / samples);
  const bool has_changed =
      surprise > ikm_noise_quantile(variance.dimension, DEVIATIONS) *
                     ikm_student(estimator->freedom) * hypot(noise, error);
  if (has_changed)
    drop_old_batches(run, estimator, old);
  if (has_changed || samples > 2 * change->samples)
    change->samples = 0;
  return has_changed;
}
