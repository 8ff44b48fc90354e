// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/bfgs.h"
#include "vector/entries.h"

#include <math.h>

// Without a limit, one nearly flat secant sends x beyond all recovery.
#define RADIUS_GROWTH 4.0

enum { SECANTS_COMPARED = 8 }; // in the running mean

// Compares column j with the secant before it.
static void compare(ikm_bfgs *bfgs, const ikm_model *model, int j) {
  const int i = j - model->width;
  if (i < 0)
    return;
  const ikm_products p = ikm_model_products(model, i, j);
  // For a symmetric derivative this bounds both products, which are equal.
  const double bound = sqrt(ikm_model_products(model, i, i).sy *
                            ikm_model_products(model, j, j).sy);
  if (bound > 0)
    bfgs->asymmetry += (fmin(fabs(p.sy - p.ys) / bound, 1) - bfgs->asymmetry) /
                       SECANTS_COMPARED;
}

void ikm_bfgs_compare_secants(ikm_bfgs *bfgs, const ikm_model *model) {
  while (bfgs->uncompared > 0 && model->entered == model->count)
    compare(bfgs, model, model->count - 1 - --bfgs->uncompared * model->width);
}

void ikm_bfgs_begin(ikm_bfgs *bfgs, const ikm_model *model, double full_step) {
  bfgs->scale = full_step;
  bfgs->radius = RADIUS_GROWTH * sqrt(model->staged.ss) * model->unit;
}

// 1 / <s, y>, or 0 for a secant whose curvature is lost in rounding.
static double inverse_curvature(const ikm_model *model, int j) {
  const ikm_products own = ikm_model_products(model, j, j);
  return own.sy > ikm_model_columns(model)[j].rounding * sqrt(own.ss)
             ? 1 / own.sy
             : 0;
}

// The two-loop recursion, on the table of inner products. The step is
// -(scale (g - Y alpha) + S gamma).
static void two_loops(const ikm_model *model, double scale, double *alpha,
                      double *gamma) {
  const ikm_model_column *columns = ikm_model_columns(model);
  const int count = model->count;
  for (int j = 0; j < count; j++) {
    alpha[j] = columns[j].sg;
    gamma[j] = columns[j].yg;
  }
  for (int j = count - 1; j >= 0; j--) {
    const ikm_products *row = ikm_model_row(model, j);
    alpha[j] *= inverse_curvature(model, j);
    for (int i = 0; i < j; i++) {
      alpha[i] -= alpha[j] * row[columns[i].slot].sy;
      gamma[i] -= alpha[j] * row[columns[i].slot].yy;
    }
  }
  for (int j = 0; j < count; j++) {
    const ikm_products *row = ikm_model_row(model, j);
    double product = scale * (gamma[j] - alpha[j] * row[columns[j].slot].yy);
    for (int i = 0; i < j; i++)
      product += gamma[i] * row[columns[i].slot].sy -
                 scale * alpha[i] * row[columns[i].slot].yy;
    gamma[j] = alpha[j] - product * inverse_curvature(model, j);
  }
}

bool ikm_bfgs_step(const ikm_run *run, ikm_bfgs *bfgs, ikm_model *model,
                   void *next) {
  const ikm_sample base = ikm_model_base(model);
  double *alpha = ikm_model_scratch(model);
  two_loops(model, bfgs->scale, alpha, ikm_model_gamma(model));
  if (!ikm_model_step(run, model, bfgs->scale, alpha, next))
    return false;
  const double length = ikm_space_distance(&run->space, next, base.point);
  const double radius = fmax(bfgs->radius, run->full_step * base.residual);
  bfgs->shortened = length > radius;
  if (bfgs->shortened)
    ikm_blend(&run->space, next, base.point, next, radius / length);
  // A sparse answer stays sparse, where the secants would leave remnants.
  ikm_keep_zeros(&run->space, next, base.answer,
                 ikm_model_staged(model).answer);
  return true;
}

bool ikm_bfgs_judge(const ikm_run *run, ikm_bfgs *bfgs,
                    const ikm_model *model) {
  const ikm_sample base = ikm_model_base(model);
  const ikm_secant *secant = &model->staged;
  const double length = sqrt(secant->ss) * base.residual;
  // Where the objective is least along the step, as a share of it.
  const double descent =
      run->space.kernels->slope(run->space.length, base.point, base.answer,
                                ikm_model_staged(model).point, base.residual) /
      -base.residual;
  const double least = secant->sy > 0 ? descent / secant->sy : INFINITY;
  // The usual scale, <s, y> / <y, y>, stays near 1 beside one stiff direction.
  if (!bfgs->shortened)
    bfgs->scale = fmax(bfgs->scale * sqrt(fmin(fmax(least, 0.25), 4)),
                       run->full_step / 2);
  // A step no longer than a plain one cannot be made safer.
  const bool fell = least >= 0.5 || sqrt(secant->ss) <= 1.005 * run->full_step;
  bfgs->radius = length * (fell ? RADIUS_GROWTH : fmax(least, 0.1));
  return fell;
}
