// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Anderson's extrapolation, on blocks: with g_j the mean residual of m_j calls,
// the weights c that sum to 1 and minimise
//
//   |sum c_j g_j|^2 + sum c_j^2 (NOISE_WEIGHT sigma^2 / m_j + RIDGE |g_j|^2).
//
// With H the matrix of that form, they are H \ 1, scaled. The noise counts for
// little because the steps that follow mend most of what it does.

#include "noise/ledger.h"

#include <math.h>

#define NOISE_WEIGHT 0.2
#define RIDGE 1e-6

enum { MOST_TERMS = IKM_MOST_ENTRIES + IKM_LANDMARKS };
typedef double square[MOST_TERMS][MOST_TERMS];

void ikm_ledger_offer_landmark(const ikm_space *space, ikm_ledger *ledger,
                               const ikm_sample *sample) {
  if (ledger->landmark_room == 0 ||
      (ledger->landmarks_seen > 0 &&
       !(sample->residual < ledger->landmark_residual / 2)))
    return;
  const int column =
      ledger->capacity + ledger->landmarks_seen++ % ledger->landmark_room;
  ledger->landmark_residual = sample->residual;
  ikm_widen(space, ikm_column(space, ledger->points, column), sample->point);
  ikm_wide_subtract(space, ikm_column(space, ledger->residuals, column),
                    sample->point, sample->answer);
}

typedef struct {
  const double *point, *residual;
  double scale; // the root of its diagonal entry in H
} term;

static term make_term(const ikm_space *space, const ikm_ledger *ledger,
                      int index) {
  const bool is_entry = index < ledger->count;
  const int column = is_entry ? ledger->entries[index].column
                              : ledger->capacity + index - ledger->count;
  const double calls = is_entry ? ledger->entries[index].tally.calls : 1;
  const double *g = ikm_column(space, ledger->residuals, column);
  return (term){ikm_column(space, ledger->points, column), g,
                hypot(sqrt(1 + RIDGE) * ikm_wide_norm(space, g),
                      ledger->window.sigma * sqrt(NOISE_WEIGHT / calls))};
}

// Overwrites the lower triangle by its Cholesky factor, and `x` by the
// solution. Returns the product of the two x.
static double solve(square matrix, int order, double *x) {
  double product = 0;
  for (int i = 0; i < order; i++) {
    for (int j = 0; j <= i; j++) {
      double rest = matrix[i][j];
      for (int k = 0; k < j; k++)
        rest -= matrix[i][k] * matrix[j][k];
      matrix[i][j] = i == j ? sqrt(rest) : rest / matrix[j][j];
    }
    for (int j = 0; j < i; j++)
      x[i] -= matrix[i][j] * x[j];
    x[i] /= matrix[i][i];
    product += x[i] * x[i];
  }
  for (int i = order - 1; i >= 0; i--) {
    for (int j = i + 1; j < order; j++)
      x[i] -= matrix[j][i] * x[j];
    x[i] /= matrix[i][i];
  }
  return product;
}

double ikm_ledger_extrapolate(const ikm_space *space, const ikm_ledger *ledger,
                              double *point) {
  const int count =
      ledger->count + (ledger->landmarks_seen < ledger->landmark_room
                           ? ledger->landmarks_seen
                           : ledger->landmark_room);
  const double unit = ledger->window.estimate;
  // H is scaled to a diagonal of ones, so no square overflows.
  square matrix = {{0}};
  term terms[MOST_TERMS] = {{0}};
  double weights[MOST_TERMS] = {0};
  for (int i = 0; i < count; i++) {
    terms[i] = make_term(space, ledger, i);
    weights[i] = unit / terms[i].scale;
    matrix[i][i] = 1;
    for (int j = 0; j < i; j++)
      matrix[i][j] = ikm_wide_cosine(space, terms[i].residual, terms[i].scale,
                                     terms[j].residual, terms[j].scale);
  }
  const double total = solve(matrix, count, weights);

  const double *latest = ikm_ledger_point(space, ledger, ledger->count - 1);
  ikm_wide_copy(space, point, latest);
  for (int j = 0; j < count; j++)
    ikm_wide_shift(space, point, point,
                   weights[j] * (unit / terms[j].scale) / total, terms[j].point,
                   latest);
  return unit / sqrt(total);
}
