// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/fallback.h"
#include "vector/entries.h"

#include <math.h>

// Reversals of g, without halving the residual, that call
// for a round of stints. Each round that gains nothing doubles them. A steep,
// smooth T causes them too, so averaging waits for more unless T is flat.
enum { FEW_REVERSALS = 5, MANY_REVERSALS = 20 };

// Steps between stints of averaging, in which the damping can close in on a
// jump and find that it is only a steep slope.
enum { LONGEST_INTERVAL = 48 };

// Steps without halving the residual before a round where T nearly flips.
enum { PATIENCE = 32 };

// The same before Newton's method, on a steep T and on any other. Iteration can
// take long to leave a saddle, to which Newton's method would go.
enum { STEEP_PATIENCE = 100, GENTLE_PATIENCE = 2000 };

// Plain steps: in any stint, and before an error of T is passed on.
enum { FEWEST_PLAIN_STEPS = 8, PLAIN_STEPS_ON_FAILURE = 1000 };

// Newton's method stalls at a local minimum of the residual. So every second
// start takes each step, even uphill, within this many times the norm of x.
#define GREEDY_RADIUS 100.0
enum { STARTS_AT_X1 = 2 };

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback) {
  ikm_plain_orbit_reserve(space, &fallback->orbit);
  ikm_averaging_reserve(space, &fallback->averaging);
  ikm_fallback_reset(fallback);
}

void ikm_fallback_reset(ikm_fallback *fallback) {
  fallback->phase = IKM_NO_FALLBACK;
  fallback->cause = IKM_ON_STALL;
  fallback->stall = ikm_no_stall();
  fallback->orbit.steps = fallback->newton_starts =
      fallback->starts_since_loss = 0;
  fallback->averaging.last_jump = 0;
}

void ikm_fallback_record(ikm_run *run, ikm_fallback *fallback, double residual,
                         bool departs) {
  if (ikm_stall_record(run, &fallback->stall, residual, departs))
    fallback->newton_leads = fallback->phase == IKM_NEWTON_FALLBACK;
  if (residual < fallback->substitute_residual / 4)
    run->status.substitute = IKM_NO_SUBSTITUTE;
}

static bool averaging_gains(const ikm_fallback *fallback) {
  return ikm_averaging_gains(&fallback->averaging,
                             fallback->stall.least_residual);
}

static bool oscillates(const ikm_fallback *fallback) {
  return fallback->stall.reversals >=
         ldexp(FEW_REVERSALS, fallback->futile_rounds);
}

// A phase that turns slowly causes no reversals.
static bool circles(const ikm_run *run, const ikm_fallback *fallback,
                    const ikm_continuation *flow) {
  const ikm_sample base = ikm_model_base(&flow->model);
  const int64_t stall = ikm_stall_length(run, &fallback->stall);
  return !fallback->orbit.over && stall > 0 && stall % PATIENCE == 0 &&
         run->status.iteration > 2 * fallback->last_round &&
         ikm_modulus_distance(&run->space, base.point, base.answer) <
             base.residual / 4;
}

static bool flips(const ikm_run *run) {
  return run->status.substitute == IKM_FLIPPING_POINT;
}

static bool newton_is_due(const ikm_run *run, const ikm_fallback *fallback,
                          const ikm_continuation *flow) {
  const int64_t k = run->status.iteration;
  const int64_t stall = ikm_stall_length(run, &fallback->stall);
  return stall > (flow->record.steep || flips(run) ? STEEP_PATIENCE
                                                   : GENTLE_PATIENCE) &&
         3 * stall > k && 4 * k > 5 * fallback->last_newton &&
         !averaging_gains(fallback);
}

bool ikm_fallback_is_due(const ikm_run *run, const ikm_fallback *fallback,
                         const ikm_continuation *flow) {
  return flow->record.expansive && !ikm_seems_affine(flow) &&
         run->status.iteration >= fallback->next_round &&
         (oscillates(fallback) || newton_is_due(run, fallback, flow) ||
          circles(run, fallback, flow));
}

static bool begins_orbit(const ikm_run *run, ikm_fallback *fallback,
                         const ikm_continuation *flow, void *next) {
  const ikm_sample first = ikm_first_sample(run, &flow->affinity);
  const int64_t steps = fallback->cause == IKM_ON_FAILURE
                            ? PLAIN_STEPS_ON_FAILURE
                            : FEWEST_PLAIN_STEPS + run->status.iteration / 8;
  fallback->orbit_tried |= fallback->cause == IKM_ON_FAILURE;
  // An undamped continuation that is lost has followed plain iteration itself.
  return (flow->record.steep || fallback->cause == IKM_ON_STALL) &&
         ikm_plain_orbit_resume(run, &fallback->orbit, &first, steps, next);
}

static bool begins_averaging(const ikm_run *run, ikm_fallback *fallback,
                             const ikm_continuation *flow, void *next) {
  const bool wanted =
      fallback->stall.reversals >=
          (fallback->stall.flat ? FEW_REVERSALS : MANY_REVERSALS) ||
      averaging_gains(fallback);
  if (!wanted || fallback->cause != IKM_ON_STALL || flips(run))
    return false;
  const ikm_sample base = ikm_model_base(&flow->model);
  ikm_averaging_resume(run, &fallback->averaging, &base,
                       fallback->stall.least_residual, next);
  return true;
}

static bool begins_newton(ikm_run *run, ikm_fallback *fallback,
                          const ikm_continuation *flow, void *next) {
  const bool lost = fallback->cause == IKM_ON_LOSS;
  if (!lost &&
      (fallback->cause != IKM_ON_STALL || !newton_is_due(run, fallback, flow)))
    return false;
  const int starts = fallback->newton_starts++;
  const bool greedy = starts % 2 == 1;
  // Iteration that wanders supplies ever new starts.
  const ikm_sample start = lost || starts == 0
                               ? ikm_first_sample(run, &flow->affinity)
                               : ikm_model_base(&flow->model);
  const double size = start.size > 0 ? start.size : fmin(start.residual, 1);
  const bool begun =
      ikm_newton_begin(run, &fallback->newton, &start,
                       greedy ? GREEDY_RADIUS * size : size, greedy, next);
  fallback->starts_since_loss += lost;
  run->exhausted =
      lost && (!begun || fallback->starts_since_loss > STARTS_AT_X1);
  return begun;
}

// The continuation now gets twice the calls of the round, since it may just be
// slow. Averaging that gains has to wait much less.
static void end_round(ikm_run *run, ikm_fallback *fallback) {
  const int64_t k = run->status.iteration;
  fallback->last_round = k;
  if (averaging_gains(fallback)) {
    fallback->stall.reversals = fallback->futile_rounds = 0;
    fallback->next_round =
        k + (int64_t)fmin(fallback->averaging.steps / 2, LONGEST_INTERVAL);
    return;
  }
  fallback->futile_rounds++;
  fallback->next_round = k + 2 * (k - fallback->round_start);
}

// Begins the first stint that is due after this phase, or ends the round.
static bool moves_on(ikm_run *run, ikm_fallback *fallback,
                     const ikm_continuation *flow, void *next) {
  const ikm_fallback_phase last = fallback->phase;
  if (last == IKM_NEWTON_FALLBACK)
    fallback->last_newton = run->status.iteration;
  if (last < IKM_PLAIN_FALLBACK && begins_orbit(run, fallback, flow, next))
    fallback->phase = IKM_PLAIN_FALLBACK;
  else if (last < IKM_AVERAGING_FALLBACK &&
           begins_averaging(run, fallback, flow, next))
    fallback->phase = IKM_AVERAGING_FALLBACK;
  else if (begins_newton(run, fallback, flow, next))
    fallback->phase = IKM_NEWTON_FALLBACK;
  else
    fallback->phase = IKM_NO_FALLBACK;
  // A flipping T is explained, once Newton's method has found nothing else.
  run->exhausted |= last == IKM_NEWTON_FALLBACK && flips(run);
  if (fallback->phase == IKM_NO_FALLBACK)
    end_round(run, fallback);
  else
    run->status.speculative = true;
  return fallback->phase != IKM_NO_FALLBACK;
}

bool ikm_fallback_begin(ikm_run *run, ikm_fallback *fallback,
                        const ikm_continuation *flow, ikm_fallback_cause cause,
                        void *next) {
  fallback->cause = cause;
  fallback->round_start = run->status.iteration;
  // Near a start that repels, a small residual is no gain.
  fallback->round_residual =
      fmin(fallback->stall.least_residual, flow->affinity.first.distance);
  return moves_on(run, fallback, flow, next);
}

static void offer_substitute(ikm_fallback *fallback, ikm_substitute kind) {
  fallback->substitute = kind;
  fallback->substitute_residual = fallback->stall.least_residual;
}

static bool stint_goes_on(const ikm_run *run, ikm_fallback *fallback,
                          const ikm_sample *sample, void *next) {
  ikm_averaging *averaging = &fallback->averaging;
  if (fallback->phase == IKM_NEWTON_FALLBACK)
    return ikm_newton_step(run, &fallback->newton, sample, next);
  if (fallback->phase == IKM_PLAIN_FALLBACK) {
    fallback->orbit.over = !sample->answer;
    const bool goes_on =
        sample->answer &&
        ikm_plain_orbit_step(run, &fallback->orbit, sample, next);
    if (sample->answer && fallback->orbit.flips)
      offer_substitute(fallback, IKM_FLIPPING_POINT);
    return goes_on;
  }
  if (!sample->answer) {
    averaging->last_jump = 0;
    return false;
  }
  // Where T is smooth, the mean point has about the mean answer.
  if (averaging->asks_mean && sample->residual > 2 * averaging->imbalance &&
      averaging_gains(fallback) &&
      (run->status.substitute == IKM_NO_SUBSTITUTE ||
       averaging->steps > fallback->averaged_steps)) {
    fallback->averaged_steps = averaging->steps;
    offer_substitute(fallback, IKM_BALANCE_POINT);
  }
  return ikm_averaging_step(run, averaging, sample, next);
}

bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       ikm_continuation *flow, const ikm_sample *sample,
                       void *next) {
  if (sample->answer)
    ikm_fallback_record(run, fallback, sample->residual, false);
  if (stint_goes_on(run, fallback, sample, next))
    return true;
  const double residual = sample->answer ? sample->residual : INFINITY;
  const bool gained = fallback->phase != IKM_NEWTON_FALLBACK &&
                      residual < fallback->round_residual / 2;
  // Near a jump, the residual does not show that averaging has come closer.
  if (fallback->phase == IKM_AVERAGING_FALLBACK &&
      residual < 4 * ikm_model_base(&flow->model).residual)
    ikm_continuation_restart(run, flow, sample,
                             ikm_averaging_weight(&fallback->averaging));
  else if (gained)
    ikm_continuation_restart(run, flow, sample, 1);
  if (!gained)
    return moves_on(run, fallback, flow, next);
  fallback->phase = IKM_NO_FALLBACK;
  fallback->stall.reversals = 0;
  fallback->last_round = run->status.iteration;
  return false;
}
