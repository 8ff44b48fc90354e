// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a continuation, and its safeguard iterate.

#include "accel/continuation_parts.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

// BFGS takes over when so many steps have not halved the residual, and the
// secants are this nearly symmetric. Kinks take the asymmetry of a proximal
// step to about 0.4; that of a primal-dual step nears 1.
enum { SLOW_STEPS = 3 };
#define SYMMETRIC 0.25
#define ASYMMETRIC 0.6

#define MOST_LEAK 0.01 // of a repulsion that is believed

void ikm_continuation_reserve(ikm_run *run, ikm_continuation *flow) {
  ikm_model_reserve(run, &flow->model);
  ikm_affine_test_reserve(&run->space, &flow->affinity);
  ikm_reserve(&run->space, &flow->safeguard.point);
  ikm_reserve(&run->space, &flow->safeguard.answer);
  ikm_reserve_signs(&run->space, &flow->signs);
}

void ikm_continuation_reset(const ikm_run *run, ikm_continuation *flow) {
  flow->record = (ikm_flow_record){0};
  flow->safeguard.remaining = 0;
  ikm_model_forget(&flow->model);
  ikm_model_set_width(run, &flow->model, 1);
}

void ikm_mark_safeguard(const ikm_run *run, ikm_safeguard *safeguard,
                        const ikm_sample *sample) {
  ikm_copy(&run->space, safeguard->point.data, sample->point);
  ikm_copy(&run->space, safeguard->answer.data, sample->answer);
  safeguard->norms = (ikm_norms){sample->residual, sample->size};
}

static void start_model_at(const ikm_run *run, ikm_continuation *flow,
                           const ikm_sample *sample) {
  ikm_model_forget(&flow->model);
  ikm_model_stage(run, &flow->model, sample);
  ikm_model_accept(run, &flow->model, false);
  flow->control.time_step = flow->control.damping;
  flow->record.least_residual = sample->residual;
}

void ikm_continuation_restart(const ikm_run *run, ikm_continuation *flow,
                              const ikm_sample *sample, double damping) {
  flow->control = ikm_first_control(damping);
  start_model_at(run, flow, sample);
  flow->record.base_on_safeguard = false;
  flow->record.residual_mark = sample->residual;
}

void ikm_resume_safeguard(const ikm_run *run, ikm_continuation *flow) {
  ikm_safeguard *safeguard = &flow->safeguard;
  const ikm_sample last = {safeguard->point.data, safeguard->answer.data,
                           safeguard->norms.distance, safeguard->norms.size};
  start_model_at(run, flow, &last);
  flow->record.base_on_safeguard = true;
  safeguard->remaining = safeguard->stint;
  safeguard->stint = 2 * safeguard->stint + 1;
}

// An expansive T may have several basins, which BFGS does not respect. One that
// keeps every entry positive, as EM does, is symmetric in another metric.
bool ikm_favours_bfgs(const ikm_run *run, const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  if (record->expansive || flow->model.capacity < 2)
    return false;
  if (record->minimising)
    return record->bfgs.asymmetry < ASYMMETRIC;
  return record->samples >= IKM_FIRST_PROBE &&
         record->slow_steps >= SLOW_STEPS &&
         record->bfgs.asymmetry < SYMMETRIC &&
         !ikm_all_positive(&run->space, flow->signs.data);
}

void ikm_continuation_yield(ikm_run *run, ikm_continuation *flow, bool afresh) {
  flow->record.step = IKM_FOREIGN_STEP;
  flow->record.on_safeguard = flow->record.held = false;
  run->status.speculative = true;
  flow->control.time_step =
      fmax(flow->control.time_step, flow->control.damping);
  if (afresh) {
    ikm_model_forget(&flow->model);
    flow->control.time_step = flow->control.damping;
  }
}

bool ikm_continuation_is_optimal(const ikm_run *run,
                                 const ikm_continuation *flow) {
  const ikm_model *model = &flow->model;
  return ikm_seems_affine(flow) &&
         flow->record.samples <= ikm_longest_history(run, model) &&
         (model->count + model->width <= model->capacity ||
          (size_t)model->capacity >= run->space.length ||
          ikm_model_wants_room(run, model));
}

// A model that leaves out some directions can repel though T attracts, if T is
// far from normal. So it is believed only if it leaves out none, or none that
// its repulsion leads to, or if iteration itself was seen to lead nowhere.
void ikm_continuation_conclude(ikm_run *run, ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  ikm_model *model = &flow->model;
  const bool affine = ikm_seems_affine(flow);
  const bool escapes = flow->affinity.affine_afar == IKM_YES;
  if (!record->expansive && !escapes)
    return;
  ikm_model_catch_up(run, model);
  const ikm_basis basis = ikm_basis_of(model);
  const bool whole =
      (size_t)basis.factor.order == run->space.length && basis.doubt < 1e-2;
  if (!whole && !escapes && !(affine && flow->control.damping < 1))
    return;
  if (!affine)
    ikm_model_keep(model, basis.factor.order);
  const bool undampable = ikm_faithful_time_step(model, &basis, 1e6, 1) < 1e6;
  const ikm_repulsion repulsion = ikm_model_repulsion(model);
  // In the largest entry, a leak can count this much more than in the 2-norm.
  const double leak = repulsion.leak * sqrt((double)run->space.length);
  run->status.repelling = repulsion.gain > (whole ? 0 : leak / MOST_LEAK);
  run->status.unreached = run->status.repelling && (escapes || undampable);
}
