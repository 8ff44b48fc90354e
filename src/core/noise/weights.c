// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The best combination of blocks. With g_j the mean residual of m_j calls, it
// has the weights c that sum to 1 and minimise
//
//   |sum c_j g_j|^2 + sum c_j^2 (w sigma^2 / m_j + RIDGE |g_j|^2).
//
// With H the matrix of that form, they are H \ 1, scaled. An answer has w = 1
// and no negative weight. An extrapolation has any weights, and its noise
// counts for little, because the steps that follow mend most of what it does.

#include "linalg/ldl.h"
#include "noise/ledger.h"

#include <math.h>
#include <string.h>

#define EXTRAPOLATED_NOISE 0.2
#define RIDGE 1e-6

enum { MOST_TERMS = IKM_MOST_ENTRIES + IKM_LANDMARKS };

// H is scaled to a diagonal of ones, so that no square overflows.
typedef struct {
  int count;
  int columns[MOST_TERMS];
  double scales[MOST_TERMS];
  double shares[MOST_TERMS]; // the window's estimate over the scale
  double cosines[MOST_TERMS][MOST_TERMS]; // the lower triangle
} form;

static void add_term(const ikm_space *space, const ikm_ledger *ledger, form *h,
                     int column, double noise) {
  const int i = h->count++;
  const double *g = ikm_column(space, ledger->residuals, column);
  h->columns[i] = column;
  h->scales[i] = hypot(sqrt(1 + RIDGE) * ikm_wide_norm(space, g), noise);
  h->shares[i] = ledger->window.estimate / h->scales[i];
  h->cosines[i][i] = 1;
  for (int j = 0; j < i; j++)
    h->cosines[i][j] = ikm_wide_cosine(
        space, g, h->scales[i],
        ikm_column(space, ledger->residuals, h->columns[j]), h->scales[j]);
}

static void add_entries(const ikm_space *space, const ikm_ledger *ledger,
                        form *h, int first, double noise_weight) {
  for (int j = first; j < ledger->count; j++) {
    const ikm_entry *entry = &ledger->entries[j];
    add_term(space, ledger, h, entry->column,
             ledger->window.sigma * sqrt(noise_weight / entry->tally.calls));
  }
}

// Returns the root of the least value, over the window's estimate.
static double minimise(const form *h, double *weights) {
  double factors[MOST_TERMS * MOST_TERMS];
  double regularisations[MOST_TERMS] = {0};
  ikm_ldl ldl = {factors, MOST_TERMS, 0};
  for (int j = 0; j < h->count; j++)
    for (int i = j; i < h->count; i++)
      ikm_ldl_column(&ldl, j)[i] = h->cosines[i][j];
  ikm_ldl_factor(&ldl, h->count, regularisations);
  memcpy(weights, h->shares, sizeof h->shares);
  const double total = ikm_ldl_solve(&ldl, weights);
  for (int j = 0; j < h->count; j++)
    weights[j] *= h->shares[j] / total;
  return 1 / sqrt(total);
}

// Takes out the term of the most negative weight, if there is one.
static bool drop_negative(form *h, const double *weights) {
  int worst = 0;
  for (int j = 1; j < h->count; j++)
    if (weights[j] < weights[worst])
      worst = j;
  if (!(weights[worst] < 0))
    return false;
  h->shares[worst] = 0;
  for (int j = 0; j < h->count; j++)
    h->cosines[worst][j] = h->cosines[j][worst] = j == worst;
  return true;
}

void ikm_ledger_reweigh(const ikm_space *space, ikm_ledger *ledger) {
  ikm_window *window = &ledger->window;
  form h = {0};
  add_entries(space, ledger, &h, window->first, 1);
  double weights[MOST_TERMS];
  double gain = minimise(&h, weights);
  while (drop_negative(&h, weights))
    gain = minimise(&h, weights);
  if (!(gain < 1))
    return;
  double variance = 0;
  for (int j = 0; j < h.count; j++) {
    ikm_entry *entry = &ledger->entries[window->first + j];
    entry->weight = weights[j];
    variance += weights[j] * weights[j] / entry->tally.calls;
  }
  ikm_window_mean(space, ledger, ledger->residuals, ledger->work.data);
  ikm_window_rate(window, ikm_wide_norm(space, ledger->work.data),
                  1 / variance);
}

double ikm_ledger_extrapolate(const ikm_space *space, const ikm_ledger *ledger,
                              double *point) {
  form h = {0};
  add_entries(space, ledger, &h, 0, EXTRAPOLATED_NOISE);
  for (int j = 0; j < ledger->landmarks_seen && j < ledger->landmark_room; j++)
    add_term(space, ledger, &h, ledger->capacity + j,
             ledger->window.sigma * sqrt(EXTRAPOLATED_NOISE));
  double weights[MOST_TERMS];
  const double gain = minimise(&h, weights);
  const double *latest = ikm_ledger_point(space, ledger, ledger->count - 1);
  ikm_wide_copy(space, point, latest);
  for (int j = 0; j < h.count; j++)
    ikm_wide_shift(space, point, point, weights[j],
                   ikm_column(space, ledger->points, h.columns[j]), latest);
  return gain * ledger->window.estimate;
}
