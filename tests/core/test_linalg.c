// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "linalg/eigenvalues.h"
#include "linalg/ldl.h"
#include "linalg/trust_region.h"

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

// The eigenvalues of this matrix are 2 and -1 +- 3i.
static void the_range_of_the_eigenvalues_is_found(void) {
  double matrix[] = {-1, 3, 0, -3, -1, 0, 5, 7, 2};
  const ikm_eigenvalue_range range = ikm_eigenvalues(matrix, 3);
  CHECK(close_to(range.least_real_part, -1, 1e-14));
  CHECK(close_to(range.largest_modulus, sqrt(10), 1e-14));
  matrix[4] = NAN;
  CHECK(isnan(ikm_eigenvalues(matrix, 3).least_real_part));
}

// The normal equations of this H are singular in double precision.
static void a_nearly_singular_step_is_solved(void) {
  double h[] = {1, 1, 0, 1, 1 + 1e-8, 0};
  double work[18];
  double y[2];
  const ikm_hessenberg_problem problem = {h, 3, 2, 1, work};
  CHECK(ikm_solve_within(&problem, INFINITY, y) < 1e-7);
  CHECK(close_to(y[0], 1e8, 1e-6) && close_to(y[1], -1e8, 1e-6));
  h[0] = NAN;
  CHECK(!(ikm_solve_within(&problem, 1, y) < 1));
}

// H is [2 0; 0 1e-9; 0 0], turned by a rotation of its first two rows.
static void a_bounded_solution_is_the_best_of_its_length(void) {
  const double h[] = {1.2, 1.6, 0, -0.8e-9, 0.6e-9, 0};
  double work[18];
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
  RUN(a_nearly_singular_step_is_solved);
  RUN(the_range_of_the_eigenvalues_is_found);
}
