// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "linalg/cholesky.h"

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

void cholesky_tests(void) {
  RUN(a_sliding_window_still_solves_its_gram_system);
}
