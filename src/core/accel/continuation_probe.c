// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// When to ask whether T is affine, and what the guesses tell of that.

#include "accel/continuation_parts.h"

#include <math.h>

// A guess that misses by less has tested T as well as a probe would.
#define EXACT 1e-9

// An affine T can only cause a model error by its rounding, and by magnifying
// what the fit left unexplained. It may do so before any secant has shown that
// it can.
void ikm_judge_affinity(const ikm_run *run, ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const ikm_secant *secant = &flow->model.staged;
  const double excused =
      fmax(record->expansive ? 3 * record->gain : 0, 2) *
          flow->control.unexplained +
      ikm_loose_rounding_level(run, secant->rounding / run->epsilon);
  if (record->model_error > IKM_STALE + excused)
    ikm_affine_test_refute(&flow->affinity);
  else if (secant->miss < EXACT && flow->affinity.affine == IKM_UNKNOWN)
    flow->affinity.affine = IKM_YES;
}

// Whether the run is held back in a way that an affine T does not need.
static bool is_cautious(const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  return record->kept_positive ||
         (record->expansive && (record->held || flow->control.damping < 1));
}

static bool doubts_affinity(const ikm_run *run, const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const ikm_model *model = &flow->model;
  const bool due = record->samples >= record->next_probe;
  const bool stale = record->model_error > IKM_STALE;
  if (ikm_model_wants_room(run, model) &&
      (size_t)model->capacity < run->space.length &&
      (due || !ikm_seems_affine(flow)))
    return true;
  if (ikm_seems_affine(flow))
    return due && stale;
  return ikm_favours_bfgs(run, flow) || (due && is_cautious(flow));
}

// Probes are made only when the answer would change what is done.
bool ikm_probes(ikm_run *run, ikm_continuation *flow, void *next) {
  ikm_flow_record *record = &flow->record;
  ikm_affine_test *affinity = &flow->affinity;
  if (affinity->affine == IKM_NO || !flow->model.has_base)
    return false;
  const bool aside = run->space.is_complex &&
                     affinity->complex_linear != IKM_NO &&
                     flow->model.capacity > 1;
  if (!(aside && affinity->complex_linear == IKM_UNKNOWN) &&
      !doubts_affinity(run, flow))
    return false;
  record->next_probe = record->samples + record->samples / 4 + IKM_FIRST_PROBE;
  const ikm_sample latest = ikm_model_staged(&flow->model);
  return ikm_affine_test_ask(run, affinity,
                             aside ? IKM_PROBE_ASIDE : IKM_PROBE_BETWEEN,
                             &latest, flow->model.shift.data, next);
}
