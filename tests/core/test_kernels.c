// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "ikm.h"
#include "vector/element.h"
#include "vector/history.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Exactly as long as asked, so that a step past the end is seen.
static void *random_vector(size_t n, bool single) {
  void *vector = malloc(n * (single ? sizeof(float) : sizeof(double)));
  for (size_t i = 0; i < n; i++)
    if (single)
      ((float *)vector)[i] = (float)random_number();
    else
      ((double *)vector)[i] = random_number();
  return vector;
}

// Whether two ways to make the inertial pass give the same bits.
static bool passes_agree(const ikm_space *space, const ikm_kernels *plain) {
  const size_t n = space->length;
  const size_t bytes = n * plain->element_size;
  void *v[6];
  for (int i = 0; i < 6; i++)
    v[i] = random_vector(n, plain->element_size == sizeof(float));
  memcpy(v[3], v[2], bytes);
  const ikm_operands first = {v[4], v[2], v[0], v[1], NULL, 0.3, 0.7, 0.11};
  const ikm_operands second = {v[5], v[3], v[0], v[1], NULL, 0.3, 0.7, 0.11};
  const bool agree = ikm_run_pass(space, space->kernels->inertial, &first) &&
                     plain->inertial(&second, 0, n) &&
                     memcmp(v[2], v[3], bytes) == 0 &&
                     memcmp(v[4], v[5], bytes) == 0 &&
                     space->kernels->squares(n, v[0], v[1], 1).difference ==
                         plain->squares(n, v[0], v[1], 1).difference;
  for (int i = 0; i < 6; i++)
    free(v[i]);
  return agree;
}

static void every_instruction_set_gives_the_same_bits(void) {
  for (int set = 0; set <= (int)ikm_best_instruction_set(); set++)
    for (size_t n = 1; n < 140; n++) {
      const bool single = n % 2 == 0;
      const ikm_space space = {.kernels = ikm_kernels_for(single, set),
                               .length = n / 2 + 1};
      CHECK(passes_agree(&space, ikm_kernels_for(single, IKM_PORTABLE)));
    }
}

static double entry_of(const ikm_columns *columns, int j, size_t i) {
  if (!columns->turned || j % 2 == 0)
    return ((const double *)columns->arrays[j])[i];
  const double *before = columns->arrays[j - 1];
  return i % 2 == 0 ? -before[i + 1] : before[i - 1];
}

enum { MOST_COLUMNS = 6, MOST_ROWS = 70 };

static void check_dots(const ikm_columns *columns, size_t begin, size_t end,
                       const double *const *others) {
  double products[IKM_AVX512 + 1][3 * MOST_COLUMNS] = {{0}};
  for (int set = 0; set <= (int)ikm_best_instruction_set(); set++) {
    ikm_kernels_for(false, set)
        ->three_dots(begin, end, columns, others, products[set]);
    for (int k = 0; k < 3 * MOST_COLUMNS; k++) {
      double sum = 0;
      for (size_t i = begin; i < end; i++)
        sum += entry_of(columns, k / 3, i) * others[k % 3][i];
      CHECK(fabs(products[set][k] - sum) < 1e-13);
      CHECK(products[set][k] == products[0][k]);
    }
  }
}

static void check_combination(const ikm_columns *columns, size_t begin,
                              size_t end) {
  const double coefficients[MOST_COLUMNS] = {0.3, -1.1, 0.7, 1.9, -0.2, 0.6};
  double sums[IKM_AVX512 + 1][MOST_ROWS] = {{0}};
  for (int set = 0; set <= (int)ikm_best_instruction_set(); set++) {
    ikm_kernels_for(false, set)
        ->add_columns(begin, end, columns, coefficients, 3, sums[set]);
    for (size_t i = 0; i < MOST_ROWS; i++) {
      double sum = 0;
      for (int j = 0; j < MOST_COLUMNS && i >= begin && i < end; j++)
        sum += 3 * coefficients[j] * entry_of(columns, j, i);
      CHECK(fabs(sums[set][i] - sum) < 1e-13);
      CHECK(sums[set][i] == sums[0][i]);
    }
  }
}

static void a_history_has_its_sums_on_every_instruction_set(void) {
  for (int turned = 0; turned < 2; turned++)
    for (size_t n = 1 + turned; n < MOST_ROWS; n += 1 + turned) {
      double *v[MOST_COLUMNS + 3];
      for (int j = 0; j < MOST_COLUMNS + 3; j++)
        v[j] = turned && j < MOST_COLUMNS && j % 2 == 1
                   ? NULL
                   : random_vector(n, false);
      const ikm_columns columns = {(const void *const *)v, MOST_COLUMNS,
                                   turned};
      for (size_t begin = 0; begin < n; begin += 16) {
        check_dots(&columns, begin, n, (const double *const *)v + MOST_COLUMNS);
        check_combination(&columns, begin, n);
      }
      for (int j = 0; j < MOST_COLUMNS + 3; j++)
        free(v[j]);
    }
}

static void peaks_are_raised_on_every_instruction_set(void) {
  for (size_t n = 1; n < 70; n++)
    for (int single = 0; single < 2; single++)
      for (int set = IKM_PORTABLE; set <= (int)ikm_best_instruction_set();
           set++) {
        const ikm_kernels *kernels =
            ikm_kernels_for(single, (ikm_instruction_set)set);
        void *a = random_vector(n, single);
        void *b = random_vector(n, single);
        void *peaks = calloc(n, sizeof(double));
        kernels->raise_peaks(n, peaks, a, a, 0.5);
        kernels->raise_peaks(n, peaks, b, b, 0.5);
        double largest = 0;
        for (size_t i = 0; i < n; i++) {
          const double size =
              fmax(fabs(get(single, a, i)), fabs(get(single, b, i)));
          CHECK(get(single, peaks, i) == fmin(size, 0.5));
          largest = fmax(largest, size);
        }
        CHECK(kernels->largest_number(n, a, b) == largest);
        free(a);
        free(b);
        free(peaks);
      }
}

static void a_secant_has_its_sums_on_every_instruction_set(void) {
  for (size_t n = 1; n < 70; n++) {
    double *v[9];
    for (int i = 0; i < 9; i++)
      v[i] = random_vector(n, false);
    ikm_secant_sums wanted = {0};
    for (size_t i = 0; i < n; i++) {
      const double s = 2 * (v[2][i] - v[0][i]);
      const double y = s - 2 * (v[3][i] - v[1][i]);
      wanted.ss += s * s;
      wanted.sy += s * y;
      wanted.yy += y * y;
      wanted.miss += pow(2 * (v[2][i] - v[3][i]) - 0.3 * v[8][i], 2);
    }
    const ikm_secant_operands operands = {v[0], v[1], v[2], v[3], 2,   0.3,
                                          v[4], v[5], v[6], v[7], v[8]};
    const ikm_secant_sums plain =
        ikm_kernels_for(false, IKM_PORTABLE)->scaled_secant(n, &operands);
    CHECK(fabs(plain.ss - wanted.ss) + fabs(plain.sy - wanted.sy) +
              fabs(plain.yy - wanted.yy) + fabs(plain.miss - wanted.miss) <
          1e-11);
    CHECK(v[4][n - 1] == v[2][n - 1] && v[5][0] == v[3][0]);
    const ikm_secant_sums best =
        ikm_kernels_for(false, ikm_best_instruction_set())
            ->scaled_secant(n, &operands);
    CHECK(best.ss == plain.ss && best.sy == plain.sy && best.yy == plain.yy &&
          best.miss == plain.miss);
    for (int i = 0; i < 9; i++)
      free(v[i]);
  }
}

// An account that pays for threads at once.
static const ikm_pace eager = {.balance = 1, .serial = {1, 1, 1, 1, 1, 1}};

static void threads_give_the_same_bits(void) {
  ikm_space space;
  ikm_space_open(&space, 1234567, false, false);
  *space.pace = eager;
  CHECK(passes_agree(&space, ikm_kernels_for(false, IKM_PORTABLE)));
  ikm_space_close(&space);
}

static void threads_give_a_history_the_same_bits(void) {
  enum { LENGTH = 50001, COUNT = 24 };
  ikm_space space;
  ikm_space_open(&space, LENGTH, false, false);
  void *vectors[COUNT];
  for (int j = 0; j < COUNT; j++)
    vectors[j] = random_vector(LENGTH, false);
  const ikm_columns history = {(const void *const *)vectors, COUNT, false};
  const ikm_new_secants secants = {.count = 1,
                                   .f = {vectors[0]},
                                   .y = {vectors[1]},
                                   .point = vectors[2],
                                   .answer = vectors[3],
                                   .scale = 1};
  ikm_column_dots dots[2][COUNT];
  double *sums[2];
  for (int threaded = 0; threaded < 2; threaded++) {
    *space.pace = threaded ? eager : (ikm_pace){.balance = -1};
    sums[threaded] = calloc(LENGTH, sizeof(double));
    ikm_secant_dots(&space, history, &secants, dots[threaded]);
    ikm_add_columns(&space, sums[threaded], 2, history, vectors[0]);
  }
  for (int j = 0; j < COUNT; j++)
    CHECK(dots[0][j].g == dots[1][j].g && dots[0][j].s[0] == dots[1][j].s[0] &&
          dots[0][j].y[0] == dots[1][j].y[0] && dots[0][j].g != 0);
  for (int i = 0; i < LENGTH; i++)
    CHECK(sums[0][i] == sums[1][i] && sums[0][i] != 0);
  for (int j = 0; j < COUNT; j++)
    free(vectors[j]);
  free(sums[0]);
  free(sums[1]);
  ikm_space_close(&space);
}

static void a_value_that_is_not_finite_is_seen_anywhere(void) {
  const size_t lengths[] = {1, 37, 1100001};
  for (int i = 0; i < 3; i++) {
    ikm_space space;
    ikm_space_open(&space, lengths[i], false, false);
    double *a = random_vector(space.length, false);
    double *out = random_vector(space.length, false);
    for (size_t at = 0; at < space.length; at += 1 + space.length / 50) {
      a[at] = at % 2 ? NAN : -INFINITY;
      if (space.pace)
        *space.pace = eager;
      CHECK(!ikm_combine(&space, out, 1, a, 1, a));
      CHECK(!ikm_all_finite(a, space.length, false));
      a[at] = -0.0;
    }
    CHECK(ikm_combine(&space, out, 1, a, 1, a));
    free(a);
    free(out);
    ikm_space_close(&space);
  }
}

static void distances_neither_overflow_nor_underflow(void) {
  for (int power = -1060; power <= 1020; power += 20) {
    const double a[] = {ldexp(3, power), 0};
    const double b[] = {0, ldexp(4, power)};
    CHECK(ikm_distance(a, b, 2, false) == ldexp(5, power));
  }
}

void kernel_tests(void) {
  RUN(every_instruction_set_gives_the_same_bits);
  RUN(a_history_has_its_sums_on_every_instruction_set);
  RUN(peaks_are_raised_on_every_instruction_set);
  RUN(a_secant_has_its_sums_on_every_instruction_set);
  RUN(threads_give_the_same_bits);
  RUN(threads_give_a_history_the_same_bits);
  RUN(a_value_that_is_not_finite_is_seen_anywhere);
  RUN(distances_neither_overflow_nor_underflow);
}
