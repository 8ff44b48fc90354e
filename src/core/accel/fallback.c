// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/fallback.h"
#include "vector/entries.h"

#include <math.h>

// Reversals of g by an expansive step, without halving the residual, that call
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

// Newton's method stalls at a local minimum of the residual, and which one it
// meets depends on its first steps. The radius is in units of x_1.
static const struct {
  double radius;
  bool greedy;
} newton_plans[] = {{1, false}, {100, true}, {0.01, false}, {100, false}};
enum { NEWTON_PLANS = sizeof newton_plans / sizeof *newton_plans };

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback) {
  ikm_plain_orbit_reserve(space, &fallback->orbit);
  ikm_averaging_reserve(space, &fallback->averaging);
  ikm_fallback_reset(fallback);
}

void ikm_fallback_reset(ikm_fallback *fallback) {
  fallback->phase = IKM_NO_FALLBACK;
  fallback->cause = IKM_ON_STALL;
  fallback->least_residual = fallback->goal = INFINITY;
  fallback->orbit.steps = fallback->newton_starts = 0;
  fallback->averaging.last_jump = 0;
}

void ikm_fallback_record(ikm_run *run, ikm_fallback *fallback, double residual,
                         bool departs) {
  if (departs || residual < fallback->least_residual) {
    fallback->least_residual = residual;
    fallback->newton_leads = fallback->phase == IKM_NEWTON_FALLBACK;
  }
  // To get away from a point that repels is progress too.
  if (departs && residual > 2 * fallback->peak) {
    fallback->peak = residual;
    fallback->last_gain = run->status.iteration;
  }
  if (residual <= fallback->goal) {
    fallback->goal = residual / 2;
    fallback->reversals = 0;
    fallback->last_gain = run->status.iteration;
  }
  if (residual < fallback->substitute_residual / 4)
    run->status.substitute = IKM_NO_SUBSTITUTE;
}

void ikm_fallback_watch(const ikm_run *run, ikm_fallback *fallback,
                        const ikm_model *model) {
  const ikm_secant *secant = &model->staged;
  const bool reverses =
      secant->sy > 0 && secant->yy > 0.5 && secant->yy > 2 * secant->ss;
  fallback->reversals += reverses;
  if (fallback->reversals == 0 || fallback->flat || secant->ss == 0)
    return;
  const ikm_sample a = ikm_model_base(model);
  const ikm_sample b = ikm_model_staged(model);
  fallback->flat = fabs(a.residual / b.residual - 1) < secant->rounding ||
                   ikm_count_equal(&run->space, a.answer, b.answer) > 0;
}

static bool oscillates(const ikm_fallback *fallback) {
  return fallback->reversals >= ldexp(FEW_REVERSALS, fallback->futile_rounds);
}

// A phase that turns slowly causes no reversals.
static bool circles(const ikm_run *run, const ikm_fallback *fallback,
                    const ikm_continuation *flow) {
  const ikm_sample base = ikm_model_base(&flow->model);
  const int64_t stall = run->status.iteration - fallback->last_gain;
  return !fallback->orbit.over && stall >= PATIENCE &&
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
  const int64_t stall = k - fallback->last_gain;
  return fallback->newton_starts < NEWTON_PLANS &&
         stall > (flow->record.steep || flips(run) ? STEEP_PATIENCE
                                                   : GENTLE_PATIENCE) &&
         3 * stall > k && k > 2 * fallback->last_newton &&
         run->status.substitute != IKM_BALANCE_POINT;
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
      fallback->reversals >=
          (fallback->flat ? FEW_REVERSALS : MANY_REVERSALS) ||
      ikm_averaging_gains(&fallback->averaging, fallback->least_residual);
  if (!wanted || fallback->cause != IKM_ON_STALL || flips(run))
    return false;
  const ikm_sample base = ikm_model_base(&flow->model);
  ikm_averaging_resume(run, &fallback->averaging, &base,
                       fallback->least_residual, next);
  return true;
}

static bool begins_newton(ikm_run *run, ikm_fallback *fallback,
                          const ikm_continuation *flow, void *next) {
  const bool lost = fallback->cause == IKM_ON_LOSS;
  if (!lost &&
      (fallback->cause != IKM_ON_STALL || !newton_is_due(run, fallback, flow)))
    return false;
  const ikm_sample first = ikm_first_sample(run, &flow->affinity);
  const int plan = fallback->newton_starts++;
  fallback->last_newton = run->status.iteration;
  const bool begun = ikm_newton_begin(
      run, &fallback->newton, &first,
      newton_plans[plan % NEWTON_PLANS].radius *
          (first.size > 0 ? first.size : fmin(first.residual, 1)),
      newton_plans[plan % NEWTON_PLANS].greedy, next);
  run->exhausted = lost && (!begun || plan >= NEWTON_PLANS);
  return begun;
}

// Begins the first stint that is due after this phase, or ends the round.
static bool moves_on(ikm_run *run, ikm_fallback *fallback,
                     const ikm_continuation *flow, void *next) {
  const ikm_fallback_phase last = fallback->phase;
  // A flipping T is explained, once Newton's method has found nothing else.
  const bool explained = last == IKM_NEWTON_FALLBACK && flips(run);
  if (last < IKM_PLAIN_FALLBACK && begins_orbit(run, fallback, flow, next))
    fallback->phase = IKM_PLAIN_FALLBACK;
  else if (last < IKM_AVERAGING_FALLBACK &&
           begins_averaging(run, fallback, flow, next))
    fallback->phase = IKM_AVERAGING_FALLBACK;
  else if (begins_newton(run, fallback, flow, next))
    fallback->phase = IKM_NEWTON_FALLBACK;
  else
    fallback->phase = IKM_NO_FALLBACK;
  run->exhausted |= explained;
  if (fallback->phase != IKM_NO_FALLBACK) {
    run->status.speculative = true;
    return true;
  }
  fallback->last_round = run->status.iteration;
  fallback->futile_rounds++;
  if (ikm_averaging_gains(&fallback->averaging, fallback->least_residual)) {
    fallback->reversals = fallback->futile_rounds = 0;
    fallback->next_round =
        run->status.iteration +
        (int64_t)fmin(fallback->averaging.steps / 2, LONGEST_INTERVAL);
  }
  return false;
}

bool ikm_fallback_begin(ikm_run *run, ikm_fallback *fallback,
                        const ikm_continuation *flow, ikm_fallback_cause cause,
                        void *next) {
  fallback->cause = cause;
  // Near a start that repels, a small residual is no gain.
  fallback->round_residual =
      fmin(fallback->least_residual, flow->affinity.first.distance);
  return moves_on(run, fallback, flow, next);
}

static void offer_substitute(ikm_fallback *fallback, ikm_substitute kind) {
  fallback->substitute = kind;
  fallback->substitute_residual = fallback->least_residual;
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
  if (averaging->asks_mean && sample->residual > 2 * averaging->imbalance &&
      ikm_averaging_gains(averaging, fallback->least_residual))
    offer_substitute(fallback, IKM_BALANCE_POINT);
  return ikm_averaging_step(run, averaging, sample, next);
}

bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       ikm_continuation *flow, const ikm_sample *sample,
                       void *next) {
  if (sample->answer)
    ikm_fallback_record(run, fallback, sample->residual, false);
  if (stint_goes_on(run, fallback, sample, next))
    return true;
  const bool gained = sample->answer &&
                      fallback->phase != IKM_NEWTON_FALLBACK &&
                      sample->residual < fallback->round_residual / 2;
  if (gained || (sample->answer && fallback->phase == IKM_AVERAGING_FALLBACK &&
                 sample->residual < 4 * ikm_model_base(&flow->model).residual))
    ikm_continuation_restart(run, flow, sample,
                             fallback->phase == IKM_AVERAGING_FALLBACK
                                 ? ikm_averaging_weight(&fallback->averaging)
                                 : 1);
  if (!gained)
    return moves_on(run, fallback, flow, next);
  fallback->phase = IKM_NO_FALLBACK;
  fallback->reversals = 0;
  fallback->last_round = run->status.iteration;
  return false;
}
