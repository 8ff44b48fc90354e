// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/regression.h"
#include "run/setback.h"

#include <string.h>

// This share of a row's squares is added to its variance. With less, rounding
// would cost the fit more than the model admits.
#define RIDGE 1e-10

// A first residual of fewer sigma than this is mostly noise, and does not tell
// how far T stays straight.
#define LEAST_FIRST 3.0
// A residual is an outlier only if it is a setback from so many sigma.
#define LEAST_OUTLIER 10.0
// The floor on the curvature falls by so many octaves with each call.
#define FADING 0.5

// So many pairs know sigma better than the search would find it.
enum { AMPLE_PAIRS = 16 };
enum { FIRST_BATCHES = 4, MOST_PASSES = 3 };
#define LONGEST_MOVE 2.0 // of the search, in octaves

// The mean and the deviation of each logarithm's Gaussian prior, at gain 1.
static const double prior[IKM_HYPERPARAMETERS][2] = {
    [IKM_SLOPE] = {0, 1.5},
    [IKM_CURVATURE] = {-1, 3},
    [IKM_PROBE_CURVATURE] = {0, 3},
    [IKM_NOISE] = {-4, 4},
    [IKM_BIAS] = {-4, 4}};

ikm_hyperparameters ikm_prior_hyperparameters(bool has_bias) {
  ikm_hyperparameters sizes = {.has_bias = has_bias,
                               .least_curvature = -INFINITY};
  for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
    sizes.logarithms[h] = prior[h][0];
  return sizes;
}

void ikm_note_curvature(ikm_hyperparameters *sizes, const ikm_batches *batches,
                        double error, double distance) {
  const double size = error * batches->scales.noise_ratio / distance *
                      (batches->first_level / distance);
  if (isfinite(size))
    sizes->least_curvature = fmax(sizes->least_curvature, log2(size));
}

void ikm_regression_open(const ikm_run *run, ikm_regression *model,
                         const ikm_batches *batches, const double *centre) {
  ikm_coordinates_of(run, &model->data, batches, centre);
  model->first = 0;
  model->end = model->data.rows;
}

static double square(double x) { return x * x; }

static ikm_matrix factor_of(const ikm_regression *model) {
  return ikm_matrix_of((double *)model->factor, ikm_features(model),
                       ikm_features(model));
}

// The inner products of a row's offset and residual, or their weighted sums.
typedef struct {
  double dd, df, ff;
} squares;

// The size of either half of the curvature at a row.
static double curvature_at(const ikm_regression *model, int row) {
  const ikm_batches *batches = model->data.units.batches;
  const bool is_probe = row < batches->count && batches->at[row].is_probe;
  return sqrt((is_probe ? model->probe_curvature : model->curvature) / 2) *
         model->data.remoteness[row];
}

// A residual far above the first may come from a pole, and would make all of T
// look rough. Such a row counts only within its own size.
static double variance_of_row(const ikm_regression *model, int row,
                              squares own) {
  const ikm_coordinates *data = &model->data;
  const ikm_batches *batches = data->units.batches;
  const bool is_outlier =
      row < batches->count && !batches->at[row].is_probe &&
      ikm_is_setback(fmax(data->units.first, LEAST_OUTLIER * data->units.sigma),
                     batches->at[row].level / data->units.unit);
  const double bend =
      row < batches->count
          ? batches->at[row].bend * data->units.noise_ratio / data->units.unit
          : 0;
  return model->noise * data->noises[row] + square(curvature_at(model, row)) +
         RIDGE * (own.dd * model->slope + own.ff) + (is_outlier ? own.ff : 0) +
         square(2 * bend);
}

void ikm_weighted_features(const ikm_regression *model, int row,
                           double *features, ptrdiff_t stride) {
  const ikm_coordinates *data = &model->data;
  const ikm_batches *batches = data->units.batches;
  const double root = sqrt(model->weights[row]);
  const bool is_batch = row < batches->count;
  const ikm_batch *batch = &batches->at[is_batch ? row : 0];
  const double level = is_batch ? root : 0;
  features[IKM_LEVEL_FEATURE * stride] = level;
  features[IKM_CURVATURE_FEATURE * stride] = level * curvature_at(model, row);
  features[IKM_BIAS_FEATURE * stride] =
      level * model->bias * batch->calls / batch->samples;
  const double *d = ikm_offset_of(data, row);
  const double scale = root * sqrt(model->slope);
  for (int i = 0; i < data->spanned; i++)
    features[(IKM_OFFSET_FEATURES + i) * stride] = scale * d[i];
}

// What the priors and mu add to the cost, if the gain is 2^order. mu has the
// prior N (gain, gain^2). The order has a prior with heavy tails, so that a
// residual in other units soon overrules it.
static double cost_of_gain(ikm_regression *model, const double *logarithms,
                           squares left, double order) {
  const ikm_units *units = &model->data.units;
  const double n = units->dimension;
  const double gain = model->gain = exp2(order);
  const double mu = model->mu = fmax(
      gain * (1 - n * left.df * gain) / (1 + n * left.dd * gain * gain), 0);
  const double straight =
      log2(fmax(LEAST_FIRST * units->sigma / units->first, 1));
  const double shifts[IKM_HYPERPARAMETERS] = {
      [IKM_SLOPE] = order, [IKM_CURVATURE] = 2 * order - straight};
  double cost = n * mu * (2 * left.df + mu * left.dd) + square(mu / gain - 1) +
                log1p(order * order);
  for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
    cost += square((logarithms[h] - shifts[h] - prior[h][0]) / prior[h][1]);
  return cost;
}

// The best order is 0, or near that of the slope or of mu.
static double choose_gain(ikm_regression *model, const double *logarithms,
                          squares left) {
  const double starts[] = {logarithms[IKM_SLOPE], log2(-left.df / left.dd)};
  double best = 0;
  double least = cost_of_gain(model, logarithms, left, 0);
  for (int i = 0; i < 2; i++)
    for (int change = -1; change <= 1; change++) {
      const double order = round(starts[i]) + change;
      const double cost = cost_of_gain(model, logarithms, left, order);
      if (cost < least) {
        least = cost;
        best = order;
      }
    }
  return cost_of_gain(model, logarithms, left, best);
}

// Sets the weights, and writes the weighted features and residual of each row
// as a column. Returns the logarithm of the product of the variances.
static double weigh_rows(ikm_regression *model, ikm_matrix rows, squares *sum) {
  const ikm_coordinates *data = &model->data;
  double logarithm = 0;
  for (int j = model->first; j < model->end; j++) {
    const double *d = ikm_offset_of(data, j);
    const double *f = ikm_residual_of(data, j);
    const squares own = {ikm_inner(d, d, data->spanned),
                         ikm_inner(d, f, data->spanned),
                         ikm_inner(f, f, data->length)};
    const double weight = model->weights[j] =
        1 / variance_of_row(model, j, own);
    logarithm -= log(weight);
    *sum = (squares){sum->dd + weight * own.dd, sum->df + weight * own.df,
                     sum->ff + weight * own.ff};
    double *column = ikm_entry(rows, 0, j - model->first);
    ikm_weighted_features(model, j, column, 1);
    const double root = sqrt(weight);
    for (int i = 0; i < data->length; i++)
      column[ikm_features(model) + i] = root * f[i];
  }
  return logarithm;
}

// Leaves the coefficients times the factor.
static double cost_of(ikm_regression *model, const ikm_hyperparameters *sizes) {
  const ikm_coordinates *data = &model->data;
  const ikm_units *units = &data->units;
  const double *logarithms = sizes->logarithms;
  const double sigma =
      fmax(exp2(logarithms[IKM_NOISE]) * units->first, units->rounding);
  const double alpha = exp2(logarithms[IKM_SLOPE]);
  model->slope = alpha * alpha;
  model->curvature = square(exp2(logarithms[IKM_CURVATURE]) / units->first);
  model->probe_curvature =
      model->curvature * exp2(2 * fmax(logarithms[IKM_PROBE_CURVATURE], 0));
  model->noise = sigma * sigma;
  model->bias = sizes->has_bias ? exp2(logarithms[IKM_BIAS]) * units->first : 0;

  const int k = ikm_features(model);
  const int count = model->end - model->first;
  double room[IKM_MOST_ROWS * (IKM_MOST_FEATURES + IKM_FEW_UNKNOWNS)];
  const ikm_matrix rows = ikm_matrix_of(room, k + data->length, count);
  squares left = {0};
  double cost = weigh_rows(model, rows, &left);
  double
      products[IKM_MOST_FEATURES * (IKM_MOST_FEATURES + IKM_MOST_COORDINATES)];
  const ikm_matrix all = ikm_matrix_of(products, k, k + data->length);
  ikm_product(all, 0, 1, "NT", ikm_submatrix(rows, 0, k, 0, count), rows);

  // Contrasts alone say nothing about f, which then needs a prior too.
  const bool has_batches = model->first < units->batches->count;
  const ikm_matrix factor = factor_of(model);
  memcpy(factor.data, products, (size_t)k * (size_t)k * sizeof(double));
  for (int i = has_batches; i < k; i++)
    ++*ikm_entry(factor, i, i);
  if (!ikm_cholesky(factor)) {
    model->gain = model->mu = 1;
    model->coefficients[0] = NAN;
    return INFINITY;
  }
  for (int i = 0; i < k; i++)
    cost += 2 * log(*ikm_entry(factor, i, i));

  // What the features explain of the offsets and of the residuals is taken out.
  double *of_d = ikm_entry(all, 0, IKM_OFFSET_FEATURES);
  const double *of_f = ikm_entry(all, 0, k);
  ikm_divide(ikm_matrix_of(of_d, k, data->spanned + data->length), "T", factor);
  const int size = k * data->spanned;
  left.dd = fmax(left.dd - ikm_inner(of_d, of_d, size) / model->slope, 0);
  left.df -= ikm_inner(of_d, of_f, size) / alpha;
  cost += left.ff - ikm_inner(of_f, of_f, k * data->length);
  if (has_batches)
    cost += units->variance.pairs.count *
            (log(model->noise) + square(units->sigma / sigma));
  cost = units->dimension * cost + choose_gain(model, logarithms, left);
  for (int i = 0; i < k * data->length; i++)
    model->coefficients[i] =
        of_f[i] + (i < size ? model->mu / alpha * of_d[i] : 0);
  return isfinite(cost) ? cost : INFINITY;
}

double ikm_regression_posterior(ikm_regression *model,
                                const ikm_hyperparameters *sizes) {
  const double cost = cost_of(model, sizes);
  ikm_divide(ikm_matrix_of(model->coefficients, ikm_features(model),
                           model->data.length),
             "N", factor_of(model));
  return cost;
}

// Moves the logarithms along `direction` while that gains. The steps begin at
// `least`, double after a gain, and fall to a quarter after a loss.
static bool descend(ikm_regression *model, ikm_hyperparameters *sizes,
                    const double *direction, double least, double *cost) {
  const double first_cost = *cost;
  double change = least;
  for (int gains = 0; fabs(change) >= fabs(least);) {
    ikm_hyperparameters trial = *sizes;
    for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
      trial.logarithms[h] += change * direction[h];
    trial.logarithms[IKM_CURVATURE] =
        fmax(trial.logarithms[IKM_CURVATURE], trial.least_curvature);
    const double other = cost_of(model, &trial);
    if (other < *cost - 1e-3) {
      *cost = other;
      *sizes = trial;
      change *= ++gains > 1 && fabs(change) < LONGEST_MOVE ? 2 : 1;
    } else {
      change /= 4;
    }
  }
  return *cost < first_cost;
}

// A coordinate search. If it could raise sigma at once, it might mistake a
// steep curve for noise. So sigma comes last, and starts from what the pairs
// say.
static double search(ikm_regression *model, ikm_hyperparameters *sizes) {
  static const double with_gain[IKM_HYPERPARAMETERS] = {
      [IKM_SLOPE] = 1, [IKM_CURVATURE] = 2};
  const ikm_units *units = &model->data.units;
  const double pairs = units->variance.pairs.count;
  if (pairs > 0)
    sizes->logarithms[IKM_NOISE] = log2(units->sigma / units->first);
  bool has_probes = false;
  for (int j = 0; j < units->batches->count; j++)
    has_probes |= units->batches->at[j].is_probe;
  const bool known[IKM_HYPERPARAMETERS] = {[IKM_PROBE_CURVATURE] = !has_probes,
                                           [IKM_NOISE] = pairs >= AMPLE_PAIRS,
                                           [IKM_BIAS] = !sizes->has_bias};
  sizes->logarithms[IKM_CURVATURE] =
      fmax(sizes->logarithms[IKM_CURVATURE], sizes->least_curvature);
  sizes->least_curvature -=
      FADING * units->batches->at[units->batches->count - 1].calls;
  double cost = cost_of(model, sizes);
  // Later on, so long a move could reach a fit of far places only.
  if (units->batches->count <= FIRST_BATCHES &&
      !descend(model, sizes, with_gain, -4, &cost))
    descend(model, sizes, with_gain, 4, &cost);
  for (int pass = 0; pass < MOST_PASSES; pass++) {
    const double before = cost;
    for (int h = 0; h < IKM_HYPERPARAMETERS; h++) {
      double axis[IKM_HYPERPARAMETERS] = {0};
      axis[h] = 1;
      if (!known[h] && !descend(model, sizes, axis, 0.5, &cost))
        descend(model, sizes, axis, -0.5, &cost);
    }
    if (cost > before - units->dimension)
      break;
  }
  return cost;
}

// A bias that the fit has not found passes for curvature, and no short move
// leads from the one to the other. So a second search starts at a large bias.
double ikm_regression_fit(ikm_regression *model, ikm_hyperparameters *sizes) {
  const double cost = search(model, sizes);
  if (sizes->has_bias) {
    const ikm_batch *first = model->data.units.batches->at;
    ikm_hyperparameters other = ikm_prior_hyperparameters(true);
    other.logarithms[IKM_BIAS] = log2(first->samples / first->calls);
    other.least_curvature = sizes->least_curvature;
    if (search(model, &other) < cost)
      *sizes = other;
  }
  return ikm_regression_posterior(model, sizes);
}

void ikm_residual_at(const ikm_regression *model, const double *d,
                     double *residual) {
  for (int i = 0; i < model->data.length; i++) {
    const double *c = model->coefficients + (ptrdiff_t)i * ikm_features(model);
    residual[i] = c[IKM_LEVEL_FEATURE];
    if (d)
      residual[i] += sqrt(model->slope) * ikm_inner(c + IKM_OFFSET_FEATURES, d,
                                                    model->data.spanned) -
                     model->mu * d[i];
  }
}

// The features of the offset d, divided by the transposed factor.
static ikm_matrix whitened_features(const ikm_regression *model,
                                    const double *d, double *features) {
  const ikm_matrix column = ikm_matrix_of(features, ikm_features(model), 1);
  memset(features, 0, (size_t)column.rows * sizeof(double));
  features[IKM_LEVEL_FEATURE] = 1;
  for (int i = 0; d && i < model->data.spanned; i++)
    features[IKM_OFFSET_FEATURES + i] = sqrt(model->slope) * d[i];
  ikm_divide(column, "T", factor_of(model));
  return column;
}

// Besides its coefficients, the model errs by what B does to the part of d that
// no batch has tried, and by the curvature at d.
double ikm_variance_at(const ikm_regression *model, const double *d) {
  const ikm_coordinates *data = &model->data;
  double features[IKM_MOST_FEATURES];
  whitened_features(model, d, features);
  const double variance = ikm_inner(features, features, ikm_features(model));
  if (!d)
    return variance;
  const double *untried = d + data->spanned;
  return variance +
         model->slope *
             ikm_inner(untried, untried, data->length - data->spanned) +
         model->curvature * square(ikm_inner(d, d, data->length));
}

void ikm_row_weights(const ikm_regression *model, const double *d, double *c) {
  double solved[IKM_MOST_FEATURES];
  ikm_divide(whitened_features(model, d, solved), "N", factor_of(model));
  for (int j = model->first; j < model->end; j++) {
    double features[IKM_MOST_FEATURES];
    ikm_weighted_features(model, j, features, 1);
    c[j] = sqrt(model->weights[j]) *
           ikm_inner(features, solved, ikm_features(model));
  }
}

double ikm_noise_freedom(const ikm_regression *model) {
  const int k = ikm_features(model);
  double room[IKM_MOST_ROWS * IKM_MOST_FEATURES];
  const ikm_matrix features = ikm_matrix_of(room, k, model->end);
  for (int j = 0; j < model->end; j++)
    ikm_weighted_features(model, j, ikm_entry(features, 0, j), 1);
  ikm_divide(features, "T", factor_of(model));
  double freedom = 0;
  for (int j = 0; j < model->end; j++) {
    const double *column = ikm_entry(features, 0, j);
    freedom += ikm_noise_share(model, j) * (1 - ikm_inner(column, column, k));
  }
  return freedom;
}
