// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Implicit Euler steps along the flow x' = T x - x, as the regression foresees
// it. The step of time tau solves d = tau (Z c - mu d). A short one is damped
// iteration, and a long one is Newton's.

#include "noise/regression.h"

#include <string.h>

// The times that are tried.
#define SHORTEST 0x1p-5
#define LONGEST 0x1p24

void ikm_set_flow(ikm_regression *model) {
  const ikm_gram *gram = &model->gram;

  memset(model->coupling, 0, sizeof model->coupling);
  for (int k = 0; k < gram->count; k++) {
    double *dz = model->dz[k];
    for (int j = 0; j < gram->count; j++) {
      dz[j] = gram->df[k][j] + model->mu * gram->dd[k][j];
      model->zz[k][j] = gram->ff[k][j] + model->mu * (gram->df[j][k] + dz[j]);
    }
    for (int i = 0; i < gram->count; i++) {
      const double factor = model->slope * model->precision[i][k];
      for (int j = 0; j < gram->count; j++)
        model->coupling[i][j] += factor * dz[j];
    }
  }
}

double ikm_resolve(const ikm_regression *model, double time, ikm_row *c,
                   int count) {
  const int order = model->gram.count;
  const double gain = 1 / (1 / time + model->mu);
  ikm_square system;
  for (int i = 0; i < order; i++)
    for (int j = 0; j < order; j++)
      system[i][j] = (i == j) - gain * model->coupling[i][j];
  return ikm_dense_solve(system, order, c, count) * gain;
}

// The model errs by what B does to the part of d that the batches have not
// tried, d - D c, by their errors, and by the curvature at the step's end.
static ikm_euler_step step_of(const ikm_regression *model, double time) {
  const ikm_gram *gram = &model->gram;
  const int count = gram->count;
  ikm_euler_step step = {.time = time};
  memcpy(step.c, model->weights, sizeof step.c);
  step.gain = ikm_resolve(model, time, &step.c, 1);
  const double untried = ikm_form(gram->ff, step.c, count) -
                         2 * ikm_form(gram->df, step.c, count) / time +
                         ikm_form(gram->dd, step.c, count) / (time * time);
  const double gain = step.gain * step.gain;
  step.square = gain * fmax(ikm_form(model->zz, step.c, count), 0);
  step.variance = model->slope * gain * fmax(untried, 0) +
                  ikm_form(model->errors, step.c, count) +
                  model->curvature * step.square * step.square;
  return step;
}

// A step may add the variance of one batch, which the next one mends, or half
// the square of the residual that it starts from.
static ikm_euler_step longest_step(const ikm_regression *model) {
  const ikm_gram *gram = &model->gram;

  const double start =
      fmax(ikm_form(model->zz, model->weights, gram->count), 0);
  const double variance = ikm_centre_variance(model);
  const double limit =
      fmax(start / 2, variance + model->noise * gram->noises[gram->count - 1]);
  ikm_euler_step best = step_of(model, SHORTEST);
  if (!(best.gain > 0 && isfinite(best.variance)))
    return (ikm_euler_step){.time = INFINITY, .variance = start + variance};
  while (best.time < LONGEST) {
    const ikm_euler_step step = step_of(model, 4 * best.time);
    if (!(step.gain > 0 && step.variance <= limit))
      break;
    // Longer ones would end at the same point.
    if (step.square < 1.1 * best.square)
      return step;
    best = step;
  }
  return best;
}

ikm_euler_step ikm_take_step(const ikm_space *space, ikm_regression *model,
                             const double *centre, double *end) {
  const ikm_batches *batches = model->gram.batches;
  ikm_set_flow(model);
  const ikm_euler_step step = longest_step(model);
  ikm_wide_clear(space, end);
  ikm_batches_combine(space, batches, IKM_RESIDUAL, NULL, step.c, step.gain,
                      end);
  ikm_batches_combine(space, batches, IKM_POINT, centre, step.c,
                      step.gain * model->mu, end);
  ikm_wide_combine(space, end, 1, end, 1, centre);
  return step;
}
