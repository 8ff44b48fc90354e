// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "linalg/cholesky.h"
#include "linalg/small.h"

#include <math.h>

enum { ROWS = 12, WINDOW = 5, COLUMNS = 300 };

static double columns[COLUMNS][ROWS];

static double gram(int i, int j) {
  double sum = 0;
  for (int row = 0; row < ROWS; row++)
    sum += columns[i][row] * columns[j][row];
  return sum;
}

static void a_sliding_window_still_solves_its_gram_system(void) {
  double factor[WINDOW * WINDOW] = {0};
  double work[WINDOW];
  ikm_cholesky cholesky = {factor, WINDOW, 0};
  for (int last = 0; last < COLUMNS; last++) {
    for (int row = 0; row < ROWS; row++)
      columns[last][row] = random_number();
    if (cholesky.order == WINDOW)
      ikm_cholesky_drop_first(&cholesky, work);
    const int first = last - cholesky.order;
    for (int j = first; j < last; j++)
      work[j - first] = gram(j, last);
    ikm_cholesky_append(&cholesky, work, gram(last, last), 0);

    // The right-hand side whose solution is 1, 2, 3, ...
    for (int i = 0; i < cholesky.order; i++) {
      work[i] = 0;
      for (int j = 0; j < cholesky.order; j++)
        work[i] += gram(first + i, first + j) * (j + 1);
    }
    ikm_cholesky_forward(&cholesky, work);
    ikm_cholesky_backward(&cholesky, work);
    for (int i = 0; i < cholesky.order; i++)
      CHECK(close_to(work[i], i + 1, 1e-11));
  }
}

// Column 4 repeats column 1, so its unknown must come out as 0.
static void a_fresh_factor_leaves_a_repeated_column_out(void) {
  enum { ORDER = 10, REPEATED = 4 };
  double factor[ORDER * ORDER];
  double least[ORDER];
  double work[ORDER] = {0};
  for (int j = 0; j < ORDER; j++)
    for (int row = 0; row < ROWS; row++)
      columns[j][row] = j == REPEATED ? columns[1][row] : random_number();
  for (int i = 0; i < ORDER; i++) {
    least[i] = 1e-12;
    for (int j = 0; j < ORDER; j++) {
      factor[j * ORDER + i] = gram(i, j);
      work[i] += j == REPEATED ? 0 : gram(i, j) * (j + 1);
    }
  }
  ikm_cholesky cholesky = {factor, ORDER, 0};
  ikm_cholesky_factor(&cholesky, ORDER, least);
  ikm_cholesky_forward(&cholesky, work);
  ikm_cholesky_backward(&cholesky, work);
  for (int i = 0; i < ORDER; i++)
    CHECK(i == REPEATED ? work[i] == 0 : close_to(work[i], i + 1, 1e-9));

  // It stays out when the first column leaves.
  ikm_cholesky_drop_first(&cholesky, work);
  for (int i = 1; i < ORDER; i++) {
    work[i - 1] = 0;
    for (int j = 1; j < ORDER; j++)
      work[i - 1] += j == REPEATED ? 0 : gram(i, j) * j;
  }
  ikm_cholesky_forward(&cholesky, work);
  ikm_cholesky_backward(&cholesky, work);
  for (int i = 1; i < ORDER; i++)
    CHECK(i == REPEATED ? work[i - 1] == 0 : close_to(work[i - 1], i, 1e-9));
}

// Adds a multiple of row j to row i, and undoes that on the columns.
static void shear(ikm_small *a, int i, int j) {
  const double weight = random_number() / 2;
  for (int k = 0; k < a->order; k++)
    a->at[i][k] += weight * a->at[j][k];
  for (int k = 0; k < a->order; k++)
    a->at[k][j] -= weight * a->at[k][i];
}

// Blocks with known eigenvalues, real or in pairs, hidden by similarities.
static void the_leftmost_eigenvalue_is_bracketed(void) {
  for (int trial = 0; trial < 400; trial++) {
    ikm_small a = {.order = 1 + trial % IKM_SMALL};
    double leftmost = INFINITY;
    for (int i = 0; i < a.order; i++) {
      a.at[i][i] = random_number();
      leftmost = fmin(leftmost, a.at[i][i]);
      if (i + 1 < a.order && random_number() > 0) {
        a.at[i + 1][i + 1] = a.at[i][i];
        a.at[i + 1][i] = random_number();
        a.at[i][i + 1] = -a.at[i + 1][i];
        i++;
      }
    }
    for (int k = 0; k < a.order * a.order; k++)
      if (k / a.order != k % a.order)
        shear(&a, k / a.order, k % a.order);
    const ikm_polynomial p = ikm_characteristic(a);
    CHECK(ikm_roots_lie_below(p, 1e-4 - leftmost));
    CHECK(!ikm_roots_lie_below(p, -1e-4 - leftmost));
  }
}

void cholesky_tests(void) {
  RUN(a_fresh_factor_leaves_a_repeated_column_out);
  RUN(the_leftmost_eigenvalue_is_bracketed);
  RUN(a_sliding_window_still_solves_its_gram_system);
}
