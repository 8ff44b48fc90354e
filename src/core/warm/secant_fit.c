// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/secant_fit.h"
#include "linalg/lapack.h"
#include "linalg/ldl.h"

#include <math.h>
#include <string.h>

// Inner products of unit vectors are only this accurate.
#define REGULARISATION 1e-14

// The weight of a prediction's error, against that of the one after it.
#define FORGETTING 0.9

// No prediction counts as better than this squared relative error.
#define LEAST_ERROR 1e-12

// A damping within this factor of 1 is taken as 1. The estimate is too rough to
// improve on that: it cost 3% more calls in bench_sequences.
#define NEARLY_PLAIN 4.0

// From a slope that never changes to one that is soon forgotten. Other tables
// of this range differ by a few percent in bench_sequences.
static const struct {
  double smooth, rough;
} drifts[IKM_DRIFTS] = {{0, 0},       {0.02, 0},   {0.05, 1e-8},
                        {0.01, 1e-5}, {0.1, 1e-3}, {0.1, 0.1}};

// The arrays in fit->tables. The matrices have `capacity` rows.
typedef struct {
  double *ss, *sy, *yy, *factors;
  double *ages, *roundings;
  double *gamma, *work; // with a column for each drift
} tables;

enum { MATRICES = 3 + IKM_DRIFTS, LISTS = 2 + 2 * IKM_DRIFTS };

static tables tables_of(const ikm_secant_fit *fit) {
  const size_t rows = (size_t)fit->capacity;
  double *matrices = fit->tables.data;
  double *lists = matrices + MATRICES * rows * rows;
  return (tables){matrices,
                  matrices + rows * rows,
                  matrices + 2 * rows * rows,
                  matrices + 3 * rows * rows,
                  lists,
                  lists + rows,
                  lists + 2 * rows,
                  lists + (2 + IKM_DRIFTS) * rows};
}

static size_t at(const ikm_secant_fit *fit, int row, int column) {
  return (size_t)row + (size_t)column * (size_t)fit->capacity;
}

static ikm_ldl factor_of(const ikm_secant_fit *fit, int drift, int order) {
  return (ikm_ldl){tables_of(fit).factors + at(fit, 0, drift * fit->capacity),
                   fit->capacity, order};
}

void ikm_fit_reserve(ikm_space *space, ikm_secant_fit *fit, int capacity) {
  const size_t rows = (size_t)capacity;
  fit->capacity = capacity;
  ikm_reserve_wide(space, &fit->steps, rows);
  ikm_reserve_wide(space, &fit->changes, rows);
  ikm_reserve_table(space, &fit->tables, (MATRICES * rows + LISTS) * rows);
}

ikm_wide *ikm_fit_next_step(const ikm_space *space, const ikm_secant_fit *fit) {
  return ikm_column(space, fit->steps, (size_t)fit->count);
}

ikm_wide *ikm_fit_next_change(const ikm_space *space,
                              const ikm_secant_fit *fit) {
  return ikm_column(space, fit->changes, (size_t)fit->count);
}

static void normalise(const ikm_space *space, const ikm_secant_fit *fit,
                      int j) {
  ikm_wide *change = ikm_column(space, fit->changes, (size_t)j);
  const double norm = ikm_wide_norm(space, change);
  ikm_wide_scale(space, change, 1 / norm);
  ikm_wide_scale(space, ikm_column(space, fit->steps, (size_t)j), 1 / norm);
}

void ikm_fit_append(const ikm_space *space, ikm_secant_fit *fit, double age,
                    double rounding) {
  const int j = fit->count++;
  tables_of(fit).ages[j] = age;
  tables_of(fit).roundings[j] = rounding;
  normalise(space, fit, j);
}

void ikm_fit_scale(const ikm_space *space, ikm_secant_fit *fit,
                   const ikm_wide *factors) {
  for (int j = 0; j < fit->count; j++) {
    ikm_wide *step = ikm_column(space, fit->steps, (size_t)j);
    ikm_wide *change = ikm_column(space, fit->changes, (size_t)j);
    for (size_t i = 0; i < space->length; i++) {
      step[i] *= factors[i];
      change[i] *= factors[i];
    }
    normalise(space, fit, j);
  }
}

ikm_secant_products ikm_fit_products(const ikm_secant_fit *fit, int i, int j) {
  const tables table = tables_of(fit);
  const size_t place = at(fit, i, j);
  return (ikm_secant_products){table.ss[place], table.sy[place],
                               table.yy[place]};
}

static double correlation(int drift, double a, double b) {
  const double gap = drifts[drift].smooth * (a - b);
  return 1 / (1 + gap * gap) + drifts[drift].rough * (a < b ? a : b);
}

static double covariance(const ikm_secant_fit *fit, const tables *table,
                         int drift, int i, int j) {
  return table->yy[at(fit, i, j)] *
         correlation(drift, table->ages[i], table->ages[j]);
}

static double regularisation(const tables *table, int j) {
  return REGULARISATION + table->roundings[j] * table->roundings[j];
}

// Sets products[drift] to gamma' matrix gamma, for the gamma of each drift.
static void quadratics(const ikm_secant_fit *fit, const double *matrix,
                       ikm_blas_int order, double products[IKM_DRIFTS]) {
  const tables table = tables_of(fit);
  const ikm_blas_int stride = fit->capacity;
  const ikm_blas_int step = 1;
  dgemm_("N", "N", &order, &(ikm_blas_int){IKM_DRIFTS}, &order, &(double){1},
         matrix, &stride, table.gamma, &stride, &(double){0}, table.work,
         &stride, 1, 1);
  for (int drift = 0; drift < IKM_DRIFTS; drift++)
    products[drift] = ddot_(&order, table.gamma + at(fit, 0, drift), &step,
                            table.work + at(fit, 0, drift), &step);
}

// Predicts secant j from the older ones, and then adds it to the factors.
static void score_and_enter(ikm_secant_fit *fit, int j) {
  const tables table = tables_of(fit);
  const double least = regularisation(&table, j);
  for (int drift = 0; drift < IKM_DRIFTS; drift++) {
    ikm_ldl factor = factor_of(fit, drift, j);
    double *gamma = table.gamma + at(fit, 0, drift);
    for (int i = 0; i < j; i++)
      gamma[i] = table.work[i] = covariance(fit, &table, drift, i, j);
    ikm_ldl_solve(&factor, gamma);
    gamma[j] = -1;
    ikm_ldl_append(&factor, table.work,
                   covariance(fit, &table, drift, j, j) + least, least);
  }
  double ss[IKM_DRIFTS];
  double sy[IKM_DRIFTS];
  double yy[IKM_DRIFTS];
  quadratics(fit, table.ss, j + 1, ss);
  quadratics(fit, table.sy, j + 1, sy);
  quadratics(fit, table.yy, j + 1, yy);
  for (int drift = 0; drift < IKM_DRIFTS; drift++) {
    ikm_secant_products *latest = fit->misses[drift];
    memmove(latest + 1, latest, (IKM_SCORED_SECANTS - 1) * sizeof *latest);
    *latest = (ikm_secant_products){ss[drift], sy[drift], yy[drift]};
  }
  fit->scored += fit->scored < IKM_SCORED_SECANTS;
}

// Sets the columns of `products` from `first` on to a' b.
static void multiply(const ikm_space *space, const ikm_secant_fit *fit,
                     ikm_vector a, ikm_vector b, int first, double *products) {
  const ikm_blas_int length = (ikm_blas_int)space->length;
  const ikm_blas_int rows = fit->count;
  const ikm_blas_int columns = fit->count - first;
  const ikm_blas_int stride = fit->capacity;
  dgemm_("T", "N", &rows, &columns, &length, &(double){1}, a.data, &length,
         ikm_column(space, b, (size_t)first), &length, &(double){0},
         products + at(fit, 0, first), &stride, 1, 1);
}

static void drop_older_half(const ikm_space *space, ikm_secant_fit *fit) {
  const tables table = tables_of(fit);
  const size_t dropped = (size_t)fit->count / 2;
  fit->count -= (int)dropped;
  const size_t bytes = (size_t)fit->count * sizeof(double);
  memmove(fit->steps.data, ikm_column(space, fit->steps, dropped),
          bytes * space->length);
  memmove(fit->changes.data, ikm_column(space, fit->changes, dropped),
          bytes * space->length);
  memmove(table.ages, table.ages + dropped, bytes);
  memmove(table.roundings, table.roundings + dropped, bytes);
}

void ikm_fit_rebuild(const ikm_space *space, ikm_secant_fit *fit) {
  const tables table = tables_of(fit);
  multiply(space, fit, fit->steps, fit->steps, 0, table.ss);
  multiply(space, fit, fit->steps, fit->changes, 0, table.sy);
  multiply(space, fit, fit->changes, fit->changes, 0, table.yy);
  const int unscored =
      fit->count > IKM_SCORED_SECANTS ? fit->count - IKM_SCORED_SECANTS : 0;
  for (int drift = 0; drift < IKM_DRIFTS; drift++) {
    ikm_ldl factor = factor_of(fit, drift, 0);
    for (int j = 0; j < unscored; j++) {
      double *column = ikm_ldl_column(&factor, j);
      for (int i = j; i < unscored; i++)
        column[i] = covariance(fit, &table, drift, i, j);
      table.work[j] = regularisation(&table, j);
      column[j] += table.work[j];
    }
    ikm_ldl_factor(&factor, unscored, table.work);
  }
  fit->scored = 0;
  for (int j = unscored; j < fit->count; j++)
    score_and_enter(fit, j);
}

void ikm_fit_update(const ikm_space *space, ikm_secant_fit *fit) {
  if (fit->count == fit->capacity) {
    drop_older_half(space, fit);
    ikm_fit_rebuild(space, fit);
    return;
  }
  const tables table = tables_of(fit);
  const int j = fit->count - 1;
  const ikm_wide *step = ikm_column(space, fit->steps, (size_t)j);
  const ikm_wide *change = ikm_column(space, fit->changes, (size_t)j);
  const size_t column = at(fit, 0, j);
  ikm_multi_dot(space, fit->steps.data, j + 1, step, table.ss + column);
  ikm_multi_dot(space, fit->steps.data, j + 1, change, table.sy + column);
  ikm_multi_dot(space, fit->changes.data, j + 1, change, table.yy + column);
  ikm_multi_dot(space, fit->changes.data, j + 1, step, table.work);
  for (int i = 0; i < j; i++) {
    table.ss[at(fit, j, i)] = table.ss[at(fit, i, j)];
    table.yy[at(fit, j, i)] = table.yy[at(fit, i, j)];
    table.sy[at(fit, j, i)] = table.work[i];
  }
  score_and_enter(fit, j);
}

// The norm of the step of one of the newest secants, whose change has norm 1.
static double ratio(const ikm_secant_fit *fit, int newest) {
  const int j = fit->count - 1 - newest;
  return sqrt(ikm_fit_products(fit, j, j).ss);
}

double ikm_fit_amplification(const ikm_secant_fit *fit) {
  double largest = 0;
  for (int k = 0; k < fit->count; k++)
    largest = fmax(largest, ratio(fit, k));
  return largest;
}

// The ratio of what the predictions have left of s and of y, by least squares
// in the relative error. It is at least the ratio of the steepest secant, and
// above 1 only as far as that is.
static double damping_of(const ikm_secant_fit *fit, int drift) {
  double least = INFINITY;
  for (int k = 0; k < fit->count; k++)
    least = fmin(least, ratio(fit, k));
  double sy = 0;
  double yy = 0;
  for (int k = 0; k < fit->scored; k++) {
    const ikm_secant_products miss = fit->misses[drift][k];
    if (miss.ss > 0 && miss.yy > 0) {
      sy += miss.sy / miss.ss;
      yy += miss.yy / miss.ss;
    }
  }
  const double best = fmin(fmax(sy / yy, least), fmax(least, 1));
  return fmax(best, 1 / best) < NEARLY_PLAIN ? 1 : best;
}

// The squared relative error with which one of the newest steps was predicted.
static double error_of(const ikm_secant_fit *fit, int drift, double damping,
                       int newest) {
  const ikm_secant_products miss = fit->misses[drift][newest];
  const double step = ratio(fit, newest);
  return fmax((miss.ss - damping * (2 * miss.sy - damping * miss.yy)) /
                  (step * step),
              LEAST_ERROR);
}

double ikm_fit_last_error(const ikm_secant_fit *fit) {
  return sqrt(error_of(fit, fit->drift, fit->damping, 0));
}

// Takes the drift that has predicted the most digits of the latest steps.
static void choose_drift(ikm_secant_fit *fit) {
  double least_loss = INFINITY;
  for (int drift = 0; drift < IKM_DRIFTS; drift++) {
    const double damping = damping_of(fit, drift);
    double loss = 0;
    for (int k = fit->scored - 1; k >= 0; k--)
      loss = FORGETTING * loss + log(error_of(fit, drift, damping, k));
    if (loss < least_loss) {
      least_loss = loss;
      fit->drift = drift;
      fit->damping = damping;
    }
  }
}

// Finds the coefficients gamma for g, and takes Y gamma from g.
static void explain(const ikm_space *space, const ikm_secant_fit *fit,
                    double age, ikm_wide *g, double *gamma) {
  const ikm_ldl factor = factor_of(fit, fit->drift, fit->count);
  ikm_multi_dot(space, fit->changes.data, fit->count, g, gamma);
  for (int j = 0; j < fit->count; j++)
    gamma[j] *= correlation(fit->drift, tables_of(fit).ages[j], age);
  ikm_ldl_solve(&factor, gamma);
  ikm_add_combination(space, g, -1, fit->changes.data, fit->count, gamma);
}

void ikm_fit_predict(const ikm_space *space, ikm_secant_fit *fit, double age,
                     ikm_wide *g) {
  const tables table = tables_of(fit);
  choose_drift(fit);
  explain(space, fit, age, g, table.gamma);
  // Without a drift only rounding limits the fit, and a second pass mends that.
  if (fit->drift == 0) {
    explain(space, fit, age, g, table.work);
    for (int j = 0; j < fit->count; j++)
      table.gamma[j] += table.work[j];
  }
  ikm_wide_scale(space, g, fit->damping);
  ikm_add_combination(space, g, 1, fit->steps.data, fit->count, table.gamma);
}
