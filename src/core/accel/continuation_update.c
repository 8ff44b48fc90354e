// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a continuation learns from a sample, and whether it moves there.

#include "accel/continuation_parts.h"
#include "vector/entries.h"

#include <math.h>

// The error at which a guess is dropped. Otherwise a leap across the solution
// would be the base of the next.
#define WILD 1.5

// After a model error, the share of the secants that is kept, and the share of
// the error that is laid on them. Old secants mislead on a curved T.
#define KEPT_IF_STALE 0.8
#define KEPT_IF_WILD 0.5
#define BLAMED 0.3

// The rise of the residual that a step may cause if it overshoots, and that
// makes a departure if T repels.
#define RISE 4.0

static void begin(const ikm_run *run, ikm_continuation *flow,
                  const ikm_sample *first) {
  flow->control = ikm_first_control(1);
  flow->record.on_safeguard = true;
  flow->record.next_probe = IKM_FIRST_PROBE;
  flow->record.least_residual = first->residual;
  flow->record.residual_mark = first->residual;
  ikm_affine_test_begin(run, &flow->affinity, first);
  ikm_forget_signs(&run->space, flow->signs.data);
}

static void measure(ikm_run *run, ikm_continuation *flow,
                    const ikm_sample *sample) {
  ikm_flow_record *record = &flow->record;
  const ikm_secant *secant = &flow->model.staged;
  if (record->samples++ == 0)
    begin(run, flow, sample);
  ikm_model_stage(run, &flow->model, sample);
  record->expansive |= ikm_expands(secant);
  run->expansive = record->expansive;
  record->gain = fmax(record->gain, sqrt(secant->yy / secant->ss));
  record->model_error =
      record->step == IKM_GUESS ? ikm_model_error(&flow->control, secant) : 0;
  if (record->step == IKM_GUESS)
    ikm_judge_affinity(run, flow);
}

// These learn from the staged sample, and tell whether it is to be the base.

// A plain step that has overshot far is taken again with the new damping. From
// where it ended, a steep T would need many calls to come back.
static bool judge_steepness(ikm_continuation *flow) {
  const ikm_secant *secant = &flow->model.staged;
  ikm_flow_record *record = &flow->record;
  const bool plain = record->step == IKM_PLAIN_STEP;
  if (!ikm_is_too_steep(&flow->control, secant)) {
    if (!ikm_seems_affine(flow))
      ikm_control_undamp(&flow->control, secant);
    return true;
  }
  ikm_control_damp(&flow->control, secant);
  record->steep = true;
  if (!plain || ikm_seems_affine(flow) ||
      ikm_model_staged(&flow->model).residual <=
          RISE * ikm_model_base(&flow->model).residual)
    return true;
  flow->control.time_step = 0;
  return false;
}

static bool judge_guess(ikm_continuation *flow) {
  ikm_step_control *control = &flow->control;
  const ikm_secant *secant = &flow->model.staged;
  if (ikm_seems_affine(flow)) {
    ikm_control_after_guess(control, secant, 0, 0);
    return true;
  }
  const double model_error = flow->record.model_error;
  const double error = ikm_step_error(control, secant);
  ikm_control_after_guess(control, secant, error, secant->miss);
  ikm_control_avoid_stagnation(control);
  if (model_error > IKM_STALE) {
    flow->record.last_stale = flow->record.samples;
    const double share = error > WILD ? KEPT_IF_WILD : KEPT_IF_STALE;
    ikm_model_keep(&flow->model, (int)(share * flow->model.count + 0.5));
    ikm_model_distrust(&flow->model, BLAMED * fmin(model_error, 1));
  }
  return error <= WILD;
}

static bool judge(const ikm_run *run, ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  if (!flow->model.has_base)
    return true;
  if (record->step == IKM_BFGS_STEP)
    return ikm_bfgs_judge(run, &flow->record.bfgs, &flow->model);
  if (!judge_steepness(flow))
    return false;
  if (record->step == IKM_GUESS)
    return judge_guess(flow);
  flow->control.time_step =
      fmax(flow->control.time_step, flow->control.damping);
  return true;
}

static ikm_move advance(ikm_run *run, ikm_continuation *flow) {
  ikm_flow_record *record = &flow->record;
  ikm_model *model = &flow->model;
  const bool repelled = record->expansive && model->staged.sy < 0;
  if (ikm_seems_affine(flow) && ikm_model_wants_room(run, model))
    ikm_model_grow(run, model);
  ikm_model_accept(run, model, record->step == IKM_FOREIGN_STEP);
  const ikm_sample base = ikm_model_base(model);
  ikm_bfgs_compare_secants(&record->bfgs, model);
  record->base_on_safeguard = record->on_safeguard;
  if (record->on_safeguard)
    ikm_mark_safeguard(run, &flow->safeguard, &base);
  // An affine T has one fixed point, whether iteration reaches it or not.
  if (flow->affinity.affine_afar == IKM_YES)
    return IKM_ADVANCES;
  if (!run->space.is_complex)
    ikm_note_signs(&run->space, flow->signs.data, base.answer);
  record->slow_steps++;
  if (base.residual < record->residual_mark / 2) {
    record->residual_mark = base.residual;
    record->slow_steps = 0;
  }
  if (record->expansive &&
      base.size + base.residual > ikm_far_away(&flow->affinity))
    return IKM_LOST;
  const bool departs =
      repelled && base.residual > RISE * record->least_residual;
  if (departs || base.residual < record->least_residual)
    record->least_residual = base.residual;
  return departs ? IKM_DEPARTS : IKM_ADVANCES;
}

ikm_move ikm_continuation_take(ikm_run *run, ikm_continuation *flow,
                               const ikm_sample *sample, void *next) {
  ikm_affine_test *affinity = &flow->affinity;
  if (run->probing) {
    ikm_affine_test_hear(run, affinity, flow->model.shift.data, sample->answer);
    if (affinity->probe == IKM_PROBE_FAR)
      return IKM_STAYS;
  } else {
    measure(run, flow, sample);
    if (ikm_probes(run, flow, next))
      return IKM_PROBING;
  }
  run->affine = ikm_seems_affine(flow);
  ikm_model_set_width(run, &flow->model,
                      affinity->complex_linear == IKM_YES ? 2 : 1);
  return judge(run, flow) ? advance(run, flow) : IKM_STAYS;
}
