// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// "auto" under noise; doc/method.md has the design and its argument.
//
// It descends as on an exact T until the noise matters, and then walks: KM in
// blocks, whose mean is the answer. Whenever the calls have doubled, fresh ones
// check that answer, and then whether T is straight around it. An answer that
// lags behind the paper's rate is challenged by an epoch of iKM.

#include "drivers/driver.h"
#include "noise/descent.h"
#include "noise/evidence.h"
#include "noise/rescue.h"
#include "noise/walk.h"

#include <math.h>

// As shares of the calls so far.
#define BLOCK_SHARE 0.07
#define CHECK_SHARE 0.012
#define WINGS_SHARE 0.03
#define RESCUE_SHARE 0.5
#define RETRY_SHARE 0.25

// In standard deviations. To refute a window costs its calls.
#define REFUTING 3.5
#define BENDING 2.0
// The wings lie this many times as far from the answer as the iterate does.
#define WINGSPAN 6.0

enum { SHORTEST_BLOCK = 4, FIRST_CHECK = 50, WING_CYCLE = 8 };

typedef enum {
  DESCENDING,
  WALKING,
  CHECKING,   // the answer
  CONFIRMING, // that the answer meets the tolerance
  WINGING,    // calls on both sides of the answer
  RESCUING,
  COMPARING // the result of the epoch with the answer
} phase;

typedef struct {
  phase phase;
  ikm_descent descent;
  ikm_walk walk;
  ikm_rescue rescue;
  ikm_vector site;    // wide: where a check calls T
  double check_calls; // of the check under way
  double calls;       // all of them
  double next_check, next_confirmation;
  bool wings_are_due;
  bool gentle;           // the last wings showed little bend, or none
  double least_distance; // a lower bound on D
  double challenged;     // the residual that the epoch has to beat
  double best_calls;     // how many measured run->best
  double kept_residual;  // of the result, if that was run->best
} noisy;

static bool serves(const ikm_config *config) {
  return (config->method->traits & IKM_ADAPTS_TO_NOISE) &&
         (config->goal == IKM_TO_HORIZON || config->tolerance >= 0 ||
          config->budget_is_given);
}

static void reserve(ikm_run *run) {
  noisy *driver = run->driver_state;
  ikm_descent_reserve(&run->space, &driver->descent);
  ikm_walk_reserve(run, &driver->walk);
  ikm_reserve(&run->space, &driver->rescue.inertia.lagged);
  ikm_reserve_wide(&run->space, &driver->site, 1);
  driver->best_calls = 1;
  driver->kept_residual = INFINITY;
}

static double calls_left(const ikm_run *run) {
  const ikm_config *config = &run->config;
  const int64_t budget =
      config->goal == IKM_TO_HORIZON ? config->horizon : config->max_calls;
  return fmin((double)(budget - run->calls),
              (double)(config->max_updates - run->status.iteration) + 1);
}

static double in_pairs(double calls) { return 2 * ceil(calls / 2); }

// The result

// How large the residual of run->best may be, as far as calls have shown.
static double best_residual(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  return run->best.residual + 2 * run->status.sigma / sqrt(driver->best_calls);
}

static bool returns_answer(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  const ikm_ledger *ledger = &driver->walk.ledger;
  return ledger->count > 0 && ledger->window.estimate <= best_residual(run);
}

static void publish(ikm_run *run) {
  const noisy *driver = run->driver_state;
  const ikm_window *window = &driver->walk.ledger.window;
  if (window->sigma >= 0)
    run->status.sigma = window->sigma;
  run->status.residual_estimate =
      returns_answer(run) ? window->estimate : best_residual(run);
}

static void result_so_far(const ikm_run *run, const void *query, void *result) {
  const noisy *driver = run->driver_state;
  if (returns_answer(run))
    ikm_doubles_write(&run->space, result, driver->walk.answer.data);
  else
    ikm_copy(&run->space, result,
             run->best.iteration > 0 ? run->best.point.data : query);
}

static void look_ahead(ikm_run *run) {
  const noisy *driver = run->driver_state;
  const ikm_walk *walk = &driver->walk;
  const ikm_window *window = &walk->ledger.window;
  if (walk->ledger.count == 0)
    return;
  if (run->config.tolerance >= 0)
    run->status.calls_needed = ikm_calls_needed(
        &walk->ledger, driver->gentle, run->config.tolerance, driver->calls);
  run->status.drifting = ikm_window_drifts(window);
}

static ikm_request finish(ikm_run *run, ikm_outcome outcome, const void *query,
                          void *next) {
  if (outcome == IKM_OUT_OF_BUDGET && run->config.goal == IKM_TO_HORIZON)
    outcome = IKM_COMPLETED;
  if (outcome != IKM_CONVERGED)
    look_ahead(run);
  run->status.speculative = false;
  result_so_far(run, query, next);
  return ikm_finish(run, outcome, next, run->status.residual_estimate, next);
}

// What to ask next

static void write_wing(const ikm_space *space, noisy *driver) {
  // Lopsided, with a mean of 0, so that an odd bend shows as well as an even.
  const bool far =
      fmod(driver->walk.sampler.tally.calls, WING_CYCLE) < WING_CYCLE / 4.0;
  const double *answer = driver->walk.answer.data;
  ikm_doubles_shift(space, driver->site.data, answer,
                    far ? -3 * WINGSPAN : WINGSPAN, driver->walk.iterate.data,
                    answer);
}

static ikm_request ask(ikm_run *run, void *next) {
  noisy *driver = run->driver_state;
  const ikm_walk *walk = &driver->walk;
  const phase now = driver->phase;
  if (now == WINGING)
    write_wing(&run->space, driver);
  if (now != DESCENDING) {
    run->status.speculative =
        now == WINGING || now == RESCUING || now == COMPARING || walk->jumped;
    if (now != RESCUING)
      ikm_doubles_write(&run->space, next,
                        now == WALKING ? walk->iterate.data
                                       : driver->site.data);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

// Of the point in driver->site.
static void open_check(ikm_run *run, phase kind, double calls) {
  noisy *driver = run->driver_state;
  driver->phase = kind;
  driver->check_calls = calls;
  ikm_sampler_open(&run->space, &driver->walk.sampler, driver->site.data);
}

static void check_answer(ikm_run *run, phase kind, double calls) {
  noisy *driver = run->driver_state;
  ikm_doubles_copy(&run->space, driver->site.data, driver->walk.answer.data);
  open_check(run, kind, calls);
}

static bool begin_confirmation(ikm_run *run, double left) {
  const noisy *driver = run->driver_state;
  const ikm_window *window = &driver->walk.ledger.window;
  const double tolerance = run->config.tolerance;
  if (tolerance < 0 || driver->calls < driver->next_confirmation ||
      !ikm_promises(window, tolerance))
    return false;
  const double calls = in_pairs(
      ikm_confirmation_calls(window, driver->gentle, tolerance, driver->calls));
  if (calls <= left)
    check_answer(run, CONFIRMING, calls);
  return calls <= left;
}

// The last calls of a budget check the answer. Other checks wait for a resumed
// run if too few calls are left to gain by them.
static bool begin_check(ikm_run *run, double left, double last_check) {
  noisy *driver = run->driver_state;
  const double calls = driver->calls;
  if (left <= last_check) {
    check_answer(run, CHECKING, left);
    return true;
  }
  if (left < 3 * WINGS_SHARE * calls + 2 * WING_CYCLE) {
    // In a series of short runs, T is not taken for straight for ever.
    if (calls >= 1.5 * driver->next_check)
      driver->walk.least_relaxation = 0;
    return false;
  }
  if (calls >= driver->next_check) {
    check_answer(run, CHECKING, in_pairs(fmax(CHECK_SHARE * calls, 4)));
    driver->next_check = 2 * calls;
    driver->wings_are_due = true;
    return true;
  }
  if (!driver->wings_are_due || ikm_window_drifts(&driver->walk.ledger.window))
    return false;
  check_answer(run, WINGING,
               WING_CYCLE * ceil(WINGS_SHARE * calls / WING_CYCLE));
  driver->wings_are_due = false;
  return true;
}

static void plan(ikm_run *run) {
  noisy *driver = run->driver_state;
  const ikm_ledger *ledger = &driver->walk.ledger;
  const double left = calls_left(run);
  const double last_check =
      2 * floor(CHECK_SHARE * ((double)run->calls + left) / 2);
  const bool has_window = ledger->fresh < ledger->count;
  if (has_window && (begin_confirmation(run, left) ||
                     begin_check(run, left, last_check < 4 ? 0 : last_check)))
    return;
  const double room =
      left > last_check && last_check >= 4 ? left - last_check : left;
  const double length = SHORTEST_BLOCK + floor(BLOCK_SHARE * driver->calls);
  driver->phase = WALKING;
  // The last block takes what would be too little for another.
  ikm_walk_open(&run->space, &driver->walk, room < 1.5 * length ? room : length,
                has_window && room >= length);
}

// What the answers say

static ikm_outcome begin_walk(ikm_run *run) {
  noisy *driver = run->driver_state;
  ikm_release_within(&run->space, run->method_state,
                     run->config.method->state_size);
  ikm_walk_begin(run, &driver->walk);
  driver->next_check = driver->calls + FIRST_CHECK;
  publish(run);
  plan(run);
  return IKM_RUNNING;
}

static ikm_outcome judge_rounding(ikm_run *run) {
  const noisy *driver = run->driver_state;
  const ikm_walk *walk = &driver->walk;
  const ikm_window *window = &walk->ledger.window;
  const double rounding =
      ikm_rounding_level(run, ikm_doubles_norm(&run->space, walk->answer.data));
  if (window->calls < IKM_RANDOM_CONFIRMATIONS ||
      !(fmax(window->sigma, window->estimate) <= rounding) ||
      run->config.tolerance >= 2 * rounding)
    return IKM_RUNNING;
  if (run->config.goal == IKM_TO_HORIZON)
    return IKM_COMPLETED;
  if (run->config.tolerance >= 0)
    return ikm_promises(window, run->config.tolerance) ? IKM_RUNNING
                                                       : IKM_AT_ROUNDING_LEVEL;
  run->status.tolerance = rounding;
  return IKM_CONVERGED;
}

static void close_block(ikm_run *run) {
  noisy *driver = run->driver_state;
  const double loudest = driver->walk.loudest;
  ikm_walk_close(run, &driver->walk, driver->calls);
  // What was dropped as unstable may be a rare event, so give it time to recur.
  if (driver->walk.loudest > loudest)
    driver->next_confirmation = 4 * driver->calls;
  publish(run);
}

static ikm_outcome take_step(ikm_run *run, const ikm_sample *sample) {
  noisy *driver = run->driver_state;
  ikm_walk *walk = &driver->walk;
  if (!ikm_walk_take(&run->space, walk, sample)) {
    if (!walk->jumped)
      return ikm_blame_for_overflow(run, sample->point);
    ikm_walk_return(&run->space, walk);
    plan(run);
    return IKM_RUNNING;
  }
  if (ikm_walk_diverges(walk))
    return IKM_DIVERGED;
  if (walk->sampler.tally.calls < walk->length)
    return IKM_RUNNING;
  close_block(run);
  plan(run);
  return judge_rounding(run);
}

// Keeps the checked point if it is the best, and what it shows about D.
static void record(ikm_run *run, const ikm_evidence *evidence) {
  noisy *driver = run->driver_state;
  const ikm_walk *walk = &driver->walk;
  driver->least_distance =
      fmax(driver->least_distance,
           ikm_evidence_distance(&run->space, evidence,
                                 walk->sampler.residual.data, driver->site.data,
                                 walk->origin.data, walk->ledger.work.data));
  if (evidence->residual + 2 * evidence->noise > best_residual(run))
    return;
  ikm_doubles_write(&run->space, run->best.point.data, driver->site.data);
  run->best.residual = evidence->residual;
  run->best.iteration = run->status.iteration;
  driver->best_calls = evidence->calls;
}

static bool begin_rescue(ikm_run *run, const ikm_evidence *evidence,
                         void *next) {
  noisy *driver = run->driver_state;
  const double calls = ceil(RESCUE_SHARE * driver->calls);
  if (ikm_evidence_is_on_pace(evidence, driver->least_distance,
                              driver->calls) ||
      calls + evidence->calls > calls_left(run))
    return false;
  driver->phase = RESCUING;
  driver->challenged = evidence->residual;
  ikm_doubles_write(&run->space, next, driver->walk.origin.data);
  ikm_rescue_begin(&run->space, &driver->rescue, calls, next);
  return true;
}

static ikm_outcome judge_answer(ikm_run *run, const ikm_evidence *evidence,
                                void *next) {
  noisy *driver = run->driver_state;
  ikm_ledger *ledger = &driver->walk.ledger;
  ikm_window *window = &ledger->window;
  if (driver->phase == CONFIRMING) {
    if (ikm_confirms(evidence, window, driver->gentle, run->config.tolerance)) {
      run->best.residual = INFINITY;
      publish(run);
      return IKM_CONVERGED;
    }
    driver->next_confirmation = (1 + RETRY_SHARE) * driver->calls;
  }
  record(run, evidence);
  ikm_ledger_add_pairs(ledger, &driver->walk.sampler.tally);
  if (ikm_evidence_exceeds(evidence, window, REFUTING)) {
    window->estimate = window->drift = ikm_evidence_estimate(evidence);
    ledger->fresh = ledger->count;
    driver->gentle = false;
    driver->walk.least_relaxation = 0;
  }
  publish(run);
  if (!begin_rescue(run, evidence, next))
    plan(run);
  return IKM_RUNNING;
}

static void judge_shape(ikm_run *run, ikm_evidence wings) {
  noisy *driver = run->driver_state;
  const ikm_window *window = &driver->walk.ledger.window;
  // Noise that grows along the wings would hide a bend, and so counts as one.
  wings.noise = window->sigma / sqrt(driver->check_calls);
  const bool straight = !ikm_evidence_exceeds(&wings, window, BENDING);
  driver->gentle =
      straight || ikm_evidence_estimate(&wings) <= 2 * WINGSPAN * window->noise;
  ikm_walk_note_shape(&run->space, &driver->walk, straight, 3 * WINGSPAN);
}

static ikm_outcome take_check(ikm_run *run, const ikm_sample *sample,
                              void *next) {
  noisy *driver = run->driver_state;
  ikm_walk *walk = &driver->walk;
  const bool usable = ikm_sampler_take(&run->space, &walk->sampler, sample,
                                       true, driver->site.data, 0);
  if (!usable && !run->status.speculative)
    return ikm_blame_for_overflow(run, sample->point);
  if (usable && walk->sampler.tally.calls < driver->check_calls)
    return IKM_RUNNING;
  const ikm_window *window = &walk->ledger.window;
  const ikm_evidence evidence =
      usable ? ikm_weigh(&run->space, &walk->sampler, window)
             : (ikm_evidence){.residual = INFINITY};
  if (driver->phase == WINGING) {
    judge_shape(run, evidence);
  } else if (driver->phase != COMPARING) {
    return judge_answer(run, &evidence, next);
  } else if (usable) {
    record(run, &evidence);
    if (evidence.residual < driver->challenged)
      ikm_walk_restart(&run->space, walk);
    publish(run);
  }
  plan(run);
  return IKM_RUNNING;
}

static ikm_outcome take_rescue(ikm_run *run, const ikm_sample *sample,
                               void *next) {
  noisy *driver = run->driver_state;
  if (!ikm_rescue_step(&run->space, &driver->rescue, sample, next)) {
    plan(run);
  } else if (ikm_rescue_is_over(&driver->rescue)) {
    ikm_doubles_read(&run->space, driver->site.data, next);
    open_check(run, COMPARING, driver->check_calls);
  }
  return IKM_RUNNING;
}

static ikm_outcome limit_reached(const ikm_run *run) {
  if (run->stop_requested)
    return IKM_STOPPED;
  return calls_left(run) < 1 ? IKM_OUT_OF_BUDGET : IKM_RUNNING;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  noisy *driver = run->driver_state;
  driver->calls++;
  ikm_outcome outcome = IKM_RUNNING;
  if (driver->phase == WALKING) {
    outcome = take_step(run, sample);
  } else if (driver->phase == RESCUING) {
    outcome = take_rescue(run, sample, next);
  } else if (driver->phase != DESCENDING) {
    outcome = take_check(run, sample, next);
  } else {
    const ikm_descent_turn turn =
        ikm_descend(run, &driver->descent, &driver->walk.ledger, sample, next);
    if (turn == IKM_DESCENT_REPEATS && limit_reached(run) == IKM_RUNNING)
      return IKM_ASK_AGAIN;
    if (turn == IKM_DESCENT_ENDS)
      outcome = begin_walk(run);
    else if (turn == IKM_DESCENT_FAILS)
      outcome = ikm_blame_for_overflow(run, sample->point);
  }
  if (outcome == IKM_RUNNING)
    outcome = limit_reached(run);
  return outcome == IKM_RUNNING ? ask(run, next)
                                : finish(run, outcome, sample->point, next);
}

static ikm_request take_over(ikm_run *run, void *query) {
  noisy *driver = run->driver_state;
  driver->calls = (double)run->calls;
  driver->least_distance = run->status.first_residual / 2;
  ikm_doubles_read(&run->space, driver->walk.origin.data, run->x1.data);
  run->status.tolerance = run->config.tolerance;
  run->status.residual_estimate = run->best.residual;
  const ikm_outcome outcome = limit_reached(run);
  if (outcome != IKM_RUNNING)
    return finish(run, outcome, query, query);
  return run->status.iteration == 1 ? IKM_ASK_AGAIN : ask(run, query);
}

// Hooks

static bool iterate_differs(const ikm_run *run) {
  const noisy *driver = run->driver_state;
  return driver->phase != DESCENDING;
}

static void standard_error(const ikm_run *run, void *errors) {
  const noisy *driver = run->driver_state;
  const ikm_walk *walk = &driver->walk;
  const ikm_window *window = &walk->ledger.window;
  if (returns_answer(run) && window->drift <= 2 * window->noise &&
      ikm_walk_has_mixed(run, walk) &&
      ikm_ledger_standard_error(&run->space, &walk->ledger, walk->answer.data,
                                errors))
    return;
  double *unknown = walk->ledger.work.data;
  for (size_t i = 0; i < run->space.length; i++)
    unknown[i] = NAN;
  ikm_doubles_write(&run->space, errors, unknown);
}

static void list_state(ikm_run *run, ikm_state *state) {
  noisy *driver = run->driver_state;
  ikm_list_number(state, "calls", &driver->calls);
  ikm_list_number(state, "next_check", &driver->next_check);
  ikm_list_flag(state, "wings_are_due", &driver->wings_are_due);
  ikm_list_flag(state, "gentle", &driver->gentle);
  ikm_list_number(state, "first_residual", &run->status.first_residual);
  ikm_list_number(state, "least_distance", &driver->least_distance);
  // The best point is kept only if it is the result, from which a run resumes.
  if (run->calls > 0)
    driver->kept_residual = driver->phase == DESCENDING || returns_answer(run)
                                ? INFINITY
                                : best_residual(run);
  ikm_list_number(state, "kept_residual", &driver->kept_residual);
  ikm_walk_list_state(&run->space, &driver->walk, state);
}

static bool resume(ikm_run *run, void *query) {
  noisy *driver = run->driver_state;
  if (!(driver->calls >= 0 && driver->calls <= IKM_MAX_HORIZON &&
        driver->next_check >= 0 && run->status.first_residual >= 0 &&
        driver->least_distance >= 0 && driver->kept_residual >= 0) ||
      !ikm_walk_resume(&run->space, &driver->walk))
    return false;
  ikm_copy(&run->space, run->x1.data, query);
  run->status.sigma = NAN;
  if (driver->walk.ledger.count == 0)
    return true;
  ikm_release_within(&run->space, run->method_state,
                     run->config.method->state_size);
  ikm_copy(&run->space, run->best.point.data, query);
  run->best.residual = driver->kept_residual;
  run->best.iteration = 1;
  driver->best_calls = INFINITY;
  publish(run);
  run->status.iteration = 0;
  plan(run);
  ask(run, query);
  return true;
}

const ikm_driver ikm_driver_noisy = {.name = "noisy",
                                     .state_size = sizeof(noisy),
                                     .serves = serves,
                                     .follows = IKM_NOISY,
                                     .reserve = reserve,
                                     .take_over = take_over,
                                     .tell = tell,
                                     .result_so_far = result_so_far,
                                     .list_state = list_state,
                                     .resume = resume,
                                     .iterate_differs = iterate_differs,
                                     .iterate = result_so_far,
                                     .standard_error = standard_error};
