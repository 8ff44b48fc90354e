// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/secants.h"
#include "vector/wide.h"

#include <math.h>

enum { DEFAULT_MEMORY = 40 };
#define REGULARISATION 1e-12

int ikm_affordable_memory(size_t length, double wanted) {
  const double affordable =
      IKM_HISTORY_BYTES / (2 * sizeof(double) * (double)length);
  return (int)fmin(wanted, affordable);
}

int ikm_memory(const ikm_config *config) {
  // A real run may turn complex, and so double its length.
  const double length = (double)config->length;
  if (sizeof(ikm_blas_int) < sizeof(size_t) && 2 * length > INT32_MAX)
    return 0;
  if (config->memory >= 0)
    return (int)fmin(config->memory, length);
  return ikm_affordable_memory(config->length, fmin(DEFAULT_MEMORY, length));
}

void ikm_secants_reserve(ikm_run *run, ikm_secants *secants) {
  ikm_space *space = &run->space;
  const size_t memory = (size_t)ikm_memory(&run->config);
  ikm_reserve_wide(space, &secants->g, 1);
  ikm_reserve_wide(space, &secants->t, 1);
  ikm_reserve_wide(space, &secants->work, 1);
  ikm_reserve_wide(space, &secants->y, memory);
  ikm_reserve_wide(space, &secants->f, memory);
  secants->coefficients =
      ikm_reserve_table(space, &secants->table, (memory + 1) * memory);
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

// A ring's columns, oldest first, lie in at most two runs. The first has these.
static int before_wrap(const ikm_secants *secants, int count) {
  const int to_end = secants->cholesky.capacity - secants->oldest;
  return count < to_end ? count : to_end;
}

// Sets the coefficients to the inner products of `vector` with Y's columns.
static void project(const ikm_space *space, ikm_secants *secants, int count,
                    const ikm_wide *vector) {
  const int older = before_wrap(secants, count);
  ikm_multi_dot(space, ikm_column(space, secants->y, (size_t)secants->oldest),
                older, vector, secants->coefficients);
  ikm_multi_dot(space, secants->y.data, count - older, vector,
                secants->coefficients + older);
}

// Adds `weight` times the ring's combination by the coefficients.
static void add_combination(const ikm_space *space, const ikm_secants *secants,
                            ikm_vector ring, double weight, ikm_wide *sum) {
  const int count = secants->cholesky.order;
  if (count == 0)
    return;
  const int older = before_wrap(secants, count);
  ikm_add_combination(space, sum, weight,
                      ikm_column(space, ring, (size_t)secants->oldest), older,
                      secants->coefficients);
  ikm_add_combination(space, sum, weight, ring.data, count - older,
                      secants->coefficients + older);
}

static int claim_slot(ikm_secants *secants) {
  const int capacity = secants->cholesky.capacity;
  ikm_secants_keep(secants, capacity - 1);
  return (secants->oldest + secants->cholesky.order) % capacity;
}

static void add_column(const ikm_run *run, ikm_secants *secants,
                       const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  const size_t slot = (size_t)claim_slot(secants);
  ikm_wide *y = ikm_column(space, secants->y, slot);
  ikm_wide *f = ikm_column(space, secants->f, slot);
  ikm_wide_secant(space, sample->point, sample->answer, secants->g.data,
                  secants->t.data, y, f);

  // A change that is mostly rounding error gets little weight, or none.
  const double length = ikm_wide_norm(space, y);
  const double rounding = run->epsilon * (sample->size + sample->residual);
  const bool usable = length > rounding &&
                      ikm_wide_scale(space, y, 1 / length) &&
                      ikm_wide_scale(space, f, 1 / length);
  double regularisation = 1;
  if (usable) {
    regularisation = REGULARISATION + (rounding / length) * (rounding / length);
  } else {
    ikm_wide_clear(space, y);
    ikm_wide_clear(space, f);
  }
  project(space, secants, secants->cholesky.order + 1, y);
  ikm_cholesky_append(&secants->cholesky, secants->coefficients,
                      1 + regularisation, regularisation);
}

void ikm_secants_add(const ikm_run *run, ikm_secants *secants,
                     const ikm_sample *sample) {
  if (secants->primed && secants->cholesky.capacity > 0)
    add_column(run, secants, sample);
  else
    ikm_wide_secant(&run->space, sample->point, sample->answer, secants->g.data,
                    secants->t.data, secants->work.data, secants->work.data);
  secants->primed = true;
  secants->residual = sample->residual;
}

// Sets work to T x + (1 - relaxation) g.
static ikm_wide *relaxed(const ikm_run *run, ikm_secants *secants,
                         double relaxation) {
  ikm_wide_combine(&run->space, secants->work.data, 1, secants->t.data,
                   1 - relaxation, secants->g.data);
  return secants->work.data;
}

bool ikm_secants_extrapolate(const ikm_run *run, ikm_secants *secants,
                             void *next) {
  if (secants->cholesky.order > 0 && secants->residual > 0) {
    project(&run->space, secants, secants->cholesky.order, secants->g.data);
    ikm_cholesky_forward(&secants->cholesky, secants->coefficients);
  }
  ikm_wide *point = relaxed(run, secants, 1);
  ikm_cholesky_backward(&secants->cholesky, secants->coefficients);
  add_combination(&run->space, secants, secants->f, -1, point);
  return ikm_narrow(&run->space, next, 1, point);
}

bool ikm_secants_relax(const ikm_run *run, ikm_secants *secants,
                       double relaxation, void *next) {
  return ikm_narrow(&run->space, next, 1, relaxed(run, secants, relaxation));
}
