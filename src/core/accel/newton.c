// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/newton.h"
#include "accel/spectrum.h"
#include "linalg/eigenvalues.h"
#include "linalg/trust_region.h"
#include "vector/wide.h"

#include <math.h>
#include <string.h>

_Static_assert((int)IKM_LARGEST_HESSENBERG <= (int)IKM_MOST_EIGENVALUES,
               "ikm_newton_repels needs the eigenvalues of H");

// It has stalled when so many steps have not gained a tenth.
enum { PATIENCE = 8 };

// The share of the residual that a step may leave by using too few directions.
#define FORCING 1e-3

// The table holds H, then the step in the basis, and then work space.
static double *h_column(const ikm_newton *newton, size_t j) {
  return (double *)newton->table.data + j * (newton->capacity + 1);
}

static double *coordinates(const ikm_newton *newton) {
  return h_column(newton, newton->capacity);
}

static double *work(const ikm_newton *newton) {
  return h_column(newton, newton->capacity + 1);
}

// The last column is scratch.
static ikm_wide *direction(const ikm_run *run, const ikm_newton *newton,
                           size_t j) {
  return ikm_column(&run->space, newton->basis, j);
}

static bool reserve(ikm_run *run, ikm_newton *newton) {
  ikm_space *space = &run->space;
  const double length = (double)space->length;
  const double affordable = IKM_HISTORY_BYTES / (2 * sizeof(double) * length);
  const size_t capacity =
      (size_t)fmax(fmin(fmin(length, IKM_LARGEST_HESSENBERG), affordable), 1);
  ikm_reserve_stored(space, &newton->base);
  ikm_reserve_wide(space, &newton->basis, capacity + 2);
  ikm_reserve_table(space, &newton->table, 3 * (capacity + 1) * (capacity + 1));
  if (space->failed)
    ikm_release_within(space, newton, sizeof *newton);
  else
    newton->capacity = capacity;
  space->failed = false;
  return newton->capacity > 0;
}

static bool ask_difference(const ikm_run *run, ikm_newton *newton, void *next) {
  newton->differencing = true;
  ikm_copy(&run->space, next, newton->base.point.data);
  return ikm_displace(&run->space, next, newton->spacing,
                      direction(run, newton, newton->order));
}

static bool move_base(const ikm_run *run, ikm_newton *newton,
                      const ikm_sample *sample, void *next) {
  const ikm_space *space = &run->space;
  ikm_store(space, &newton->base, sample);
  newton->spacing = sqrt(run->epsilon * fmax(run->full_step, 1)) *
                    fmax(sample->size, fmin(sample->residual, 1));
  newton->order = 0;
  ikm_wide *first = direction(run, newton, 0);
  ikm_wide_subtract(space, first, sample->answer, sample->point);
  return ikm_wide_scale(space, first, 1 / sample->residual) &&
         ask_difference(run, newton, next);
}

bool ikm_newton_begin(ikm_run *run, ikm_newton *newton, const ikm_sample *start,
                      double radius, bool greedy, void *next) {
  newton->radius = radius;
  newton->greedy = greedy;
  newton->goal = 0.9 * start->residual;
  newton->idle_steps = 0;
  return (newton->capacity > 0 || reserve(run, newton)) &&
         move_base(run, newton, start, next);
}

// One step of Arnoldi's process. False if the space can grow no more.
static bool take_difference(const ikm_run *run, ikm_newton *newton,
                            const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  double *column = h_column(newton, newton->order);
  const size_t count = ++newton->order;
  ikm_wide *image = direction(run, newton, count);
  ikm_wide *step = direction(run, newton, newton->capacity + 1);
  ikm_wide_subtract(space, step, sample->point, newton->base.point.data);
  ikm_wide_subtract(space, image, sample->answer, newton->base.answer.data);
  ikm_wide_combine(space, image, 1 / newton->spacing, step,
                   -1 / newton->spacing, image);
  memset(column, 0, count * sizeof *column);
  // One pass of Gram and Schmidt's would lose the orthogonality.
  for (int pass = 0; pass < 2; pass++) {
    double *products = work(newton);
    ikm_multi_dot(space, newton->basis.data, (int)count, image, products);
    ikm_add_combination(space, image, -1, newton->basis.data, (int)count,
                        products);
    for (size_t i = 0; i < count; i++)
      column[i] += products[i];
  }
  column[count] = ikm_wide_norm(space, image);
  return count < newton->capacity &&
         column[count] > run->epsilon * ikm_small_norm(column, count) &&
         ikm_wide_scale(space, image, 1 / column[count]);
}

static void solve(ikm_newton *newton, double radius) {
  const ikm_hessenberg_problem problem = {newton->table.data,
                                          newton->capacity + 1, newton->order,
                                          newton->base.residual, work(newton)};
  newton->foreseen = ikm_solve_within(&problem, radius, coordinates(newton));
  newton->length = ikm_small_norm(coordinates(newton), newton->order);
  if (isinf(radius))
    newton->amplification = newton->length / newton->base.residual;
}

static bool ask_step(const ikm_run *run, ikm_newton *newton, void *next) {
  const ikm_space *space = &run->space;
  solve(newton, newton->radius);
  if (!(newton->foreseen < newton->base.residual &&
        newton->length > run->epsilon * newton->base.size))
    return false;
  ikm_wide *step = direction(run, newton, newton->capacity + 1);
  ikm_wide_clear(space, step);
  ikm_add_combination(space, step, 1, newton->basis.data, (int)newton->order,
                      coordinates(newton));
  newton->differencing = false;
  ikm_copy(space, next, newton->base.point.data);
  return ikm_displace(space, next, 1, step);
}

static bool after_difference(const ikm_run *run, ikm_newton *newton,
                             const ikm_sample *sample, void *next) {
  if (sample->answer) {
    const bool may_grow = take_difference(run, newton, sample);
    solve(newton, INFINITY);
    if (may_grow && (newton->foreseen > FORCING * newton->base.residual ||
                     newton->length > newton->radius))
      return ask_difference(run, newton, next);
  }
  return ask_step(run, newton, next);
}

// The rules for the radius are those of Nocedal and Wright, algorithm 4.1.
bool ikm_newton_step(const ikm_run *run, ikm_newton *newton,
                     const ikm_sample *sample, void *next) {
  if (newton->differencing)
    return after_difference(run, newton, sample, next);
  const double before = newton->base.residual;
  const double after = sample->answer ? sample->residual : INFINITY;
  const double ratio = (before - after) / (before - newton->foreseen);
  const bool taken = ratio > 0 || (newton->greedy && sample->answer);
  if (ratio > 0.75 || (newton->greedy && taken))
    newton->radius = fmax(newton->radius, 2 * newton->length);
  else if (ratio < 0.25)
    newton->radius = newton->length / 4;
  if (after < newton->goal) {
    newton->goal = 0.9 * after;
    newton->idle_steps = 0;
  } else if (++newton->idle_steps > PATIENCE) {
    return false;
  }
  return taken ? move_base(run, newton, sample, next)
               : ask_step(run, newton, next);
}

// The derivative of T is I - H.
bool ikm_newton_repels(const ikm_run *run, const ikm_newton *newton) {
  const size_t n = newton->order;
  if (n != run->space.length)
    return false;
  double *derivative = work(newton);
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < n; i++)
      derivative[i + j * n] =
          (i == j) - (i <= j + 1 ? h_column(newton, j)[i] : 0);
  return ikm_eigenvalues(derivative, n).largest_modulus >
         1 + IKM_LEAST_REPULSION;
}
