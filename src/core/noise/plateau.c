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
// The plateaus on the two sides of a root can differ this much in height.
#define LEAST_OPPOSITION 0.05
// A batch is far if its distance is so many times that between the two sides.
#define FAR_WIDTHS 8.0
// A residual is not foreseen if it is so many standard errors off.
#define SURPRISE 3.0

static double squared_distance(const double *a, const double *b, int length) {
  double sum = 0;
  for (int i = 0; i < length; i++)
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

static double distance_between(const ikm_coordinates *data, int a, int b) {
  return sqrt(squared_distance(ikm_offset_of(data, a), ikm_offset_of(data, b),
                               data->length));
}

static double change_between(const ikm_coordinates *data, int a, int b) {
  return sqrt(squared_distance(ikm_residual_of(data, a),
                               ikm_residual_of(data, b), data->length));
}

static double size_of(const ikm_coordinates *data, int row) {
  const double *f = ikm_residual_of(data, row);
  return sqrt(ikm_inner(f, f, data->length));
}

static bool agree(const ikm_coordinates *data, int row, int with) {
  return change_between(data, row, with) < AGREEMENT * size_of(data, with);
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
  for (; j >= 0 && agree(data, j, last); j--)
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
  ikm_note_curvature(sizes, batches,
                     sqrt(error) * unit / data->units.noise_ratio,
                     distance_between(data, last, last - 1) * unit);
  for (int j = last - 2; j >= last - length; j--)
    ikm_batches_remove(batches, j);
  return true;
}

// The nearest earlier batch whose residual points against that of the last, or
// -1 if there is none.
static int nearest_opposite(const ikm_coordinates *data, int last) {
  const double *f = ikm_residual_of(data, last);
  const double square = ikm_inner(f, f, data->length);
  int nearest = -1;
  for (int j = 0; j < last; j++)
    if (ikm_inner(ikm_residual_of(data, j), f, data->length) <
            -LEAST_OPPOSITION * square &&
        (nearest < 0 || distance_between(data, j, last) <
                            distance_between(data, nearest, last)))
      nearest = j;
  return nearest;
}

// The most that noise and bias may add to the residual of a row. One or two
// repeats, or many equal counts, can make sigma look far too small.
static double blur_of(const ikm_regression *model, int row) {
  const ikm_units *units = &model->data.units;
  const ikm_batch *batch = &units->batches->at[row];
  const double sigma =
      ikm_has_shown_noise(units->batches)
          ? fmax(units->sigma * (1 + 1 / fmax(units->variance.pairs.count, 1)),
                 units->batches->least_pair * units->noise_ratio / units->unit)
          : 0;
  return SURPRISE * hypot(sigma * sqrt(model->data.noises[row]),
                          model->bias * batch->calls / batch->samples);
}

// The latest batch before `last` that agrees with `row`, although at this slope
// it would clearly differ. Returns -1 if there is none.
static int level_with(const ikm_regression *model, int row, int last,
                      double slope) {
  const ikm_coordinates *data = &model->data;
  for (int j = last - 1; j >= 0; j--)
    if (agree(data, j, row) &&
        slope * distance_between(data, j, row) >
            fmax(size_of(data, row) / 2,
                 hypot(blur_of(model, j), blur_of(model, row))))
      return j;
  return -1;
}

bool ikm_bisect_plateaus(const ikm_space *space, const ikm_regression *model,
                         ikm_batches *batches, double *query) {
  const ikm_coordinates *data = &model->data;
  const int last = batches->count - 1;
  const int opposite = nearest_opposite(data, last);
  const double *f = ikm_residual_of(data, last);
  if (opposite < 0 || batches->at[last].is_probe ||
      ikm_inner(f, ikm_offset_of(data, opposite), data->length) <=
          ikm_inner(f, ikm_offset_of(data, last), data->length))
    return false;
  const double width = distance_between(data, last, opposite);
  const double slope = change_between(data, last, opposite) / width;
  const int level = level_with(model, last, last, slope);
  if (!(slope * width >
        hypot(blur_of(model, last), blur_of(model, opposite))) ||
      (level < 0 && level_with(model, opposite, last, slope) < 0))
    return false;
  double share = 0.5;
  // A step that has changed nothing suggests that the root is much nearer to
  // the other end, so such steps shrink the interval ever faster.
  if (level == last - 1)
    share =
        fmin(ikm_is_setback(size_of(data, last), size_of(data, opposite)) ? 0.25
                                                                          : 0.5,
             pow(width / distance_between(data, level, opposite), 2));
  const double *point = ikm_last_part(space, batches, IKM_POINT);
  ikm_wide_shift(space, query, point, 1 - share,
                 ikm_part_of(space, batches, IKM_POINT, opposite), point);
  // The far parts of the plateau would make the slope at the root look small.
  for (int j = last - 1; j >= 0; j--)
    if (agree(data, j, last) &&
        distance_between(data, j, last) > FAR_WIDTHS * width)
      ikm_batches_remove(batches, j);
  return true;
}

bool ikm_cross_plateau(const ikm_space *space, const ikm_regression *model,
                       double *query) {
  const ikm_coordinates *data = &model->data;
  const ikm_batches *batches = data->units.batches;
  const int n = data->length;
  const int last = batches->count - 1;
  const int first = last - AGREEING + 1;
  if (plateau_length(data, last, model->noise) == 0 ||
      nearest_opposite(data, last) >= 0)
    return false;
  const double *here = ikm_offset_of(data, last);
  const double *point = ikm_part_of(space, batches, IKM_POINT, last);
  double way[IKM_MOST_COORDINATES];
  for (int i = 0; i < n; i++)
    way[i] = here[i] - ikm_offset_of(data, first)[i];
  const double length = sqrt(ikm_inner(way, way, n));
  const double *f = ikm_residual_of(data, last);
  const double size = size_of(data, last);
  // The centre is the estimate, which may be further on already.
  const double foreseen = 2 * sqrt(ikm_inner(here, here, n));
  // Under faint noise, the agreement vouches for a far longer step.
  const double change = change_between(data, last, first) +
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
