// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/domain.h"
#include "noise/sampler.h"

// A round of probes adds this share to the calls that still count.
#define PROBE_SHARE 0.15
// The calls that must count before a run with steps spends any on pairs.
#define FIRST_PAIRS 150.0
// While fewer of all calls count, the noise is still falling, and steps gain
// far more than pairs do.
#define SETTLED_SHARE 0.6

void ikm_repeat_at(const ikm_run *run, ikm_sampler *sampler, ikm_phase phase,
                   const double *point, double calls) {
  sampler->phase = phase;
  ikm_design_repeats(run, &sampler->design, calls);
  ikm_wide_copy(&run->space, sampler->query.data, point);
}

void ikm_close_batch(const ikm_run *run, ikm_sampler *sampler) {
  ikm_batches_close(run, &sampler->estimator.batches,
                    sampler->design.iterate.data);
  sampler->repeats = sampler->round_has_answer = false;
  sampler->failures = sampler->suspects = 0;
}

// Begins the next batch of a round of probes, if there is one.
static bool probe(const ikm_run *run, ikm_sampler *sampler, void *next) {
  const ikm_noise_estimator *estimator = &sampler->estimator;
  double *point = sampler->query.data;
  const double left = ikm_calls_left(run);
  const double final =
      ikm_final_check(&sampler->safeguard, sampler->calls, left);
  if (left <= final || !ikm_next_probe(&run->space, &sampler->probes,
                                       sampler->design.aim.data, point))
    return false;
  if (estimator->has_failed)
    ikm_keep_sides(&run->space, &estimator->batches, point);
  ikm_repeat_at(run, sampler, IKM_PROBING, point,
                final > 0 ? fmin(sampler->probes.calls, left - final)
                          : sampler->probes.calls);
  ikm_narrow(&run->space, next, 1, point);
  return true;
}

// Tells the exact method the first batch, so that it can take the first step
// back. Returns false if the method does not want to go on from there.
static bool tell_first_batch(ikm_run *run, ikm_sampler *sampler, void *next) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &sampler->estimator.batches;
  double *answer = sampler->estimator.work.data;
  const double *point = ikm_last_part(space, batches, IKM_POINT);
  ikm_wide_combine(space, answer, 1, point, 1,
                   ikm_last_part(space, batches, IKM_RESIDUAL));
  ikm_narrow(space, sampler->suspect.data, 1, answer);
  ikm_narrow(space, run->x1.data, 1, point);
  ikm_sample first = {.point = run->x1.data, .answer = sampler->suspect.data};
  return ikm_measure_sample(run, &first) &&
         ikm_transient_step(run, &sampler->transient, &first, 0, next);
}

// The first query remains the one that the regression has chosen.
static void begin_transient(ikm_run *run, ikm_sampler *sampler, void *next) {
  ikm_transient_begin(run, &sampler->transient, next);
  if (sampler->estimator.batches.count > 1 ||
      tell_first_batch(run, sampler, next))
    sampler->phase = IKM_TRANSIENT;
  else
    ikm_transient_end(run);
  ikm_narrow(&run->space, next, 1, sampler->query.data);
}

// `fit` is as ikm_estimate left it.
static void plan(ikm_run *run, ikm_sampler *sampler, ikm_fit *fit, void *next) {
  ikm_noise_estimator *estimator = &sampler->estimator;
  const ikm_batches *batches = &estimator->batches;
  ikm_design *design = &sampler->design;
  const ikm_batch *last = &batches->at[batches->count - 1];
  const double noise = ikm_call_noise(last);
  const double left = ikm_calls_left(run);
  const double check = ikm_check_due(&sampler->safeguard, sampler->calls, left);
  const double final =
      ikm_final_check(&sampler->safeguard, sampler->calls, left);
  const bool promising =
      sampler->phase != IKM_CONFIRMING && ikm_excess(run, estimator) <= 1;
  if (last->pairs.count == last->calls - 1)
    ikm_bound_distance(run, &sampler->safeguard, estimator);
  // Also before a check, since it judges the last batch.
  sampler->phase = IKM_SAMPLING;
  // A plain step changes a residual in small units by a small share of itself.
  const double visible =
      estimator->variance.has_steps ? 1 : fmin(8 * fit->model.gain, 1);
  const bool is_faint =
      run->config.queries <= 1 && estimator->variance.pairs.count > 0 &&
      sampler->transient.patience == 0 && batches->contrasts.count == 0 &&
      ikm_noise_is_faint(estimator->drift * visible, estimator->sigma * noise,
                         0);
  const bool wants_probes =
      design->relaxation == 0 && ikm_has_few_unknowns(&run->space) &&
      fit->model.data.has_entries &&
      ikm_plan_probes(run, &sampler->probes, estimator, &fit->model,
                      sampler->calls, ikm_batch_calls(estimator, PROBE_SHARE));
  ikm_design_batch(run, design, estimator, fit, sampler->calls,
                   &sampler->probes);
  if (final > 0)
    design->calls = fmin(design->calls, left - final);
  if (ikm_keeps_sides(&run->space, estimator)) {
    ikm_keep_sides(&run->space, batches, design->iterate.data);
    if (design->has_aim)
      ikm_keep_sides(&run->space, batches, design->aim.data);
  }
  ikm_wide_copy(&run->space, sampler->query.data, design->iterate.data);
  if (promising)
    ikm_repeat_at(
        run, sampler, IKM_CONFIRMING, estimator->estimate.data,
        ikm_confirmation_samples(run, estimator, estimator->variance.samples) *
            noise * noise);
  else if (check > 0)
    ikm_repeat_at(run, sampler, IKM_CHECKING, estimator->estimate.data, check);
  ikm_narrow(&run->space, next, 1, sampler->query.data);
  if (sampler->phase != IKM_SAMPLING)
    return;

  if (is_faint) {
    begin_transient(run, sampler, next);
  } else if (design->stays) {
    if (wants_probes && design->has_aim)
      probe(run, sampler, next);
  } else if (left > final + IKM_LONGEST_SLOW_ROUND + 2 &&
             estimator->variance.calls >=
                 fmax(FIRST_PAIRS, SETTLED_SHARE * sampler->calls) &&
             !ikm_is_drifting(estimator)) {
    ikm_plan_slow_round(&run->space, &estimator->slow, batches,
                        &estimator->variance, design->calls);
    ikm_plan_bend_pair(&run->space, &estimator->bend, batches, sampler->calls);
    design->calls = fmin(design->calls, left - final - estimator->slow.sides -
                                            estimator->bend.sides);
    ikm_seek(run, sampler, next);
  }
}

void ikm_plan_afresh(ikm_run *run, ikm_sampler *sampler, void *next) {
  const double *estimate = sampler->estimator.estimate.data;
  if (sampler->phase == IKM_TRANSIENT)
    ikm_transient_end(run);
  sampler->estimator.slow.sides = sampler->estimator.bend.sides = 0;
  ikm_close_batch(run, sampler);
  ikm_repeat_at(run, sampler, IKM_SAMPLING, estimate, 1);
  ikm_narrow(&run->space, next, 1, estimate);
  if (sampler->estimator.batches.count == 0)
    return;
  ikm_fit fit;
  ikm_estimate(run, &sampler->estimator, &fit);
  ikm_design_restart(&run->space, &sampler->design, estimate);
  plan(run, sampler, &fit, next);
}

// run->best is the last point that has kept pace, or a far better one since.
static ikm_outcome end_check(ikm_run *run, ikm_sampler *sampler, void *next) {
  const ikm_space *space = &run->space;
  ikm_noise_estimator *estimator = &sampler->estimator;
  ikm_rate_guard *safeguard = &sampler->safeguard;
  ikm_design *design = &sampler->design;
  const ikm_phase phase = sampler->phase;
  const ikm_check check = ikm_weigh_check(run, estimator);
  const double pace = ikm_allowed_residual(safeguard, check, sampler->calls);
  const bool lags = check.residual > pace;
  const bool is_best = !lags || check.residual < run->best.residual / 2;
  safeguard->last_check = sampler->calls;
  if (ikm_calls_left(run) == 0)
    safeguard->last_final_check = sampler->calls;
  if (is_best) {
    ikm_narrow(space, run->best.point.data, 1, sampler->query.data);
    run->best.residual = lags ? check.residual : check.drift;
  }
  // Scatter at a bend can push x along where nothing pulls it back.
  if (check.lacks_drift &&
      estimator->drift < estimator->sigma * sqrt(design->relaxation)) {
    design->most_flow = design->relaxation * sampler->calls / 3;
    design->acceleration.momentum = 0;
  }
  if (phase == IKM_COMPARING && is_best)
    ikm_design_restart(space, design, sampler->query.data);
  else if (phase == IKM_COMPARING)
    ikm_batches_remove(&estimator->batches, estimator->batches.count - 1);
  ikm_fit fit;
  ikm_estimate(run, estimator, &fit);
  if (phase == IKM_CONFIRMING && check.confirms &&
      ikm_excess(run, estimator) <= 1)
    return IKM_CONVERGED;
  if (lags || ikm_wide_distance(space, sampler->query.data,
                                estimator->estimate.data) > pace) {
    ikm_widen(space, estimator->estimate.data, run->best.point.data);
    estimator->drift = run->best.residual;
    ikm_publish(run, estimator);
  }
  const double horizon = floor(sampler->calls / 2) + 1;
  if (lags && phase != IKM_COMPARING &&
      ikm_calls_left(run) >= horizon + 3 * design->calls) {
    sampler->phase = IKM_FALLING_BACK;
    ikm_narrow(space, next, 1, safeguard->origin.data);
    ikm_inertial_km_begin(
        space, &safeguard->fallback, next,
        ikm_softplus_make(horizon, ikm_default_tuning(horizon)));
  } else {
    plan(run, sampler, &fit, next);
  }
  return IKM_RUNNING;
}

ikm_outcome ikm_end_batch(ikm_run *run, ikm_sampler *sampler, void *next) {
  ikm_close_batch(run, sampler);
  if (sampler->phase == IKM_PROBING)
    ikm_judge_probe(&run->space, &sampler->probes, &sampler->estimator);
  if (sampler->phase == IKM_PROBING && probe(run, sampler, next))
    return IKM_RUNNING;
  if (sampler->phase != IKM_COMPARING &&
      ikm_look_for_change(run, &sampler->change, &sampler->estimator)) {
    sampler->design.relaxation = sampler->probes.due = sampler->probes.spent =
        0;
    ikm_plan_afresh(run, sampler, next);
    return IKM_RUNNING;
  }
  if (sampler->phase > IKM_PROBING)
    return end_check(run, sampler, next);
  ikm_fit fit;
  ikm_estimate(run, &sampler->estimator, &fit);
  plan(run, sampler, &fit, next);
  return IKM_RUNNING;
}

void ikm_conclude(ikm_run *run, ikm_sampler *sampler) {
  if (sampler->phase >= IKM_COMPARING ||
      (!sampler->estimator.batches.is_open && sampler->phase != IKM_PROBING))
    return;
  ikm_fit fit;
  ikm_close_batch(run, sampler);
  ikm_look_for_change(run, &sampler->change, &sampler->estimator);
  ikm_estimate(run, &sampler->estimator, &fit);
}
