// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "theory/inertia.h"

bool ikm_inertia_step(const ikm_space *space, ikm_inertia *inertia,
                      const void *query, const void *answer,
                      ikm_coefficients following, void *next) {
  // d_{k+1} = momentum d_k - lambda_k (z_k - T z_k), and
  // z_{k+1} = x_k + reach d_{k+1}.
  const ikm_coefficients c = inertia->current;
  const double momentum = (1 - c.lambda) * c.alpha + c.lambda * c.beta;
  const double advance = 1 / (1 + c.beta);
  const double reach = 1 + following.beta;
  const ikm_operands operands = {.out = next,
                                 .state = inertia->lagged.data,
                                 .a = query,
                                 .b = answer,
                                 .p = advance,
                                 .q = reach * momentum * advance,
                                 .r = reach * c.lambda};
  inertia->current = following;
  return ikm_run_pass(space, space->kernels->inertial, &operands);
}

void ikm_inertia_iterate(const ikm_space *space, const ikm_inertia *inertia,
                         const void *query, void *iterate) {
  ikm_blend(space, iterate, inertia->lagged.data, query,
            1 / (1 + inertia->current.beta));
}

void ikm_inertia_result(const ikm_space *space, const ikm_inertia *inertia,
                        const void *query, void *result) {
  const double beta = inertia->current.beta;
  ikm_shift(space, result, query, -beta / (1 + beta), query,
            inertia->lagged.data);
}

// base + weight d_k, once `lagged` holds (1 + beta_k) d_k.
static void add_step(const ikm_space *space, const ikm_inertia *inertia,
                     const void *base, double weight, void *out) {
  ikm_combine(space, out, 1, base, weight / (1 + inertia->current.beta),
              inertia->lagged.data);
}

void ikm_inertia_arrive(const ikm_space *space, ikm_inertia *inertia,
                        void *query) {
  void *lead = inertia->lagged.data;
  ikm_combine(space, lead, 1, query, -1, lead);
  add_step(space, inertia, query, -inertia->current.beta, query);
}

void ikm_inertia_extrapolations(const ikm_space *space,
                                const ikm_inertia *inertia, const void *iterate,
                                void *y, void *z) {
  add_step(space, inertia, iterate, inertia->current.alpha, y);
  add_step(space, inertia, iterate, inertia->current.beta, z);
}

static ikm_coefficients advance_schedule(ikm_inertial_km *km) {
  const ikm_softplus_step step =
      ikm_softplus_step_at(&km->schedule, ++km->k, km->next_beta);
  km->next_beta = step.next_beta;
  return step.coefficients;
}

void ikm_inertial_km_begin(const ikm_space *space, ikm_inertial_km *km,
                           const void *x1, ikm_softplus schedule) {
  km->schedule = schedule;
  km->k = km->next_beta = 0;
  km->inertia.current = advance_schedule(km);
  ikm_copy(space, km->inertia.lagged.data, x1);
}

bool ikm_inertial_km_step(const ikm_space *space, ikm_inertial_km *km,
                          const void *query, const void *answer, void *next) {
  return ikm_inertia_step(space, &km->inertia, query, answer,
                          advance_schedule(km), next);
}
