// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Follows damped iteration in long steps. Where those stall, a nonexpansive T
// gets Halpern epochs, and any other the fall-backs. doc/auto.md describes it.

#include "accel/anchoring.h"
#include "accel/economy.h"
#include "accel/fallback.h"
#include "accel/opening.h"
#include "accel/spectrum.h"
#include "methods/method.h"
#include "vector/scaling.h"

#include <math.h>

// Scales are taken from at least so many secants, and only if they make T this
// many times gentler.
enum { FEWEST_BALANCED = 6 };
#define WORTH_BALANCING 4.0

typedef struct {
  ikm_opening opening;
  ikm_continuation flow;
  ikm_anchoring anchoring;
  ikm_fallback fallback;
  ikm_economy economy;
  bool shielded; // an error of T at the query waits for plain iteration
  bool failed;   // T has had such an error

  // If so, all the above work on x divided by the scales.
  bool scaled;
  ikm_vector scales;
  int64_t next_scaling; // the iteration at which new scales are considered
  ikm_stored scaled_sample;
} hybrid;

static void reserve(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation_reserve(run, &state->flow);
  ikm_model_reserve_pin(run, &state->flow.model);
  ikm_anchoring_reserve(&run->space, &state->anchoring);
  ikm_fallback_reserve(&run->space, &state->fallback);
  ikm_reserve_stored(&run->space, &state->scaled_sample);
  ikm_reserve(&run->space, &state->scales);
  run->full_step = 1;
}

static const void *first_point(const ikm_run *run) {
  const hybrid *state = run->method_state;
  return state->flow.affinity.first.point.data;
}

static ikm_anchor_choices choices(const ikm_run *run) {
  const hybrid *state = run->method_state;
  return (ikm_anchor_choices){first_point(run),
                              ikm_model_pinned(&state->flow.model)};
}

static bool epoch_is_due(ikm_run *run) {
  hybrid *state = run->method_state;
  const ikm_continuation *flow = &state->flow;
  // BFGS lowers an objective, while the residual may stay level for long.
  return state->opening.over && flow->safeguard.remaining == 0 &&
         ikm_anchoring_is_due(run, &state->anchoring, choices(run)) &&
         !ikm_continuation_is_optimal(run, flow) &&
         !(flow->record.minimising &&
           ikm_anchoring_excuses(run, &state->anchoring, choices(run)));
}

// Whether an epoch has written the next query.
static bool anchors(ikm_run *run, const ikm_sample *base, void *next) {
  hybrid *state = run->method_state;
  ikm_anchoring *anchoring = &state->anchoring;
  if (anchoring->steps_left > 0)
    return ikm_anchoring_step(run, anchoring, first_point(run), base, next);
  if (!epoch_is_due(run))
    return false;
  ikm_anchoring_begin(run, anchoring, choices(run), next);
  return true;
}

static bool is_opening(ikm_run *run, const ikm_sample *base) {
  hybrid *state = run->method_state;
  state->opening.over |= ikm_full_step(&state->flow) > 1;
  if (!ikm_opening_goes_on(&run->space, &state->opening, base))
    return false;
  ikm_anchoring_note_unguessed(run, &state->anchoring, first_point(run),
                               base->point);
  state->opening.over =
      !ikm_anchoring_excuses(run, &state->anchoring, choices(run));
  return !state->opening.over;
}

// Whether a fall-back has written the next query.
static bool falls_back(ikm_run *run, ikm_fallback_cause cause, void *next) {
  hybrid *state = run->method_state;
  const bool begun =
      ikm_fallback_begin(run, &state->fallback, &state->flow, cause, next);
  state->opening.over |= begun;
  return begun;
}

static void record_base(ikm_run *run, const ikm_sample *base, bool departs) {
  hybrid *state = run->method_state;
  const ikm_continuation *flow = &state->flow;
  // An epoch would hold up an escape, and would overshoot on a steep T.
  if (flow->record.expansive && (flow->record.held || ikm_is_damped(flow) ||
                                 state->fallback.averaging.jumps))
    state->anchoring.window_start = run->status.iteration;
  // The continuation cannot leave a point that Newton's method has found.
  departs &= state->fallback.newton_stints == 0;
  run->departed |= departs;
  if (ikm_anchoring_record(&state->anchoring, base->residual, departs))
    ikm_model_pin_base(&state->flow.model);
}

// Whether the next step is a plain one, which the continuation does not see.
// When the stretch ends, the continuation starts anew from the sample.
static bool stretches(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  if (!ikm_stretch_goes_on(&state->economy.stretch, sample->residual)) {
    ikm_model_forget(&state->flow.model);
    return false;
  }
  ikm_copy(&run->space, next, sample->answer);
  return true;
}

static bool takes_plain_step(ikm_run *run, const ikm_sample *base) {
  hybrid *state = run->method_state;
  return is_opening(run, base) ||
         ikm_saves_guess(run, &state->economy, &state->flow);
}

static bool take(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  ikm_continuation *flow = &state->flow;
  if (state->fallback.phase != IKM_NO_FALLBACK)
    return ikm_fallback_step(run, &state->fallback, flow, sample, next) ||
           ikm_continuation_propose(run, flow, next);
  if (state->economy.stretch.is_on && stretches(run, sample, next))
    return true;
  flow->defers_secants = state->economy.spaces_guesses;
  const ikm_move move = ikm_continuation_take(run, flow, sample, next);
  if (move == IKM_PROBING ||
      (move == IKM_LOST && falls_back(run, IKM_ON_LOSS, next)))
    return true;
  const ikm_sample base = ikm_model_base(&flow->model);
  if (move != IKM_STAYS)
    record_base(run, &base, move == IKM_DEPARTS);
  if (flow->record.expansive && !ikm_seems_affine(flow)) {
    ikm_fallback_watch(run, &state->fallback, flow);
    if (state->anchoring.steps_left == 0 && falls_back(run, IKM_ON_STALL, next))
      return true;
  }
  if (move == IKM_STAYS)
    return ikm_continuation_propose(run, flow, next);
  if (anchors(run, &base, next)) {
    ikm_continuation_yield(run, flow);
    run->status.procedure = IKM_BY_HALPERN;
    return true;
  }
  return takes_plain_step(run, &base)
             ? ikm_continuation_step_plainly(run, flow, next)
             : ikm_continuation_propose(run, flow, next);
}

static void take_failure(ikm_run *run, void *next) {
  hybrid *state = run->method_state;
  const ikm_sample unanswered = {.answer = NULL};
  const bool lost = run->lost;
  run->lost = false;
  ikm_economy_interrupt(&state->economy);
  if (run->probing || state->fallback.phase != IKM_NO_FALLBACK) {
    if (take(run, &unanswered, next))
      return;
  } else if (lost && falls_back(run, IKM_ON_LOSS, next)) {
    return;
  } else if (state->shielded) {
    state->failed = true;
    if (!falls_back(run, IKM_ON_FAILURE, next))
      ikm_continuation_step_plainly(run, &state->flow, next);
    return;
  }
  state->opening.over = true;
  if (!ikm_continuation_retreat(run, &state->flow, next) &&
      !falls_back(run, IKM_ON_LOSS, next))
    ikm_continuation_step_plainly(run, &state->flow, next);
}

// The hooks `step` and `retreat` change variables, here and nowhere else.

static bool hand_out(ikm_run *run, void *next) {
  hybrid *state = run->method_state;
  if (state->fallback.phase != IKM_NO_FALLBACK)
    run->status.procedure = ikm_fallback_procedure(&state->fallback);
  run->trying = state->fallback.phase == IKM_PLAIN_FALLBACK ||
                state->fallback.phase == IKM_NEWTON_FALLBACK;
  // The slope that iteration has met says nothing about where Newton's method
  // is.
  run->full_step = fmax(ikm_full_step(&state->flow),
                        state->fallback.phase == IKM_NEWTON_FALLBACK);
  state->shielded =
      !run->status.speculative && ikm_is_steep(&state->flow) && !state->failed;
  run->status.speculative |= state->shielded;
  return !state->scaled ||
         ikm_multiply_entries(&run->space, next, next, state->scales.data);
}

static void begin_again(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation_reset(run, &state->flow);
  ikm_anchoring_reset(&state->anchoring);
  ikm_fallback_reset(&state->fallback);
  state->economy = (ikm_economy){0};
}

// Entries in very different units make a gentle T look steep and erratic. If
// so, its secants are far gentler once each entry is divided by the size of its
// own steps. That is tried each time that the iterations have doubled.
static void balance(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_continuation *flow = &state->flow;
  if (run->status.iteration < state->next_scaling || run->probing ||
      run->stays_below || state->fallback.phase != IKM_NO_FALLBACK ||
      state->fallback.averaging.jumps ||
      !(flow->record.expansive || ikm_is_steep(flow)) ||
      flow->model.count < fmin(FEWEST_BALANCED, flow->model.capacity))
    return;
  state->next_scaling = 2 * run->status.iteration;
  ikm_model_catch_up(run, &flow->model);
  ikm_wide *sizes = flow->scratch.data;
  const double gain = ikm_model_step_sizes(run, &flow->model, sizes);
  const bool stalled = flow->record.slow_steps >= FEWEST_BALANCED;
  if (!(gain > WORTH_BALANCING ||
        (stalled && gain > 1 &&
         ikm_spread(&run->space, sizes) > WORTH_BALANCING)))
    return;
  ikm_adjust_scales(&run->space, state->scales.data, state->scaled, sizes);
  state->scaled = true;
  begin_again(run);
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  hybrid *state = run->method_state;
  if (run->starts_again)
    begin_again(run);
  run->starts_again = false;
  balance(run);
  ikm_sample own = *sample;
  if (state->scaled) {
    const ikm_stored *scaled = &state->scaled_sample;
    ikm_divide_entries(&run->space, scaled->point.data, sample->point,
                       state->scales.data);
    ikm_divide_entries(&run->space, scaled->answer.data, sample->answer,
                       state->scales.data);
    own = ikm_sample_of(scaled);
    ikm_measure_sample(run, &own);
  }
  state->fallback.offers = false;
  const bool finite = take(run, &own, next);
  if (state->fallback.offers)
    ikm_mark(run, &run->substitute, sample);
  return hand_out(run, next) && finite;
}

static void retreat(ikm_run *run, void *next) {
  take_failure(run, next);
  hand_out(run, next);
}

static void rescale(ikm_run *run) {
  hybrid *state = run->method_state;
  ikm_copy(&run->space, state->scales.data, run->scales.data);
  state->scaled = true;
  begin_again(run);
}

static double amplification(ikm_run *run) {
  hybrid *state = run->method_state;
  if (state->fallback.phase == IKM_NEWTON_FALLBACK)
    return state->fallback.newton.amplification;
  if (state->fallback.phase != IKM_NO_FALLBACK)
    return 0;
  ikm_model_catch_up(run, &state->flow.model);
  return ikm_model_amplification(&state->flow.model);
}

static void conclude(ikm_run *run) {
  hybrid *state = run->method_state;
  if (state->fallback.phase == IKM_NO_FALLBACK)
    ikm_continuation_conclude(run, &state->flow);
  else if (state->fallback.phase == IKM_NEWTON_FALLBACK)
    run->status.repelling = ikm_newton_repels(run, &state->fallback.newton);
  run->status.unreached |= state->fallback.phase == IKM_NEWTON_FALLBACK;
}

const ikm_method ikm_method_auto = {.name = "auto",
                                    .traits =
                                        IKM_ADAPTIVE | IKM_ADAPTS_TO_NOISE,
                                    .state_size = sizeof(hybrid),
                                    .reserve = reserve,
                                    .step = step,
                                    .retreat = retreat,
                                    .rescale = rescale,
                                    .amplification = amplification,
                                    .conclude = conclude};
