// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/history.h"

#include <string.h>

// The rows are cut into this many bands, which the threads share among them.
enum { BANDS = 8 };

// The kernel takes g and the new s and y three at a time.
enum { MOST_OTHERS = 1 + 2 * IKM_MOST_NEW };
_Static_assert(MOST_OTHERS % 3 == 0, "the last three must be complete");

// Blocks of so many rows keep three of the other vectors and two columns in the
// nearest cache.
enum { BLOCK = 512 };

static size_t block_end(size_t begin, size_t end) {
  return end - begin > BLOCK ? begin + BLOCK : end;
}

typedef struct {
  const ikm_space *space;
  ikm_columns columns;
  const ikm_new_secants *secants;
  const double *coefficients;
  double weight;
  double *out;
} history_pass;

static size_t bands_of(const ikm_space *space) {
  return space->pace ? BANDS : 1;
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

static size_t triples_of(const ikm_new_secants *secants) {
  return (size_t)(2 * secants->count + 3) / 3;
}

static size_t products_in_band(const history_pass *pass) {
  return 3 * triples_of(pass->secants) * (size_t)pass->columns.count;
}

// Lists some rows of g, and then of each s and y. Those that are not stored are
// formed in `room`.
static void list_others(const history_pass *pass, size_t begin, size_t rows,
                        double (*room)[BLOCK], const double **others) {
  const ikm_new_secants *secants = pass->secants;
  const ikm_kernels *kernels = pass->space->kernels;
  const size_t offset = begin * kernels->element_size;
  const char *point = (const char *)secants->point + offset;
  kernels->difference(rows, room[0], point,
                      (const char *)secants->answer + offset, secants->scale);
  for (int k = 0; k < MOST_OTHERS; k++)
    others[k] = room[0];
  for (int k = 0; k < secants->count; k++) {
    const ikm_operands sum = {.out = room[1 + k],
                              .a = secants->f[k] + begin,
                              .b = secants->y[k] + begin,
                              .p = 1,
                              .q = 1};
    if (k == 0 && secants->old_point)
      kernels->difference(rows, sum.out, point,
                          (const char *)secants->old_point + offset,
                          secants->scale);
    else
      pass->space->double_kernels->combine(&sum, 0, rows);
    others[1 + 2 * k] = sum.out;
    others[2 + 2 * k] = sum.b;
  }
}

static void dot_block(const history_pass *pass, size_t begin, size_t rows,
                      double *products) {
  _Alignas(64) double room[1 + IKM_MOST_NEW][BLOCK];
  const double *others[MOST_OTHERS];
  list_others(pass, begin, rows, room, others);
  const void *arrays[IKM_MOST_COLUMNS];
  const ikm_columns block = {arrays, pass->columns.count, pass->columns.turned};
  for (int j = 0; j < block.count; j += 1 + block.turned)
    arrays[j] = (const double *)pass->columns.arrays[j] + begin;
  for (size_t triple = 0; triple < triples_of(pass->secants); triple++)
    pass->space->double_kernels->three_dots(
        0, rows, &block, others + 3 * triple,
        products + 3 * triple * (size_t)block.count);
}

// Each band has its own sums, so that they do not depend on the threads.
static bool dot_bands(const void *context, size_t band, size_t end_band) {
  const history_pass *pass = context;
  const ikm_space *space = pass->space;
  for (; band < end_band; band++) {
    double *products = pass->out + products_in_band(pass) * band;
    memset(products, 0, products_in_band(pass) * sizeof *products);
    const size_t end = band_start(space, band + 1);
    for (size_t i = band_start(space, band); i < end; i = block_end(i, end))
      dot_block(pass, i, block_end(i, end) - i, products);
  }
  return true;
}

void ikm_secant_dots(const ikm_space *space, ikm_columns columns,
                     const ikm_new_secants *secants, ikm_column_dots *dots) {
  double products[BANDS * MOST_OTHERS * IKM_MOST_COLUMNS];
  const history_pass pass = {
      .space = space, .columns = columns, .secants = secants, .out = products};
  run_pass(&pass, IKM_LOOP_DOTS, dot_bands);
  const size_t size = products_in_band(&pass);
  for (size_t band = 1; band < bands_of(space); band++)
    for (size_t j = 0; j < size; j++)
      products[j] += products[size * band + j];
  for (int other = 0; other <= 2 * secants->count; other++) {
    const double *from =
        products + (ptrdiff_t)(other / 3) * 3 * columns.count + other % 3;
    for (int j = 0; j < columns.count; j++, from += 3)
      if (other == 0)
        dots[j].g = *from;
      else
        (other % 2 == 1 ? dots[j].s : dots[j].y)[(other - 1) / 2] = *from;
  }
}

static bool add_bands(const void *context, size_t band, size_t end_band) {
  const history_pass *pass = context;
  const ikm_space *space = pass->space;
  const size_t end = band_start(space, end_band);
  for (size_t i = band_start(space, band); i < end; i = block_end(i, end))
    space->double_kernels->add_columns(i, block_end(i, end), &pass->columns,
                                       pass->coefficients, pass->weight,
                                       pass->out);
  return true;
}

void ikm_add_columns(const ikm_space *space, ikm_wide *sum, double weight,
                     ikm_columns columns, const double *coefficients) {
  const history_pass pass = {space, columns, NULL, coefficients, weight, sum};
  run_pass(&pass, IKM_LOOP_SUM, add_bands);
}
