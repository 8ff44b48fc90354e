// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flow's next query.

#include "accel/continuation_parts.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

// How much of a positive entry a guess must leave.
#define POSITIVE_SHARE 0.1
#define NEGLIGIBLE 1e-8 // of the norm of x

// Drops the secants that the newer ones contradict, and returns the time step
// that the rest allow.
static double consult_spectrum(ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const ikm_step_control *control = &flow->control;
  ikm_model *model = &flow->model;
  const bool curved = record->last_stale > 0 &&
                      record->samples - record->last_stale < model->count;
  // A combination of secants can repel before any one of them expands.
  const bool wary =
      record->expansive || record->samples <= 2 * (int64_t)IKM_SMALL;
  if (!(curved || wary) || model->count == 0 ||
      control->time_step < control->damping ||
      flow->affinity.affine_afar == IKM_YES)
    return control->time_step;
  const ikm_basis basis = ikm_basis_of(model);
  const double time_step =
      wary && !record->seeking
          ? ikm_faithful_time_step(model, &basis, control->time_step,
                                   control->damping)
          : control->time_step;
  if (curved && basis.cut_short && !ikm_seems_affine(flow))
    ikm_model_keep(model, basis.factor.order);
  return time_step;
}

static bool seek(const ikm_run *run, ikm_continuation *flow, void *next) {
  ikm_step_control *control = &flow->control;
  ikm_model *model = &flow->model;
  control->unexplained = ikm_model_fit(model, INFINITY);
  control->reach = ikm_model_step(run, model, control->damping, next);
  control->time_step = fmax(control->time_step, 2 * control->damping);
  if (control->reach <= control->time_step || isinf(control->reach))
    return isfinite(control->reach);
  const double share = control->time_step / control->reach;
  control->unexplained += (1 - share) * (1 - control->unexplained);
  control->reach = control->time_step;
  return ikm_blend(&run->space, next, ikm_model_base(model).point, next, share);
}

// Zero is often a wall that iteration never crosses, as for weights, and the
// points beyond it belong to another fixed point. An affine T has none.
static bool may_have_walls(const ikm_run *run, const ikm_continuation *flow) {
  return !run->space.is_complex && !ikm_seems_affine(flow);
}

// Shortening the step keeps every linear quantity that T conserves, such as a
// total mass. Raising single entries does not, so only tiny ones are raised.
static void stay_off_walls(const ikm_run *run, ikm_continuation *flow,
                           void *next) {
  ikm_step_control *control = &flow->control;
  const ikm_sample base = ikm_model_base(&flow->model);
  const void *safe = base.answer;
  if (control->damping < 1) {
    void *damped = flow->model.s.data; // free until the next sample
    ikm_blend(&run->space, damped, base.point, base.answer, control->damping);
    safe = damped;
  }
  const double part =
      ikm_keep_positive(&run->space, next, safe, flow->signs.data,
                        POSITIVE_SHARE, NEGLIGIBLE * base.size);
  flow->record.walled = part < 1;
  control->reach *= part;
  control->unexplained += (1 - part) * (1 - control->unexplained);
}

static bool guess(const ikm_run *run, ikm_continuation *flow, void *next) {
  ikm_step_control *control = &flow->control;
  ikm_model *model = &flow->model;
  // Where one step does half the way, the rest is no further than a plain step.
  const bool quick =
      flow->record.samples == 2 && 2 * model->staged.sy >= model->staged.ss;
  control->unexplained =
      ikm_model_fit(model, quick ? INFINITY : control->time_step);
  control->reach = ikm_model_step(run, model, control->damping, next);
  if (isfinite(control->reach) && may_have_walls(run, flow))
    stay_off_walls(run, flow, next);
  return isfinite(control->reach);
}

bool ikm_continuation_propose(ikm_run *run, ikm_continuation *flow,
                              void *next) {
  ikm_flow_record *record = &flow->record;
  ikm_step_control *control = &flow->control;
  ikm_model_catch_up(run, &flow->model);
  const double time_step = consult_spectrum(flow);
  record->walled = false;
  record->held = time_step < control->time_step;
  if (record->held && ikm_seems_affine(flow) &&
      flow->affinity.affine_afar == IKM_UNKNOWN) {
    const ikm_sample base = ikm_model_base(&flow->model);
    if (ikm_affine_test_ask(run, &flow->affinity, IKM_PROBE_FAR, &base,
                            flow->model.shift.data, next))
      return true;
  }
  if (flow->safeguard.remaining > 0) {
    flow->safeguard.remaining--;
    return ikm_continuation_step_plainly(run, flow, next);
  }
  if (flow->model.count == 0 ||
      (time_step < control->damping && !record->seeking))
    return ikm_continuation_step_plainly(run, flow, next);
  const bool urgent = record->held || record->seeking || record->failures > 0;
  control->time_step =
      urgent ? time_step : ikm_model_handy_time_step(&flow->model, time_step);
  record->step = IKM_GUESS;
  record->on_safeguard = false;
  run->status.speculative = true;
  return record->seeking ? seek(run, flow, next) : guess(run, flow, next);
}
