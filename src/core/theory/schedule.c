// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The softplus schedule. With h = (a + 1) log K / K and t_k = a log K - h k,
//
//   omega_k = softplus(t_k),
//   r_k     = 2 log1p(expm1(h) sigmoid(t_k)) / omega_k.
//
// These equal the paper's log(1 + K^(a - (a+1)k/K)) and
// 2 (omega_{k-1} / omega_k - 1), of which the first overflows and the second
// loses as many digits as K has.

#include "theory/schedule.h"
#include "platform/threads.h"

#include <float.h>
#include <math.h>

double ikm_tuning_limit(double horizon) { return horizon / log2(horizon) - 1; }

double ikm_default_tuning(double horizon) {
  return fmin(1, ikm_tuning_limit(horizon));
}

bool ikm_tuning_is_admissible(double horizon, double tuning) {
  // The caller's own formula for the limit may round the other way.
  const double limit = ikm_tuning_limit(horizon);
  return tuning > 0 && tuning <= limit + 4 * DBL_EPSILON * (limit + 1);
}

ikm_softplus ikm_softplus_make(double horizon, double tuning) {
  ikm_softplus schedule = {.horizon = horizon, .tuning = tuning};
  schedule.clock_unit = log(horizon) / horizon;
  schedule.growth = expm1((tuning + 1) * schedule.clock_unit);
  const double omega_0 =
      ikm_softplus_at(&schedule, ikm_softplus_clock(&schedule, 0)).omega;
  schedule.mass = 4 * (1 + 1 / tuning) * omega_0 / horizon;
  return schedule;
}

double ikm_softplus_clock(const ikm_softplus *schedule, double k) {
  // One rounding, because the two terms cancel where the schedule turns.
  return fma(schedule->tuning, schedule->horizon - k, -k) *
         schedule->clock_unit;
}

ikm_softplus_term ikm_softplus_at(const ikm_softplus *schedule, double t) {
  const double tail = exp(-fabs(t));
  const double omega = (t > 0 ? t : 0) + log1p(tail);
  const double sigmoid = (t > 0 ? 1 : tail) / (1 + tail);
  return (ikm_softplus_term){omega,
                             2 * log1p(schedule->growth * sigmoid) / omega};
}

ikm_softplus_step ikm_softplus_step_at(const ikm_softplus *schedule, double k,
                                       double beta) {
  const ikm_softplus_term term =
      ikm_softplus_at(schedule, ikm_softplus_clock(schedule, k));
  const double r = term.r;
  const double u = 1.5 * r / ((1 + r) * (2 + r));
  const double mu = schedule->mass / (term.omega * (1 + r / 2));
  const double lambda = u * r / mu;
  const double alpha = (u - lambda) / (1 - lambda) * beta;
  return (ikm_softplus_step){
      {alpha, beta, lambda}, term.omega, r, u, mu, 4 / (3 * r)};
}

// So many take long enough that waiting for a busy core matters little.
enum { THREADED_STEPS = 1 << 20 };

typedef struct {
  ikm_softplus schedule;
  size_t offset;
  const ikm_schedule_columns *columns;
} filling;

static bool fill_piece(const void *context, size_t begin, size_t end) {
  const filling *task = context;
  const ikm_schedule_columns *columns = task->columns;
  begin += task->offset;
  const ikm_softplus_step before =
      ikm_softplus_step_at(&task->schedule, (double)begin, 0);
  if (begin == 0)
    columns->omega[0] = before.omega;
  double beta = begin == 0 ? 0 : before.next_beta;
  for (size_t i = begin; i < end + task->offset; i++) {
    const ikm_softplus_step step =
        ikm_softplus_step_at(&task->schedule, (double)(i + 1), beta);
    columns->alpha[i] = step.coefficients.alpha;
    columns->beta[i] = beta;
    columns->lambda[i] = step.coefficients.lambda;
    columns->r[i] = step.r;
    columns->u[i] = step.u;
    columns->mu[i] = step.mu;
    columns->omega[i + 1] = step.omega;
    beta = step.next_beta;
  }
  return true;
}

void ikm_fill_schedule(double horizon, double tuning, int64_t first,
                       int64_t last, const ikm_schedule_columns *columns) {
  const filling task = {ikm_softplus_make(horizon, tuning), (size_t)(first - 1),
                        columns};
  const size_t count = (size_t)(last - first + 1);
  if (count < THREADED_STEPS)
    fill_piece(&task, 0, count);
  else
    ikm_in_parallel((ikm_loop){fill_piece, &task, count, IKM_PIECE_LENGTH});
}

ikm_coefficients ikm_fastkm_coefficients(double damping, double step_size,
                                         double k) {
  const double pull = step_size * (damping - 2) / 2;
  return (ikm_coefficients){.alpha = k * (1 - step_size) / (k + damping - pull),
                            .beta = 2 * k / (damping - 2),
                            .lambda = pull / (k + damping)};
}

double ikm_sequence_at(ikm_sequence sequence, int64_t k) {
  const uint64_t held =
      (uint64_t)k < sequence.count ? (uint64_t)k : sequence.count;
  return sequence.values[held - 1];
}
