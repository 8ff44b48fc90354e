// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a flow, and its ways back when a query fails.

#include "accel/continuation_parts.h"
#include "accel/spectrum.h"
#include "vector/entries.h"

#include <math.h>

enum { MOST_SAFEGUARD_FAILURES = 6 }; // each quarters the damping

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
  ikm_model_forget(&flow->model);
  ikm_model_set_width(run, &flow->model, 1);
}

void ikm_mark_safeguard(const ikm_run *run, ikm_safeguard *safeguard,
                        const ikm_sample *sample) {
  ikm_copy(&run->space, safeguard->point.data, sample->point);
  ikm_copy(&run->space, safeguard->answer.data, sample->answer);
  safeguard->norms = (ikm_norms){sample->residual, sample->size};
}

static void return_to_safeguard(const ikm_run *run, ikm_continuation *flow) {
  const ikm_safeguard *safeguard = &flow->safeguard;
  const ikm_sample last = {safeguard->point.data, safeguard->answer.data,
                           safeguard->norms.distance, safeguard->norms.size};
  ikm_model_forget(&flow->model);
  ikm_model_stage(run, &flow->model, &last);
  ikm_model_accept(run, &flow->model, false);
  flow->control.time_step = flow->control.damping;
  flow->record.base_on_safeguard = true;
  flow->record.least_residual = last.residual;
}

void ikm_resume_safeguard(const ikm_run *run, ikm_continuation *flow) {
  ikm_safeguard *safeguard = &flow->safeguard;
  return_to_safeguard(run, flow);
  safeguard->remaining = safeguard->stint;
  safeguard->stint = 2 * safeguard->stint + 1;
}

void ikm_seek_from_start(ikm_run *run, ikm_continuation *flow) {
  const ikm_sample first = ikm_first_sample(run, &flow->affinity);
  flow->record.seeking = run->status.unreached = true;
  flow->control = ikm_first_control();
  flow->safeguard.remaining = 0;
  ikm_mark_safeguard(run, &flow->safeguard, &first);
  return_to_safeguard(run, flow);
  flow->control.time_step = INFINITY;
}

void ikm_fade(ikm_continuation *flow, double share) {
  flow->record.last_stale = flow->record.samples;
  ikm_model_keep(&flow->model, (int)(share * flow->model.count + 0.5));
}

bool ikm_continuation_step_plainly(ikm_run *run, ikm_continuation *flow,
                                   void *next) {
  ikm_flow_record *record = &flow->record;
  const ikm_sample base = ikm_model_base(&flow->model);
  record->step = IKM_PLAIN_STEP;
  record->on_safeguard = record->base_on_safeguard;
  run->status.speculative = !record->on_safeguard;
  run->may_retreat = flow->safeguard.failures < MOST_SAFEGUARD_FAILURES ||
                     (record->expansive && !record->seeking);
  return ikm_blend(&run->space, next, base.point, base.answer,
                   flow->control.damping);
}

void ikm_continuation_retreat(ikm_run *run, ikm_continuation *flow,
                              void *next) {
  ikm_flow_record *record = &flow->record;
  ikm_safeguard *safeguard = &flow->safeguard;
  if (record->step == IKM_GUESS) {
    if (isinf(flow->control.reach))
      ikm_fade(flow, 0);
    ikm_control_shorten(&flow->control);
    if (++record->failures == 1 && ikm_continuation_propose(run, flow, next))
      return;
    flow->control.time_step = 0;
  } else if (record->step == IKM_FOREIGN_STEP) {
    flow->control.time_step = 0;
  } else if (!record->on_safeguard) {
    ikm_resume_safeguard(run, flow);
  } else if (safeguard->failures++ < MOST_SAFEGUARD_FAILURES) {
    flow->control.damping /= 4;
    flow->control.time_step = 0;
  } else {
    ikm_seek_from_start(run, flow);
  }
  flow->model.foreseen = 0;
  ikm_continuation_step_plainly(run, flow, next);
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
  const bool escapes = record->seeking || flow->affinity.affine_afar == IKM_YES;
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
  run->status.repelling =
      repulsion.gain > (whole || record->seeking ? 0 : leak / MOST_LEAK);
  run->status.unreached |= run->status.repelling && (escapes || undampable);
}
