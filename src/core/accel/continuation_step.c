// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The next query of a continuation.

#include "accel/continuation.h"
#include "accel/spectrum.h"
#include "run/setback.h"
#include "vector/entries.h"

#include <math.h>

// How much of a positive entry a guess must leave.
#define POSITIVE_SHARE 0.1

enum { MOST_SAFEGUARD_FAILURES = 6 }; // each quarters the damping

// The time step that the repulsion of the model allows.
static double allowed_time_step(const ikm_continuation *flow) {
  const ikm_step_control *control = &flow->control;
  // A combination of secants can repel before any one of them expands.
  const bool wary =
      flow->record.expansive || flow->record.samples <= 2 * (int64_t)IKM_SMALL;
  if (!wary || control->time_step < control->damping ||
      flow->affinity.affine_afar == IKM_YES)
    return control->time_step;
  return ikm_faithful_time_step(&flow->model, control->time_step);
}

// Zero is often a boundary that iteration never crosses, as for weights, and
// the points beyond it belong to another fixed point. The whole step is
// shortened, which keeps every linear quantity that T conserves. Raising a
// single entry does not, so that is done only within rounding, where an entry
// that is dying out would otherwise block every step.
static void keep_positive(const ikm_run *run, ikm_continuation *flow,
                          void *next) {
  if (run->space.is_complex || ikm_seems_affine(flow))
    return;
  ikm_step_control *control = &flow->control;
  const ikm_sample base = ikm_model_base(&flow->model);
  const void *safe = ikm_safe_image(run, flow, control->damping);
  const double part =
      ikm_keep_positive(&run->space, next, safe, flow->signs.data,
                        POSITIVE_SHARE, run->epsilon * base.size);
  flow->record.kept_positive = part < 1;
  control->unexplained += (1 - part) * (1 - control->unexplained);
}

static bool guess(const ikm_run *run, ikm_continuation *flow, void *next) {
  ikm_step_control *control = &flow->control;
  ikm_model *model = &flow->model;
  control->unexplained = ikm_model_fit(model, control->time_step);
  if (!ikm_model_step(run, model, control->damping, NULL, next))
    return false;
  control->length = ikm_wide_norm(&run->space, model->shift.data) *
                    (model->unit / ikm_model_base(model).residual);
  keep_positive(run, flow, next);
  return isfinite(control->length);
}

bool ikm_continuation_step_plainly(ikm_run *run, ikm_continuation *flow,
                                   void *next) {
  ikm_flow_record *record = &flow->record;
  const ikm_sample base = ikm_model_base(&flow->model);
  record->step = IKM_PLAIN_STEP;
  const double damping = flow->control.damping;
  record->on_safeguard = record->base_on_safeguard && damping <= 1;
  run->status.speculative = !record->on_safeguard || ikm_may_calibrate(flow);
  run->status.procedure = damping == 1  ? IKM_BY_PLAIN_STEP
                          : damping < 1 ? IKM_BY_DAMPED_STEP
                                        : IKM_BY_LONG_STEP;
  run->may_retreat =
      record->failures < MOST_SAFEGUARD_FAILURES || record->expansive;
  if (!ikm_blend(&run->space, next, base.point, base.answer, damping))
    return false;
  if (ikm_full_step(flow) != 1)
    keep_positive(run, flow, next);
  return true;
}

static void speculate(ikm_run *run, ikm_flow_record *record,
                      ikm_step_kind step) {
  record->step = step;
  record->on_safeguard = false;
  run->status.speculative = true;
  run->status.procedure = step == IKM_GUESS ? IKM_BY_GUESS : IKM_BY_BFGS;
}

// Whether the next step is one of BFGS.
static bool minimises(const ikm_run *run, ikm_continuation *flow) {
  ikm_flow_record *record = &flow->record;
  const bool wanted =
      flow->affinity.affine == IKM_NO && ikm_favours_bfgs(run, flow);
  if (wanted && !record->minimising)
    ikm_bfgs_begin(&record->bfgs, &flow->model, ikm_full_step(flow));
  record->minimising = wanted;
  return wanted;
}

bool ikm_continuation_propose(ikm_run *run, ikm_continuation *flow,
                              void *next) {
  ikm_flow_record *record = &flow->record;
  ikm_step_control *control = &flow->control;
  ikm_model_catch_up(run, &flow->model);
  ikm_bfgs_compare_secants(&record->bfgs, &flow->model);
  record->kept_positive = record->held = false;
  // With one unknown, every secant has the slope that a plain step would find.
  if (ikm_safeguard_takes_step(&flow->safeguard) ||
      (control->calibration.measuring && run->space.length > 1))
    return ikm_continuation_step_plainly(run, flow, next);
  if (minimises(run, flow)) {
    speculate(run, record, IKM_BFGS_STEP);
    return ikm_bfgs_step(run, &record->bfgs, &flow->model, next);
  }
  const double time_step = allowed_time_step(flow);
  record->held = time_step < control->time_step;
  if (record->held && ikm_seems_affine(flow) &&
      flow->affinity.affine_afar == IKM_UNKNOWN) {
    const ikm_sample base = ikm_model_base(&flow->model);
    if (ikm_affine_test_ask(run, &flow->affinity, IKM_PROBE_FAR, &base,
                            flow->model.shift.data, next))
      return true;
  }
  if (flow->model.count == 0 || time_step < control->damping)
    return ikm_continuation_step_plainly(run, flow, next);
  control->time_step = record->held
                           ? time_step
                           : ikm_model_handy_time_step(&flow->model, time_step);
  speculate(run, record, IKM_GUESS);
  return guess(run, flow, next);
}

static void resume_safeguard(const ikm_run *run, ikm_continuation *flow) {
  const ikm_sample last = ikm_sample_of(&flow->safeguard.last);
  ikm_continuation_restart(run, flow, &last, flow->control.damping);
  flow->record.base_on_safeguard = true;
  ikm_safeguard_resume(&flow->safeguard);
}

bool ikm_continuation_retreat(ikm_run *run, ikm_continuation *flow,
                              void *next) {
  ikm_flow_record *record = &flow->record;
  record->bfgs.radius = 0;
  flow->control.time_step = 0;
  ikm_calibration *calibration = &flow->control.calibration;
  if (ikm_may_calibrate(flow)) {
    const ikm_sample first = ikm_sample_of(&flow->affinity.first);
    if (ikm_calibration_ask(run, calibration, &first, IKM_MOST_SHORTENING,
                            next))
      return true;
  } else if (record->step == IKM_PLAIN_STEP) {
    if (flow->control.damping > 1) {
      ikm_calibration_shorten(calibration);
      flow->control.damping = calibration->full_step;
    } else if (!record->on_safeguard)
      resume_safeguard(run, flow);
    else if (record->failures++ < MOST_SAFEGUARD_FAILURES)
      flow->control.damping /= 4;
    else
      return false;
  }
  ikm_continuation_step_plainly(run, flow, next);
  return true;
}
