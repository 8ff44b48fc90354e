// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/history.h"

#include <string.h>

// Short blocks keep the vectors that are used again in the nearest cache. A
// history too large for any cache streams better in long ones.
static size_t block_end(size_t length, size_t begin, size_t end) {
  const size_t rows = length < 40000 ? 1024 : 4096;
  return end - begin > rows ? begin + rows : end;
}

typedef struct {
  const ikm_space *space;
  ikm_columns columns;
  const double *in[3];
  double weight;
  double *out;
} history_pass;

static size_t bands_of(const ikm_space *space) {
  return space->pace ? IKM_BANDS : 1;
}

// On a cache line, but for the end of the last.
static size_t band_start(const ikm_space *space, size_t band) {
  const size_t bands = bands_of(space);
  return band == bands ? space->length : space->length / bands / 8 * 8 * band;
}

static void run_pass(const history_pass *pass, ikm_loop_kind kind,
                     ikm_piece *piece) {
  const ikm_space *space = pass->space;
  ikm_run_loop(space, kind,
               (size_t)pass->columns.count * space->length * sizeof(double),
               (ikm_loop){piece, pass, bands_of(space), 1});
}

// Each band has its own sums, so that they do not depend on the threads.
static bool dot_bands(const void *context, size_t band, size_t end_band) {
  const history_pass *pass = context;
  const ikm_space *space = pass->space;
  for (; band < end_band; band++) {
    double *products = pass->out + 3 * (size_t)pass->columns.count * band;
    memset(products, 0, 3 * (size_t)pass->columns.count * sizeof *products);
    const size_t end = band_start(space, band + 1);
    for (size_t i = band_start(space, band); i < end;
         i = block_end(space->length, i, end))
      space->double_kernels->three_dots(i, block_end(space->length, i, end),
                                        &pass->columns, pass->in, products);
  }
  return true;
}

void ikm_three_dots(const ikm_space *space, ikm_columns columns,
                    const ikm_wide *a, const ikm_wide *b, const ikm_wide *c,
                    double *products) {
  const history_pass pass = {space, columns, {a, b, c}, 1, products};
  run_pass(&pass, IKM_LOOP_DOTS, dot_bands);
  const size_t size = 3 * (size_t)columns.count;
  for (size_t band = 1; band < bands_of(space); band++)
    for (size_t j = 0; j < size; j++)
      products[j] += products[size * band + j];
}

static bool add_bands(const void *context, size_t band, size_t end_band) {
  const history_pass *pass = context;
  const ikm_space *space = pass->space;
  const size_t end = band_start(space, end_band);
  for (size_t i = band_start(space, band); i < end;
       i = block_end(space->length, i, end))
    space->double_kernels->add_columns(i, block_end(space->length, i, end),
                                       &pass->columns, pass->in[0],
                                       pass->weight, pass->out);
  return true;
}

void ikm_add_columns(const ikm_space *space, ikm_wide *sum, double weight,
                     ikm_columns columns, const double *coefficients) {
  const history_pass pass = {space, columns, {coefficients}, weight, sum};
  run_pass(&pass, IKM_LOOP_SUM, add_bands);
}
