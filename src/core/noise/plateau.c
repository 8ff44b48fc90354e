// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/plateau.h"
#include "run/setback.h"

// The residuals of so many batches must agree within this share.
enum { AGREEING = 3 };
#define AGREEMENT 0.25
// The next step is between these multiples of the way of those batches.
#define STRETCH 2.0
#define MOST_STRETCH 16.0
// The share that is taken back of a step that has overshot onto the plateau.
#define TAKEN_BACK 0.75
// A residual is not foreseen if it is so many standard errors off.
#define SURPRISE 3.0

static double squared_distance(const double *a, const double *b, int length) {
  double sum = 0;
  for (int i = 0; i < length; i++)
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

// The number of batches up to `last` that agree with it, or 0 if they are too
// few, or if noise could have given their residual. Rare events make long rows
// of equal answers too.
static int plateau_length(const ikm_coordinates *data, int last, double noise) {
  if (last + 1 < AGREEING)
    return 0;
  const double *f = ikm_residual_of(data, last);
  const double square = ikm_inner(f, f, data->length);
  double samples = 0;
  int j = last;
  for (; j >= 0 && squared_distance(f, ikm_residual_of(data, j), data->length) <
                       AGREEMENT * AGREEMENT * square;
       j--)
    samples += 1 / data->noises[j];
  // The more batches there have been, the more chances noise has had.
  const double significant = 2 * log(last + 2.0);
  return last - j >= AGREEING && samples * square > significant * noise
             ? last - j
             : 0;
}

// The batches on a plateau fit a straight T so well that they would outvote the
// first ones beyond its edge.
bool ikm_leave_plateau(ikm_regression *model, ikm_batches *batches,
                       ikm_hyperparameters *sizes) {
  const ikm_coordinates *data = &model->data;
  const int last = batches->count - 1;
  const double noise = data->units.sigma * data->units.sigma;
  const int length = plateau_length(data, last - 1, noise);
  if (length == 0 || batches->at[last].is_probe)
    return false;
  const int end = model->end;
  model->end = last;
  ikm_regression_posterior(model, sizes);
  model->end = end;
  const double *d = ikm_offset_of(data, last);
  const double *before = ikm_residual_of(data, last - 1);
  double foreseen[IKM_MOST_COORDINATES];
  ikm_residual_at(model, d, foreseen);
  const double error =
      squared_distance(foreseen, ikm_residual_of(data, last), data->length);
  if (!(error > SURPRISE * SURPRISE *
                    (ikm_variance_at(model, d) +
                     model->noise * data->noises[last]) &&
        error > AGREEMENT * ikm_inner(before, before, data->length)))
    return false;
  const double unit = data->units.unit;
  ikm_note_curvature(
      sizes, batches, sqrt(error) * unit / data->units.noise_ratio,
      sqrt(squared_distance(d, ikm_offset_of(data, last - 1), data->length)) *
          unit);
  for (int j = last - 2; j >= last - length; j--)
    ikm_batches_remove(batches, j);
  return true;
}

// The nearest earlier batch whose residual points against that of the last, or
// -1 if there is none.
static int nearest_opponent(const ikm_coordinates *data, int last,
                            double *distance) {
  const double *f = ikm_residual_of(data, last);
  const double square = ikm_inner(f, f, data->length);
  int nearest = -1;
  *distance = INFINITY;
  for (int j = 0; j < last; j++) {
    const double other = sqrt(squared_distance(
        ikm_offset_of(data, j), ikm_offset_of(data, last), data->length));
    if (ikm_inner(ikm_residual_of(data, j), f, data->length) < -square / 2 &&
        other < *distance) {
      nearest = j;
      *distance = other;
    }
  }
  return nearest;
}

bool ikm_cross_plateau(const ikm_space *space, const ikm_regression *model,
                       double *query) {
  const ikm_coordinates *data = &model->data;
  const ikm_batches *batches = data->units.batches;
  const int n = data->length;
  const int last = batches->count - 1;
  const int first = last - AGREEING + 1;
  if (plateau_length(data, last, model->noise) == 0)
    return false;
  const double *here = ikm_offset_of(data, last);
  const double *point = ikm_part_of(space, batches, IKM_POINT, last);
  double way[IKM_MOST_COORDINATES];
  for (int i = 0; i < n; i++)
    way[i] = here[i] - ikm_offset_of(data, first)[i];
  const double length = sqrt(ikm_inner(way, way, n));
  const double *f = ikm_residual_of(data, last);
  const double size = sqrt(ikm_inner(f, f, n));
  // The centre is the estimate, which may be further on already.
  const double foreseen = 2 * sqrt(ikm_inner(here, here, n));
  double distance = 0;
  const int opponent = nearest_opponent(data, last, &distance);
  if (opponent >= 0) {
    // The step from there has overshot, and is taken back. Between residuals of
    // like size, that is only needed if the model's own step is far too short.
    const double *g = ikm_residual_of(data, opponent);
    const bool is_steep = ikm_is_setback(size, sqrt(ikm_inner(g, g, n)));
    if (!(distance > (is_steep ? 1 : 3) * foreseen / TAKEN_BACK))
      return false;
    ikm_wide_shift(space, query, point, is_steep ? TAKEN_BACK : 0.5,
                   ikm_part_of(space, batches, IKM_POINT, opponent), point);
    return true;
  }
  // Under faint noise, the agreement vouches for a far longer step.
  const double change =
      sqrt(squared_distance(f, ikm_residual_of(data, first), n)) +
      2 * sqrt(model->noise * data->noises[last]);
  const double stretch = fmin(fmax(STRETCH, size / change), MOST_STRETCH);
  if (!(ikm_inner(f, way, n) > size * length / 2 &&
        stretch * length > foreseen &&
        stretch * length < data->units.longest_time * size))
    return false;
  ikm_wide_shift(space, query, point, stretch, point,
                 ikm_part_of(space, batches, IKM_POINT, first));
  return true;
}
