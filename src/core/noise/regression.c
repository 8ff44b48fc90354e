// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/regression.h"
#include "linalg/weights.h"

// As a share of a batch's variance. With less, the inverse would lose more to
// rounding than the model owns up to.
#define RIDGE 1e-10

// So many pairs know sigma better than the search would find it.
enum { AMPLE_PAIRS = 16 };

// The mean and the deviation of each logarithm's Gaussian prior.
static const double prior[IKM_HYPERPARAMETERS][2] = {[IKM_SLOPE] = {0, 1.5},
                                                     [IKM_CURVATURE] = {-1, 3},
                                                     [IKM_NOISE] = {-4, 4},
                                                     [IKM_BIAS] = {-4, 4}};

ikm_hyperparameters ikm_prior_hyperparameters(bool has_bias) {
  ikm_hyperparameters sizes = {.has_bias = has_bias};
  for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
    sizes.logarithms[h] = prior[h][0];
  return sizes;
}

// Half of the curvature is one quadratic form, and half is each batch's own.
static void set_errors(ikm_regression *model, double bias) {
  const ikm_gram *gram = &model->gram;
  ikm_row biases;
  for (int i = 0; i < gram->count; i++) {
    const ikm_batch *batch = &gram->batches->at[i];
    const double square = gram->dd[i][i];
    biases[i] = bias * batch->calls / batch->samples;
    for (int j = 0; j <= i; j++)
      model->errors[j][i] = model->errors[i][j] =
          model->curvature / 2 * gram->dd[i][j] * gram->dd[i][j] +
          biases[i] * biases[j];
    model->errors[i][i] +=
        model->curvature / 2 * square * square +
        model->noise * gram->noises[i] +
        RIDGE * (gram->dd[i][i] * (1 + model->slope) + gram->ff[i][i]);
  }
}

// Returns the terms of the cost that do not depend on the residuals.
static double set_precision(ikm_regression *model) {
  const int count = model->gram.count;
  for (int i = 0; i < count; i++)
    for (int j = 0; j <= i; j++)
      model->precision[i][j] =
          model->slope * model->gram.dd[i][j] + model->errors[i][j];
  const double determinant = ikm_invert(model->precision, count);
  const double total =
      ikm_least_weights(model->precision, count, model->weights);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      model->precision[i][j] -= total * model->weights[i] * model->weights[j];
  return determinant + log(total);
}

static double trace_with(const ikm_regression *model, const ikm_row *a) {
  double sum = 0;
  for (int i = 0; i < model->gram.count; i++)
    sum += ikm_row_dot(model->precision[i], a[i], model->gram.count);
  return sum;
}

double ikm_regression_posterior(ikm_regression *model,
                                const ikm_hyperparameters *sizes) {
  const ikm_gram *gram = &model->gram;
  const double *logarithms = sizes->logarithms;
  const double sigma =
      fmax(exp2(logarithms[IKM_NOISE]) * gram->first, gram->rounding);
  model->slope = exp2(2 * logarithms[IKM_SLOPE]);
  model->curvature = pow(exp2(logarithms[IKM_CURVATURE]) / gram->first, 2);
  model->noise = sigma * sigma;
  set_errors(model,
             sizes->has_bias ? exp2(logarithms[IKM_BIAS]) * gram->first : 0);
  double cost = set_precision(model);

  // mu has the prior N (1, 1), which plain iteration would suit.
  const double n = gram->dimension;
  const double dd = trace_with(model, gram->dd);
  const double df = trace_with(model, gram->df);
  const double mu = model->mu = fmax((1 - n * df) / (1 + n * dd), 0);
  cost += trace_with(model, gram->ff) + 2 * mu * df + mu * mu * dd;
  cost += gram->variance.pairs.count *
          (log(model->noise) + pow(gram->sigma / sigma, 2));
  cost = n * cost + (mu - 1) * (mu - 1);
  for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
    cost += pow((logarithms[h] - prior[h][0]) / prior[h][1], 2);
  return isfinite(cost) ? cost : INFINITY;
}

// Moves one logarithm in steps of `change` while that gains.
static bool descend(ikm_regression *model, ikm_hyperparameters *sizes, int h,
                    double change, double *cost) {
  for (bool moved = false;; moved = true) {
    ikm_hyperparameters trial = *sizes;
    trial.logarithms[h] += change;
    const double other = ikm_regression_posterior(model, &trial);
    if (!(other < *cost - 1e-3))
      return moved;
    *cost = other;
    *sizes = trial;
  }
}

// A coordinate search. Free to raise sigma at once, it could mistake a steep
// curve for noise. So sigma comes last, and starts from what the pairs say.
void ikm_regression_fit(ikm_regression *model, ikm_hyperparameters *sizes) {
  const ikm_gram *gram = &model->gram;
  const double pairs = gram->variance.pairs.count;
  if (pairs > 0)
    sizes->logarithms[IKM_NOISE] = log2(gram->sigma / gram->first);
  const bool known[IKM_HYPERPARAMETERS] = {
      [IKM_NOISE] = pairs >= AMPLE_PAIRS, [IKM_BIAS] = !sizes->has_bias};
  double cost = ikm_regression_posterior(model, sizes);
  for (int power = known[IKM_NOISE] ? -1 : 1; power >= -1; power--)
    for (int h = 0; h < IKM_HYPERPARAMETERS; h++)
      if (!known[h] && !descend(model, sizes, h, ldexp(1, power), &cost))
        descend(model, sizes, h, -ldexp(1, power), &cost);
  ikm_regression_posterior(model, sizes);
}

double ikm_centre_variance(const ikm_regression *model) {
  const int count = model->gram.count;
  return model->slope * ikm_form(model->gram.dd, model->weights, count) +
         ikm_form(model->errors, model->weights, count);
}

double ikm_noise_freedom(const ikm_regression *model) {
  double freedom = 0;
  for (int j = 0; j < model->gram.count; j++)
    freedom += model->noise * model->gram.noises[j] * model->precision[j][j];
  return freedom;
}
