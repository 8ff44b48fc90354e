// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "secants.h"
#include "blas.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_MEMORY = 40 };
#define REGULARISATION 1e-12
#define DEFAULT_HISTORY_BYTES 0.9e9

int ikm_memory(const ikm_config *config) {
  // A real run may turn complex, and so double its length.
  const double length = (double)config->length;
  if (sizeof(ikm_blas_int) < sizeof(size_t) && 2 * length > INT32_MAX)
    return 0;
  if (config->memory >= 0)
    return (int)fmin(config->memory, length);
  const double affordable =
      DEFAULT_HISTORY_BYTES / (2 * sizeof(double) * length);
  return (int)fmin(fmin(DEFAULT_MEMORY, length), affordable);
}

void ikm_secants_reserve(ikm_run *run, ikm_secants *secants) {
  ikm_space *space = &run->space;
  const size_t memory = (size_t)ikm_memory(&run->config);
  ikm_reserve_doubles(space, &secants->g, 1);
  ikm_reserve_doubles(space, &secants->t, 1);
  ikm_reserve_doubles(space, &secants->work, 1);
  ikm_reserve_doubles(space, &secants->y, memory);
  ikm_reserve_doubles(space, &secants->f, memory);
  secants->coefficients = ikm_reserve_table(space, (memory + 1) * memory);
  secants->cholesky = (ikm_cholesky){
      secants->coefficients ? secants->coefficients + memory : NULL,
      (int)memory, 0};
}

void ikm_secants_keep(ikm_secants *secants, int count) {
  ikm_cholesky *cholesky = &secants->cholesky;
  if (count == 0)
    cholesky->order = secants->oldest = 0;
  while (cholesky->order > count) {
    ikm_cholesky_drop_first(cholesky, secants->coefficients);
    secants->oldest = (secants->oldest + 1) % cholesky->capacity;
  }
}

void ikm_secants_forget(ikm_secants *secants) {
  ikm_secants_keep(secants, 0);
  secants->primed = false;
}

// A ring's columns, oldest first, lie in at most two runs.
typedef struct {
  const double *columns;
  ikm_blas_int count;
  double *coefficients;
} stretch;

static void split(const ikm_run *run, const ikm_secants *secants,
                  const ikm_vector *ring, int count, stretch parts[2]) {
  const double *base = ring->data;
  const int to_end = secants->cholesky.capacity - secants->oldest;
  const int older = count < to_end ? count : to_end;
  parts[0] = (stretch){base + (size_t)secants->oldest * run->space.length,
                       older, secants->coefficients};
  parts[1] = (stretch){base, count - older, secants->coefficients + older};
}

// Sets the coefficients to the inner products of `vector` with Y's columns.
static void project(const ikm_run *run, ikm_secants *secants, int count,
                    const double *vector) {
  const ikm_blas_int rows = (ikm_blas_int)run->space.length;
  const ikm_blas_int step = 1;
  const double one = 1;
  const double zero = 0;
  stretch parts[2];
  split(run, secants, &secants->y, count, parts);
  for (int i = 0; i < 2 && parts[i].count > 0; i++)
    dgemv_("T", &rows, &parts[i].count, &one, parts[i].columns, &rows, vector,
           &step, &zero, parts[i].coefficients, &step, 1);
}

// Adds `weight` times the ring's combination by the coefficients.
static void add_combination(const ikm_run *run, const ikm_secants *secants,
                            const ikm_vector *ring, double weight,
                            double *sum) {
  const ikm_blas_int rows = (ikm_blas_int)run->space.length;
  const ikm_blas_int step = 1;
  const double one = 1;
  stretch parts[2];
  split(run, secants, ring, secants->cholesky.order, parts);
  for (int i = 0; i < 2 && parts[i].count > 0; i++)
    dgemv_("N", &rows, &parts[i].count, &weight, parts[i].columns, &rows,
           parts[i].coefficients, &step, &one, sum, &step, 1);
}

static int claim_slot(ikm_secants *secants) {
  const int capacity = secants->cholesky.capacity;
  ikm_secants_keep(secants, capacity - 1);
  return (secants->oldest + secants->cholesky.order) % capacity;
}

static void add_column(const ikm_run *run, ikm_secants *secants,
                       const ikm_sample *sample) {
  const ikm_kernels *doubles = run->space.double_kernels;
  const size_t n = run->space.length;
  const size_t offset = (size_t)claim_slot(secants) * n;
  double *y = (double *)secants->y.data + offset;
  double *f = (double *)secants->f.data + offset;
  run->space.kernels->secant(n, sample->point, sample->answer, secants->g.data,
                             secants->t.data, y, f);

  // A change that is mostly rounding error gets little weight, or none.
  const double length = ikm_measure(doubles, n, y, f).size;
  const double rounding = run->epsilon * (sample->size + sample->residual);
  const bool usable = length > rounding &&
                      doubles->narrow(n, y, y, 1 / length) &&
                      doubles->narrow(n, f, f, 1 / length);
  double regularisation = 1;
  if (usable) {
    regularisation = REGULARISATION + (rounding / length) * (rounding / length);
  } else {
    memset(y, 0, n * sizeof *y);
    memset(f, 0, n * sizeof *f);
  }
  project(run, secants, secants->cholesky.order + 1, y);
  ikm_cholesky_append(&secants->cholesky, secants->coefficients,
                      1 + regularisation, regularisation);
}

void ikm_secants_add(const ikm_run *run, ikm_secants *secants,
                     const ikm_sample *sample) {
  if (secants->primed && secants->cholesky.capacity > 0)
    add_column(run, secants, sample);
  else
    run->space.kernels->secant(run->space.length, sample->point, sample->answer,
                               secants->g.data, secants->t.data,
                               secants->work.data, secants->work.data);
  secants->primed = true;
  secants->residual = sample->residual;
}

double ikm_secants_fit(const ikm_run *run, ikm_secants *secants) {
  const int count = secants->cholesky.order;
  if (count == 0 || secants->residual == 0)
    return secants->residual;
  project(run, secants, count, secants->g.data);
  ikm_cholesky_forward(&secants->cholesky, secants->coefficients);
  double unexplained = 1;
  for (int j = 0; j < count; j++) {
    const double share = secants->coefficients[j] / secants->residual;
    unexplained -= share * share;
  }
  return secants->residual * sqrt(fmax(unexplained, 0));
}

// Sets work to T x + (1 - relaxation) g.
static double *relaxed(const ikm_run *run, ikm_secants *secants,
                       double relaxation) {
  const ikm_operands operands = {.out = secants->work.data,
                                 .a = secants->t.data,
                                 .b = secants->g.data,
                                 .p = 1,
                                 .q = 1 - relaxation};
  ikm_run_pass(&run->space, run->space.double_kernels->combine, &operands);
  return secants->work.data;
}

bool ikm_secants_extrapolate(const ikm_run *run, ikm_secants *secants,
                             double mixing, void *next) {
  double *point = relaxed(run, secants, mixing);
  ikm_cholesky_backward(&secants->cholesky, secants->coefficients);
  add_combination(run, secants, &secants->f, -1, point);
  if (mixing != 1)
    add_combination(run, secants, &secants->y, mixing - 1, point);
  return run->space.kernels->narrow(run->space.length, next, point, 1);
}

double ikm_secants_ascent(const ikm_run *run, const ikm_secants *secants) {
  const double *g = secants->g.data;
  const double *t = secants->t.data;
  const double *point = secants->work.data;
  double sum = 0;
  for (size_t i = 0; i < run->space.length; i++)
    sum += g[i] / secants->residual * (point[i] - t[i] - g[i]);
  return sum;
}

bool ikm_secants_relax(const ikm_run *run, ikm_secants *secants,
                       double relaxation, void *next) {
  return run->space.kernels->narrow(run->space.length, next,
                                    relaxed(run, secants, relaxation), 1);
}
