// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "methods/inertial.h"

static ikm_inertia *inertia_of(const ikm_run *run) { return run->method_state; }

const ikm_inertia *ikm_lagging_inertia(const ikm_run *run) {
  return run->config.method->lag == &ikm_inertial_lag ? inertia_of(run) : NULL;
}

void ikm_inertial_reserve(ikm_run *run) {
  ikm_reserve(&run->space, &inertia_of(run)->lagged);
}

void ikm_inertial_list_state(ikm_run *run, ikm_state *state) {
  ikm_inertia *inertia = inertia_of(run);
  ikm_list_number(state, "alpha", &inertia->current.alpha);
  ikm_list_number(state, "beta", &inertia->current.beta);
  ikm_list_number(state, "lambda", &inertia->current.lambda);
  ikm_list_vector(state, "lagged", inertia->lagged.data);
}

void ikm_inertial_extrapolations(const ikm_run *run, const void *iterate,
                                 void *y, void *z) {
  ikm_inertia_extrapolations(&run->space, inertia_of(run), iterate, y, z);
}

static bool query_leads(const ikm_run *run) {
  return inertia_of(run)->current.beta != 0;
}

static void iterate(const ikm_run *run, const void *query, void *out) {
  ikm_inertia_iterate(&run->space, inertia_of(run), query, out);
}

static void result(const ikm_run *run, const void *query, void *out) {
  ikm_inertia_result(&run->space, inertia_of(run), query, out);
}

static void arrive(ikm_run *run, void *query) {
  ikm_inertia_arrive(&run->space, inertia_of(run), query);
}

static const void *last_finite(const ikm_run *run) {
  return inertia_of(run)->lagged.data;
}

const ikm_lag ikm_inertial_lag = {query_leads, iterate, result, arrive,
                                  last_finite};
