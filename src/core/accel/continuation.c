// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The life of a continuation, and what its record implies.

#include "accel/continuation.h"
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
  ikm_reserve_wide(&run->space, &flow->scratch, 1);
  ikm_reserve_stored(&run->space, &flow->affinity.first);
  ikm_reserve_stored(&run->space, &flow->safeguard.last);
  ikm_reserve_signs(&run->space, &flow->signs);
}

void ikm_continuation_reset(const ikm_run *run, ikm_continuation *flow) {
  flow->record = (ikm_flow_record){0};
  flow->safeguard.remaining = 0;
  ikm_model_forget(&flow->model);
  ikm_model_set_width(run, &flow->model, 1);
}

void ikm_continuation_restart(const ikm_run *run, ikm_continuation *flow,
                              const ikm_sample *sample, double damping) {
  ikm_model_forget(&flow->model);
  ikm_model_stage(run, &flow->model, sample);
  ikm_model_accept(run, &flow->model, false);
  flow->control.time_step = flow->control.damping = damping;
  flow->record.least_residual = sample->residual;
  flow->record.base_on_safeguard = false;
}

// An expansive T may have several basins, which BFGS does not respect. One that
// keeps every entry positive, as EM does, is symmetric in another metric.
bool ikm_favours_bfgs(const ikm_run *run, const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  if (record->expansive || record->has_passed || flow->model.capacity < 2)
    return false;
  if (record->minimising)
    return record->bfgs.asymmetry < ASYMMETRIC;
  // A history that can span the space solves an affine piece of T in about as
  // many steps as there are unknowns, which BFGS does not.
  const int64_t unknowns = (int64_t)run->space.length;
  const int64_t grace = unknowns <= flow->model.capacity ? 3 * unknowns / 2 : 0;
  return record->samples >= IKM_FIRST_PROBE &&
         record->slow_steps >= SLOW_STEPS + grace &&
         record->bfgs.asymmetry < SYMMETRIC &&
         !ikm_all_positive(&run->space, flow->signs.data);
}

const void *ikm_safe_image(const ikm_run *run, ikm_continuation *flow,
                           double damping) {
  const ikm_sample base = ikm_model_base(&flow->model);
  // A full step that was measured may be a few times longer than T intends.
  const double step = ikm_full_step(flow) == 1
                          ? damping
                          : fmin(damping, ikm_full_step(flow) / 4);
  if (step == 1)
    return base.answer;
  void *image = flow->scratch.data;
  ikm_blend(&run->space, image, base.point, base.answer, step);
  return image;
}

void ikm_continuation_yield(ikm_run *run, ikm_continuation *flow) {
  flow->record.step = IKM_FOREIGN_STEP;
  flow->record.on_safeguard = flow->record.held = false;
  run->status.speculative = true;
  flow->control.time_step =
      fmax(flow->control.time_step, flow->control.damping);
}

bool ikm_continuation_is_optimal(const ikm_run *run,
                                 const ikm_continuation *flow) {
  const ikm_model *model = &flow->model;
  return ikm_seems_affine(flow) &&
         flow->record.samples <= IKM_LONGEST_HISTORY &&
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
  if (!record->expansive && !flow->control.calibration.steep && !escapes)
    return;
  ikm_model_catch_up(run, model);
  const bool whole = ikm_model_spans(model, run->space.length);
  if (!whole && !escapes && !(affine && flow->control.damping < 1))
    return;
  if (!affine)
    ikm_model_keep(model, (int)run->space.length);
  const double long_time = 1e6 * ikm_full_step(flow);
  const bool undampable = ikm_faithful_time_step(model, long_time) < long_time;
  const ikm_repulsion repulsion = ikm_model_repulsion(model);
  // In the largest entry, a leak can count this much more than in the 2-norm.
  const double leak = repulsion.leak * sqrt((double)run->space.length);
  run->status.repelling = repulsion.gain > (whole ? 0 : leak / MOST_LEAK);
  run->status.unreached = run->status.repelling && (escapes || undampable);
}
