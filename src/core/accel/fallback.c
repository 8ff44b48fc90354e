// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/fallback.h"
#include "vector/entries.h"

#include <math.h>

// Reversals of g that call for plain iteration and then for averaging. Each
// stint of that doubles them, since the continuation may just be slow.
enum { REVERSALS = 6 };

enum { LONGEST_DELAY = 32 }; // of the steps 1/k

// Of the residual during a stint: either shows a steep slope, and not a jump.
#define FALL 4.0
#define RISE 100.0

// Steps without a gain before Newton's method, on a steep T and on any other.
// Iteration can take long to leave a saddle, to which Newton's method would go.
enum { STEEP_PATIENCE = 100, GENTLE_PATIENCE = 2000 };

// The same before plain iteration, where T nearly flips.
enum { FLIP_PATIENCE = 32 };

// Plain steps without a gain: in any stint, and before an error of T is passed
// on.
enum { FEWEST_PLAIN_STEPS = 4, PLAIN_STEPS_ON_FAILURE = 1000 };

// Newton's method stalls at a local minimum of the residual. So every second
// start takes each step, even uphill, within this many times the norm of x.
#define GREEDY_RADIUS 100.0
enum { STARTS_ON_LOSS = 2 };

// There seems to be no root if so many stints and calls have found no better a
// local minimum.
enum { FRUITLESS_STINTS = 2, FRUITLESS_CALLS = 2000, FEWEST_JUMPS = 32 };

void ikm_fallback_reserve(ikm_space *space, ikm_fallback *fallback) {
  ikm_reserve(space, &fallback->orbit.next);
  ikm_reserve(space, &fallback->orbit.checkpoint);
  ikm_averaging_reserve(space, &fallback->averaging);
}

void ikm_fallback_reset(ikm_fallback *fallback) {
  fallback->phase = IKM_NO_FALLBACK;
  fallback->orbit.steps = fallback->newton_stints = fallback->losses = 0;
  fallback->averaging.jumps = false;
  fallback->floor = 0;
}

ikm_procedure ikm_fallback_procedure(const ikm_fallback *fallback) {
  if (fallback->phase == IKM_NEWTON_FALLBACK)
    return fallback->newton.differencing ? IKM_BY_DIFFERENCE : IKM_BY_NEWTON;
  return fallback->phase == IKM_PLAIN_FALLBACK ? IKM_BY_PLAIN_STEP
                                               : IKM_BY_AVERAGING;
}

static void offer(ikm_run *run, ikm_fallback *fallback, ikm_substitute kind) {
  run->status.substitute = kind;
  fallback->offers = true;
}

static void review_offer(ikm_run *run, ikm_fallback *fallback,
                         double residual) {
  if (residual < fallback->floor)
    fallback->averaging.jumps = fallback->orbit.flips = false;
  if (!fallback->averaging.jumps && !fallback->orbit.flips)
    run->status.substitute = IKM_NO_SUBSTITUTE;
}

void ikm_fallback_watch(ikm_run *run, ikm_fallback *fallback,
                        const ikm_continuation *flow) {
  const ikm_secant *secant = &flow->model.staged;
  const ikm_sample a = ikm_model_base(&flow->model);
  const ikm_sample b = ikm_model_staged(&flow->model);
  review_offer(run, fallback, a.residual);
  if (flow->record.slow_steps == 0)
    fallback->reversals = 0;
  if (!(secant->sy > 0 && secant->yy > 0.5))
    return;
  fallback->flat |= fabs(a.residual / b.residual - 1) < secant->rounding ||
                    ikm_count_equal(&run->space, a.answer, b.answer) > 0;
  fallback->reversals +=
      ikm_calibration_between_jumps(&flow->control.calibration) *
          ikm_slope(secant) >
      sqrt(2);
}

// A phase that turns slowly causes no reversals.
static bool circles(const ikm_run *run, const ikm_continuation *flow) {
  const ikm_sample base = ikm_model_base(&flow->model);
  return flow->record.slow_steps == FLIP_PATIENCE &&
         ikm_modulus_distance(&run->space, base.point, base.answer) <
             base.residual / 4;
}

// A gentle T that has come far is on a plateau, as of a primal-dual method, and
// Newton's method would only use up the calls that it takes to cross that.
static bool has_stalled(const ikm_fallback *fallback,
                        const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  if (ikm_is_steep(flow) || fallback->orbit.flips)
    return record->slow_steps > STEEP_PATIENCE;
  return record->slow_steps > GENTLE_PATIENCE &&
         record->least_residual > flow->affinity.first.residual / 100;
}

static ikm_fallback_phase due(const ikm_run *run, const ikm_fallback *fallback,
                              const ikm_continuation *flow) {
  const ikm_flow_record *record = &flow->record;
  const bool lost = fallback->cause == IKM_ON_LOSS;
  const bool may_iterate =
      !fallback->orbit.over && fallback->phase == IKM_NO_FALLBACK;
  if (fallback->cause == IKM_ON_FAILURE)
    return may_iterate ? IKM_PLAIN_FALLBACK : IKM_NO_FALLBACK;
  const bool may_average = !lost && !fallback->orbit.flips;
  // A T that is flat in places and reverses g elsewhere most likely jumps
  // across its solution, unless plain steps have already lowered the residual,
  // as they do for k-means.
  if (may_average && fallback->flat && fallback->reversals > 0 &&
      fallback->averaging_stints == 0 &&
      (flow->control.calibration.steep ? RISE : FALL) * record->least_residual >
          flow->affinity.first.residual)
    return IKM_AVERAGING_FALLBACK;
  const bool oscillates =
      fallback->reversals >= ldexp(REVERSALS, fallback->averaging_stints);
  // Plain iteration that has gained nothing need not interrupt averaging again.
  const bool futile =
      fallback->averaging.jumps &&
      FALL * fallback->orbit.stall.goal > flow->affinity.first.residual;
  const bool stalls = lost || has_stalled(fallback, flow);
  if (may_iterate && ((oscillates && !futile) || stalls || circles(run, flow)))
    return IKM_PLAIN_FALLBACK;
  if (may_average && oscillates)
    return IKM_AVERAGING_FALLBACK;
  return stalls ? IKM_NEWTON_FALLBACK : IKM_NO_FALLBACK;
}

static bool begins_newton(ikm_run *run, ikm_fallback *fallback,
                          ikm_continuation *flow, void *next) {
  const bool lost = fallback->cause == IKM_ON_LOSS;
  const int stints = fallback->newton_stints++;
  const bool greedy = stints % 2 == 1;
  // Iteration that wanders supplies ever new starts.
  const ikm_sample start = lost || stints == 0
                               ? ikm_sample_of(&flow->affinity.first)
                               : ikm_model_base(&flow->model);
  const double size = start.size > 0 ? start.size : fmin(start.residual, 1);
  const bool begun =
      ikm_newton_begin(run, &fallback->newton, &start,
                       greedy ? GREEDY_RADIUS * size : size, greedy, next);
  flow->record.slow_steps = 0;
  run->exhausted |= lost && (!begun || ++fallback->losses > STARTS_ON_LOSS);
  return begun;
}

static void begin_averaging(const ikm_run *run, ikm_fallback *fallback,
                            const ikm_continuation *flow, void *next) {
  const ikm_calibration *calibration = &flow->control.calibration;
  const ikm_sample base = ikm_model_base(&flow->model);
  ikm_averaging *averaging = &fallback->averaging;
  fallback->reversals = 0;
  fallback->averaging_stints++;
  // Near a pole, the residual of the base is no measure of a jump.
  fallback->ceiling =
      RISE * fmin(base.residual,
                  flow->affinity.first.size + flow->affinity.first.residual);
  if (!averaging->jumps) {
    averaging->unit = ikm_calibration_between_jumps(calibration);
    // The first steps of 1/k would throw away what the continuation has gained.
    const double most = fmin((double)run->status.iteration, LONGEST_DELAY);
    averaging->delay =
        fmax(4, fmin(averaging->unit / flow->control.damping, most));
  }
  ikm_averaging_resume(run, averaging, &base, next);
}

bool ikm_fallback_begin(ikm_run *run, ikm_fallback *fallback,
                        ikm_continuation *flow, ikm_fallback_cause cause,
                        void *next) {
  fallback->cause = cause;
  fallback->phase = due(run, fallback, flow);
  if (fallback->phase == IKM_PLAIN_FALLBACK) {
    const ikm_sample first = ikm_sample_of(&flow->affinity.first);
    ikm_plain_orbit_resume(run, &fallback->orbit, &first,
                           cause == IKM_ON_FAILURE
                               ? PLAIN_STEPS_ON_FAILURE
                               : FEWEST_PLAIN_STEPS + run->status.iteration / 8,
                           next);
  } else if (fallback->phase == IKM_AVERAGING_FALLBACK) {
    begin_averaging(run, fallback, flow, next);
  } else if (fallback->phase == IKM_NO_FALLBACK ||
             !begins_newton(run, fallback, flow, next)) {
    fallback->phase = IKM_NO_FALLBACK;
    return false;
  }
  fallback->floor = flow->record.least_residual / FALL;
  run->status.speculative = true;
  return true;
}

static bool averages(ikm_run *run, ikm_fallback *fallback,
                     ikm_continuation *flow, const ikm_sample *sample,
                     void *next) {
  ikm_averaging *averaging = &fallback->averaging;
  if (!sample->answer || sample->residual > fallback->ceiling)
    return averaging->jumps = false;
  if (ikm_averaging_offers(averaging))
    offer(run, fallback, IKM_BALANCE_POINT);
  run->exhausted |= ikm_averaging_is_done(run, averaging);
  if (sample->residual >= fallback->floor &&
      ikm_averaging_step(run, averaging, sample, next))
    return true;
  ikm_continuation_restart(run, flow, sample, ikm_averaging_weight(averaging));
  return false;
}

static bool iterates(ikm_run *run, ikm_fallback *fallback,
                     ikm_continuation *flow, const ikm_sample *sample,
                     void *next) {
  fallback->orbit.over = !sample->answer;
  if (!sample->answer)
    return false;
  const bool goes_on =
      ikm_plain_orbit_step(run, &fallback->orbit, sample, next);
  // Iteration can also flip around a fixed point that the continuation is near,
  // or that a steep T overshoots.
  fallback->orbit.flips &=
      sample->residual < FALL * FALL * fallback->floor &&
      !(flow->control.calibration.steep && fallback->averaging.jumps);
  if (fallback->orbit.flips)
    offer(run, fallback, IKM_FLIPPING_POINT);
  // The continuation has strayed if plain steps have got so much further.
  if (!goes_on && fallback->cause == IKM_ON_STALL &&
      RISE * sample->residual < ikm_model_base(&flow->model).residual)
    ikm_continuation_restart(run, flow, sample, ikm_full_step(flow));
  return goes_on;
}

static void judge_newton(ikm_run *run, ikm_fallback *fallback) {
  if (fallback->newton_stints == 1 ||
      fallback->newton.goal < fallback->newton_goal) {
    fallback->newton_goal = fallback->newton.goal / 2;
    fallback->gain_iteration = run->status.iteration;
    fallback->gain_stint = fallback->newton_stints;
  }
  // A path through a pole has a few jumps too, but a zigzag has many.
  const bool balances = fallback->averaging.jumps &&
                        fallback->averaging.jump_count >= FEWEST_JUMPS;
  const bool fruitless =
      !balances &&
      fallback->newton_stints - fallback->gain_stint >= FRUITLESS_STINTS &&
      run->status.iteration - fallback->gain_iteration >= FRUITLESS_CALLS;
  fallback->averaging.jumps &= !fruitless;
  // A flipping T is explained, once Newton's method has found nothing else.
  run->exhausted |= fruitless || fallback->orbit.flips;
}

bool ikm_fallback_step(ikm_run *run, ikm_fallback *fallback,
                       ikm_continuation *flow, const ikm_sample *sample,
                       void *next) {
  const ikm_fallback_phase phase = fallback->phase;
  const bool goes_on =
      phase == IKM_PLAIN_FALLBACK ? iterates(run, fallback, flow, sample, next)
      : phase == IKM_AVERAGING_FALLBACK
          ? averages(run, fallback, flow, sample, next)
          : ikm_newton_step(run, &fallback->newton, sample, next);
  if (!goes_on && phase == IKM_NEWTON_FALLBACK)
    judge_newton(run, fallback);
  review_offer(run, fallback, sample->answer ? sample->residual : INFINITY);
  return goes_on ||
         ikm_fallback_begin(run, fallback, flow, fallback->cause, next);
}
