// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/history.h"

#include <string.h>

static const double *numbers(const ikm_wide *vector) {
  return (const double *)vector;
}

static double *writable(ikm_wide *vector) { return (double *)vector; }

// Short blocks keep the vectors that are used again in the nearest cache. A
// history too large for any cache streams better in long ones.
static size_t block_end(size_t begin, size_t end) {
  const size_t rows = end < 40000 ? 1024 : 4096;
  return end - begin > rows ? begin + rows : end;
}

typedef struct {
  const ikm_space *space;
  const void *const *vectors;
  int count;
  const double *in[3];
  double weight;
  double *out;
} history_pass;

static size_t bytes_of(const history_pass *pass) {
  return (size_t)pass->count * pass->space->length * sizeof(double);
}

// Threads share out the vectors, so that each product is summed in one order.
static bool dot_vectors(const void *context, size_t first, size_t end) {
  const history_pass *pass = context;
  const ikm_space *space = pass->space;
  for (size_t i = 0; i < space->length; i = block_end(i, space->length))
    space->double_kernels->three_dots(i, block_end(i, space->length),
                                      pass->vectors + first, (int)(end - first),
                                      pass->in, pass->out + 3 * first);
  return true;
}

void ikm_three_dots(const ikm_space *space, const void *const *vectors,
                    int count, const ikm_wide *a, const ikm_wide *b,
                    const ikm_wide *c, double *products) {
  enum { VECTORS_IN_A_PIECE = 10 };
  const history_pass pass = {
      space, vectors, count, {numbers(a), numbers(b), numbers(c)}, 1, products};
  memset(products, 0, 3 * (size_t)count * sizeof *products);
  ikm_run_loop(
      space, IKM_LOOP_DOTS, bytes_of(&pass),
      (ikm_loop){dot_vectors, &pass, (size_t)count, VECTORS_IN_A_PIECE});
}

static bool add_entries(const void *context, size_t begin, size_t end) {
  const history_pass *pass = context;
  for (size_t i = begin; i < end; i = block_end(i, end))
    pass->space->double_kernels->add_arrays(i, block_end(i, end), pass->vectors,
                                            pass->count, pass->in[0],
                                            pass->weight, pass->out);
  return true;
}

void ikm_add_vectors(const ikm_space *space, ikm_wide *sum, double weight,
                     const void *const *vectors, int count,
                     const double *coefficients) {
  const history_pass pass = {space,          vectors, count,
                             {coefficients}, weight,  writable(sum)};
  ikm_run_loop(
      space, IKM_LOOP_SUM, bytes_of(&pass),
      (ikm_loop){add_entries, &pass, space->length, IKM_PIECE_LENGTH / 8});
}

void ikm_wide_turn(const ikm_space *space, ikm_wide *out,
                   const ikm_wide *vector) {
  for (size_t i = 0; i < space->length; i += 2) {
    writable(out)[i] = -numbers(vector)[i + 1];
    writable(out)[i + 1] = numbers(vector)[i];
  }
}
