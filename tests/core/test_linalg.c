// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "linalg/ldl.h"
#include "linalg/ridge.h"
#include "linalg/small.h"

#include <math.h>
#include <string.h>

enum { ROWS = 30, WINDOW = 14, COLUMNS = 300 };

static double columns[COLUMNS][ROWS];

static void draw_columns(void) {
  for (int j = 0; j < COLUMNS; j++)
    for (int row = 0; row < ROWS; row++)
      columns[j][row] = random_number();
}

static double gram(int i, int j) {
  double sum = 0;
  for (int row = 0; row < ROWS; row++)
    sum += columns[i][row] * columns[j][row];
  return sum;
}

static void products_with(int first, int last, double *products) {
  for (int j = first; j < last; j++)
    products[j - first] = gram(j, last);
}

static double unknown(int j, int left_out) {
  return j == left_out ? 0 : 1 + j % 5;
}

// The right-hand side that has those unknowns. Returns its product with them.
static double pose(int first, int order, int left_out, double *side) {
  double product = 0;
  for (int i = first; i < first + order; i++) {
    side[i - first] = 0;
    for (int j = first; j < first + order; j++)
      side[i - first] += gram(i, j) * unknown(j, left_out);
    product += side[i - first] * unknown(i, left_out);
  }
  return product;
}

static bool is_solved(int first, int order, int left_out, const double *x) {
  for (int i = first; i < first + order; i++)
    if (i == left_out ? x[i - first] != 0
                      : !close_to(x[i - first], unknown(i, left_out), 1e-11))
      return false;
  return true;
}

// One column repeats the one before it. It must stay out until it has left,
// whether the factors were made afresh with it or have slid over it.
static void sliding_factors_leave_a_repeated_column_out(void) {
  for (int fresh = 0; fresh <= WINDOW; fresh++) {
    enum { REPEATED = 6 };
    double factors[WINDOW * WINDOW] = {0};
    double work[WINDOW];
    ikm_ldl ldl = {factors, WINDOW, 0};
    draw_columns();
    memcpy(columns[REPEATED], columns[REPEATED - 1], sizeof columns[0]);
    for (int j = 0; j < fresh; j++) {
      work[j] = 1e-12;
      for (int i = j; i < fresh; i++)
        ikm_ldl_column(&ldl, j)[i] = gram(i, j);
    }
    CHECK(ikm_ldl_factor(&ldl, fresh, work) == fresh - (fresh > REPEATED));
    for (int last = fresh; last < COLUMNS; last++) {
      if (ldl.order == WINDOW)
        ikm_ldl_drop_first(&ldl, work);
      const int first = last - ldl.order;
      products_with(first, last, work);
      ikm_ldl_append(&ldl, work, gram(last, last), 1e-12);
      const double product = pose(first, ldl.order, REPEATED, work);
      CHECK(close_to(ikm_ldl_solve(&ldl, work), product, 1e-12));
      CHECK(is_solved(first, ldl.order, REPEATED, work));
    }
  }
}

// Scaling by powers of 2 is exact, so only an overflow or underflow could show.
static void sliding_factors_bear_columns_of_any_size(void) {
  double factors[WINDOW * WINDOW] = {0};
  double work[WINDOW];
  double sizes[COLUMNS];
  ikm_ldl ldl = {factors, WINDOW, 0};
  draw_columns();
  for (int last = 0; last < COLUMNS; last++) {
    sizes[last] = ldexp(1, (int)(450 * random_number()));
    if (ldl.order == WINDOW)
      ikm_ldl_drop_first(&ldl, work);
    const int first = last - ldl.order;
    for (int j = first; j <= last; j++)
      work[j - first] = gram(j, last) * sizes[j] * sizes[last];
    ikm_ldl_append(&ldl, work, work[last - first], 0);
    pose(first, ldl.order, -1, work);
    for (int j = first; j <= last; j++)
      work[j - first] *= sizes[j];
    ikm_ldl_solve(&ldl, work);
    for (int j = first; j <= last; j++)
      work[j - first] *= sizes[j];
    CHECK(is_solved(first, ldl.order, -1, work));
  }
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

// H is [2 0; 0 1e-9; 0 0], turned by a rotation of its first two rows.
static void a_bounded_solution_is_the_best_of_its_length(void) {
  const double h[] = {1.2, 1.6, 0, -0.8e-9, 0.6e-9, 0};
  double work[9];
  double y[2];
  const ikm_hessenberg_problem problem = {h, 3, 2, 1, work};
  CHECK(ikm_solve_within(&problem, INFINITY, y) < 1e-7);
  CHECK(close_to(y[0], 0.3, 1e-7) && close_to(y[1], -0.8e9, 1e-7));
  CHECK(close_to(ikm_solve_within(&problem, 1, y), 0.8, 1e-7));
  CHECK(close_to(y[0], 0.3, 1e-6) && hypot(y[0], y[1]) > 0.9);
  ikm_solve_within(&problem, 0.1, y);
  CHECK(y[0] > 0.09 && hypot(y[0], y[1]) <= 0.1);
}

void linalg_tests(void) {
  RUN(a_bounded_solution_is_the_best_of_its_length);
  RUN(sliding_factors_leave_a_repeated_column_out);
  RUN(sliding_factors_bear_columns_of_any_size);
  RUN(the_leftmost_eigenvalue_is_bracketed);
}
