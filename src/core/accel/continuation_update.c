// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a continuation learns from a sample, and whether it moves there.

#include "accel/continuation.h"
#include "accel/economy.h"
#include "run/setback.h"
#include "vector/entries.h"

#include <math.h>

// A guess that misses by less has tested T as well as a probe would.
#define EXACT 1e-9

// A secant this steep, or one that changes g by more than its length, casts
// doubt on the first step if it is among so many first samples. That step may
// have jumped to a point with a small residual by chance.
#define DOUBTFUL_SLOPE 3.0
enum { EARLY_SAMPLES = 16 };

static void begin(const ikm_run *run, ikm_continuation *flow,
                  const ikm_sample *first) {
  flow->control = (ikm_step_control){.time_step = 1, .damping = 1};
  ikm_calibration_begin(&flow->control.calibration);
  flow->record.direction =
      ikm_common_direction(&run->space, first->point, first->answer);
  flow->record.on_safeguard = true;
  flow->record.least_residual = first->residual;
  flow->record.residual_mark = first->residual;
  ikm_affine_test_begin(run, &flow->affinity, first);
  ikm_forget_signs(&run->space, flow->signs.data);
}

// An affine T can only cause a model error by its rounding, and by magnifying
// what the fit left unexplained. It may do so before any secant has shown that
// it can.
static void judge_affinity(const ikm_run *run, ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const ikm_secant *secant = &flow->model.staged;
  const double excused =
      fmax(record->expansive ? 3 * record->gain * ikm_full_step(flow) : 0, 2) *
          flow->control.unexplained +
      ikm_loose_rounding_level(run, secant->rounding / run->epsilon);
  if (ikm_model_error(&flow->control, secant) > IKM_STALE + excused)
    ikm_affine_test_refute(&flow->affinity);
  else if (secant->miss < EXACT && flow->affinity.affine == IKM_UNKNOWN)
    flow->affinity.affine = IKM_YES;
}

static void measure(ikm_run *run, ikm_continuation *flow) {
  ikm_flow_record *record = &flow->record;
  ikm_step_control *control = &flow->control;
  const ikm_secant *secant = &flow->model.staged;
  record->expansive |= ikm_calibration_expands(&control->calibration, secant);
  run->expansive = record->expansive;
  record->gain = fmax(record->gain, ikm_slope(secant));
  if (record->step == IKM_GUESS) {
    judge_affinity(run, flow);
    record->exact_guesses =
        secant->miss < EXACT ? record->exact_guesses + 1 : 0;
  }
  const bool damped = ikm_is_damped(flow);
  ikm_calibration_learn(&control->calibration, secant, record->expansive,
                        ikm_seems_affine(flow));
  run->full_step = ikm_full_step(flow);
  control->damping = fmin(damped ? control->damping : INFINITY, run->full_step);
}

// Whether it has written a short step from x_1, which is to be answered before
// the staged sample is judged.
static bool doubts_first_step(ikm_run *run, ikm_continuation *flow,
                              void *next) {
  ikm_calibration *calibration = &flow->control.calibration;
  const ikm_secant *secant = &flow->model.staged;
  const int64_t samples = flow->record.samples;
  if (calibration->probes > 0 || samples > EARLY_SAMPLES ||
      !ikm_expands(secant, 1) ||
      !(samples == 2 || secant->yy > 1 || ikm_slope(secant) > DOUBTFUL_SLOPE))
    return false;
  calibration->repulsion =
      samples == 2 && secant->sy < 0 ? ikm_slope(secant) : 0;
  const ikm_sample first = ikm_sample_of(&flow->affinity.first);
  // A first step that seemed fine is judged by a very short one, which is
  // unlikely to cross a jump.
  return ikm_calibration_ask(
      run, calibration, &first,
      samples == 2 ? ikm_slope(secant) : IKM_MOST_SHORTENING, next);
}

// Takes back all steps so far, and stages the short one in their place.
static void begin_damped(ikm_run *run, ikm_continuation *flow,
                         const ikm_sample *short_step) {
  const ikm_sample first = ikm_sample_of(&flow->affinity.first);
  const ikm_calibration calibration = flow->control.calibration;
  ikm_continuation_reset(run, flow);
  begin(run, flow, &first);
  flow->control.calibration = calibration;
  ikm_continuation_restart(run, flow, &first, calibration.full_step);
  flow->record.samples = 2;
  flow->record.step = IKM_PLAIN_STEP;
  ikm_model_stage(run, &flow->model, short_step);
}

// Whether the run is held back in a way that an affine T does not need.
static bool is_cautious(const ikm_run *run, const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  return (ikm_model_wants_room(run, &flow->model) &&
          (size_t)flow->model.capacity < run->space.length) ||
         ikm_favours_bfgs(run, flow) ||
         (record->samples >= IKM_FIRST_PROBE &&
          (record->kept_positive || ikm_is_damped(flow) ||
           (record->expansive && record->held)));
}

// Whether it has written a probe, which is to be answered before the staged
// sample is judged. One is made only when the answer would change what is done.
static bool probes(ikm_run *run, ikm_continuation *flow, void *next) {
  ikm_affine_test *affinity = &flow->affinity;
  if (affinity->affine == IKM_NO || !flow->model.has_base)
    return false;
  const bool aside = run->space.is_complex && flow->model.capacity > 1 &&
                     affinity->complex_linear == IKM_UNKNOWN;
  if (!aside && (ikm_seems_affine(flow) || !is_cautious(run, flow)))
    return false;
  const ikm_sample latest = ikm_model_staged(&flow->model);
  return ikm_affine_test_ask(run, affinity,
                             aside ? IKM_PROBE_ASIDE : IKM_PROBE_BETWEEN,
                             &latest, flow->model.shift.data, next);
}

// Iteration that moves all entries one way stops at the first fixed point that
// it meets, such as the least one. Beyond that there may be a continuum of
// them. A guess has gone there if T leaves an entry exactly where the guess
// has moved it, and the model did not foresee that.
static bool has_passed_fixed_point(const ikm_run *run,
                                   const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const ikm_sample base = ikm_model_base(&flow->model);
  const ikm_sample staged = ikm_model_staged(&flow->model);
  const bool plain =
      record->step == IKM_PLAIN_STEP && flow->control.damping <= 1;
  // A model that mixes two pieces of T can foresee a residual of 0 by chance.
  // That matters unless the driver is going to test the result.
  const bool foreseen =
      record->step == IKM_GUESS &&
      record->exact_guesses >=
          (run->stays_below || run->space.length == 1 ? 2 : 1);
  return record->direction != 0 && !run->space.is_complex && !plain &&
         record->step != IKM_FOREIGN_STEP && !foreseen &&
         ikm_stays_beyond(&run->space, staged.point, staged.answer, base.answer,
                          record->direction *
                              sqrt(run->epsilon / (double)run->space.length) *
                              base.size,
                          run->stays_below);
}

// Learns from the staged sample, and tells whether it is to be the base.
static bool judge(const ikm_run *run, ikm_continuation *flow) {
  ikm_flow_record *record = &flow->record;
  ikm_step_control *control = &flow->control;
  ikm_model *model = &flow->model;
  if (!model->has_base)
    return true;
  if (has_passed_fixed_point(run, flow)) {
    if (record->step == IKM_PLAIN_STEP) {
      ikm_calibration_shorten(&control->calibration);
      control->damping = ikm_full_step(flow);
    }
    ikm_control_cut_back(control, model);
    record->bfgs.radius = 0;
    record->has_passed = true;
    return false;
  }
  if (record->step == IKM_BFGS_STEP)
    return ikm_bfgs_judge(run, &record->bfgs, model);
  const bool overshoots = ikm_control_damping(control, &model->staged);
  record->steep |= overshoots;
  if (record->step == IKM_GUESS)
    return ikm_control_time_step(control, model,
                                 ikm_seems_affine(flow) && !record->has_passed);
  // A plain step that has made things much worse is taken again, shorter. It
  // may have jumped over the fixed point, and a steep T would be slow to come
  // back. But a rise that the step before has already shown is T's own, and so
  // is a jump of a T that is flat.
  const bool wild = record->step == IKM_PLAIN_STEP && !ikm_seems_affine(flow) &&
                    (overshoots || !(record->repelled || record->flat)) &&
                    ikm_is_setback(ikm_model_base(model).residual,
                                   ikm_model_staged(model).residual);
  record->steep |= wild;
  if (wild && !overshoots)
    control->damping *= ikm_shortening(sqrt(model->staged.yy));
  control->time_step = wild ? 0 : fmax(control->time_step, control->damping);
  return !wild;
}

// Tells whether iteration is leaving a point of smaller residual.
static bool record_progress(ikm_flow_record *record, double residual) {
  const bool departs =
      record->repelled && ikm_is_setback(record->least_residual, residual);
  if (departs || residual < record->least_residual)
    record->least_residual = residual;
  record->slow_steps++;
  // To get away from a point that repels is a gain too.
  const bool escapes = departs && residual > 2 * record->peak;
  if (escapes)
    record->peak = residual;
  if (escapes || residual < record->residual_mark / 2) {
    record->residual_mark = residual;
    record->slow_steps = 0;
  }
  return departs;
}

static ikm_move advance(ikm_run *run, ikm_continuation *flow) {
  ikm_flow_record *record = &flow->record;
  ikm_model *model = &flow->model;
  record->repelled = record->expansive && model->staged.sy < 0;
  record->flat = model->staged.ss - 2 * model->staged.sy + model->staged.yy <
                 EXACT * model->staged.ss;
  ikm_trim_history(run, model);
  if (ikm_seems_affine(flow) && ikm_model_wants_room(run, model))
    ikm_model_grow(run, model);
  const bool is_foreign = record->step == IKM_FOREIGN_STEP;
  ikm_model_accept(run, model, is_foreign || flow->defers_secants);
  const ikm_sample base = ikm_model_base(model);
  record->bfgs.uncompared = is_foreign ? 0 : record->bfgs.uncompared + 1;
  ikm_bfgs_compare_secants(&record->bfgs, model);
  record->base_on_safeguard = record->on_safeguard;
  if (record->on_safeguard)
    ikm_store(&run->space, &flow->safeguard.last, &base);
  // An affine T has one fixed point, whether iteration reaches it or not.
  if (flow->affinity.affine_afar == IKM_YES)
    return IKM_ADVANCES;
  if (!run->space.is_complex)
    ikm_note_signs(&run->space, flow->signs.data,
                   ikm_safe_image(run, flow, ikm_full_step(flow)));
  if (record->expansive &&
      base.size + base.residual > ikm_far_away(&flow->affinity))
    return IKM_LOST;
  return record_progress(record, base.residual) ? IKM_DEPARTS : IKM_ADVANCES;
}

// These two return IKM_ADVANCES if there is now a staged sample to be measured.

static ikm_move take_short_step(ikm_run *run, ikm_continuation *flow,
                                const ikm_sample *sample, void *next) {
  ikm_calibration *calibration = &flow->control.calibration;
  const ikm_sample first = ikm_sample_of(&flow->affinity.first);
  if (ikm_calibration_hear(run, calibration, &first, sample,
                           flow->model.shift.data, next))
    return IKM_PROBING;
  flow->record.repelled |= calibration->repulsion > 0;
  if (calibration->steep)
    begin_damped(run, flow, sample);
  return flow->record.samples == 1 ? IKM_STAYS : IKM_ADVANCES;
}

static ikm_move stage(ikm_run *run, ikm_continuation *flow,
                      const ikm_sample *sample, void *next) {
  if (flow->record.samples++ == 0)
    begin(run, flow, sample);
  ikm_model_stage(run, &flow->model, sample);
  return doubts_first_step(run, flow, next) ? IKM_PROBING : IKM_ADVANCES;
}

ikm_move ikm_continuation_take(ikm_run *run, ikm_continuation *flow,
                               const ikm_sample *sample, void *next) {
  ikm_affine_test *affinity = &flow->affinity;
  if (run->probing && flow->control.calibration.probe == 0) {
    ikm_affine_test_hear(run, affinity, flow->model.shift.data, sample->answer);
    if (affinity->probe == IKM_PROBE_FAR)
      return IKM_STAYS;
  } else {
    const ikm_move move = run->probing
                              ? take_short_step(run, flow, sample, next)
                              : stage(run, flow, sample, next);
    if (move != IKM_ADVANCES)
      return move;
    measure(run, flow);
    if (probes(run, flow, next))
      return IKM_PROBING;
  }
  run->affine = ikm_seems_affine(flow);
  ikm_model_set_width(run, &flow->model,
                      affinity->complex_linear == IKM_YES ? 2 : 1);
  return judge(run, flow) ? advance(run, flow) : IKM_STAYS;
}
