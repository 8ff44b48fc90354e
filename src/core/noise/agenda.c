// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a noisy run asks next.

#include "noise/course.h"

#include <math.h>

// As shares of the calls so far.
#define BLOCK_SHARE 0.07
#define CHECK_SHARE 0.012
#define WINGS_SHARE 0.03

enum { SHORTEST_BLOCK = 4, SHORTEST_CHECK = 4, WING_CYCLE = 8 };

static double in_pairs(double calls) { return 2 * ceil(calls / 2); }

static double check_calls(const ikm_course *course, double fewest) {
  return in_pairs(fmax(CHECK_SHARE * course->calls, fewest));
}

static void write_wing(const ikm_space *space, ikm_course *course) {
  // Lopsided, with a mean of 0, so that an odd bend shows as well as an even.
  const bool far =
      fmod(course->walk.sampler.tally.calls, WING_CYCLE) < WING_CYCLE / 4.0;
  const double *answer = course->walk.answer.data;
  ikm_wide_shift(space, course->site.data, answer,
                 far ? -IKM_FAR_WING * IKM_WINGSPAN : IKM_WINGSPAN,
                 course->walk.iterate.data, answer);
}

ikm_request ikm_course_ask(ikm_run *run, void *next) {
  ikm_course *course = run->driver_state;
  const ikm_walk *walk = &course->walk;
  const ikm_phase now = course->phase;
  if (now == IKM_WINGING)
    write_wing(&run->space, course);
  if (now != IKM_DESCENDING) {
    run->status.speculative =
        now == IKM_WINGING || now == IKM_RESCUING || now == IKM_COMPARING ||
        (now == IKM_WALKING && ikm_walk_is_on_trial(walk));
    if (now != IKM_RESCUING)
      ikm_narrow(&run->space, next, 1,
                 now == IKM_WALKING ? walk->iterate.data : course->site.data);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

void ikm_course_open_check(ikm_run *run, ikm_phase kind, double calls) {
  ikm_course *course = run->driver_state;
  course->phase = kind;
  course->check_calls = calls;
  ikm_sampler_open(&run->space, &course->walk.sampler, course->site.data);
}

static void check_answer(ikm_run *run, ikm_phase kind, double calls) {
  ikm_course *course = run->driver_state;
  ikm_wide_copy(&run->space, course->site.data, course->walk.answer.data);
  ikm_course_open_check(run, kind, calls);
}

static bool begin_confirmation(ikm_run *run, double left) {
  const ikm_course *course = run->driver_state;
  const ikm_window *window = &course->walk.ledger.window;
  const double tolerance = run->config.tolerance;
  if (tolerance < 0 || course->calls < course->next_confirmation ||
      !ikm_promises(window, tolerance))
    return false;
  const double calls = in_pairs(ikm_confirmation_calls(
      window, ikm_course_trusts_window(course), tolerance, course->calls));
  if (calls <= left)
    check_answer(run, IKM_CONFIRMING, calls);
  return calls <= left;
}

// Where noise grows with the distance from the solution, long steps can feed
// it. The answer is then much quieter than the iterate.
static bool begin_listening(ikm_run *run) {
  ikm_course *course = run->driver_state;
  const double lasting = ikm_sampler_lasting_sigma(&course->walk.sampler);
  course->least_sigma =
      fmin(course->least_sigma, course->walk.ledger.window.sigma);
  if (course->phase != IKM_WALKING ||
      !(lasting > IKM_LOUDER * course->least_sigma))
    return false;
  course->least_sigma = course->challenged = lasting;
  check_answer(run, IKM_LISTENING, check_calls(course, 2 * SHORTEST_CHECK));
  return true;
}

// The last calls of a budget check the answer. Other checks wait for a resumed
// run if too few calls are left to gain by them.
static bool begin_check(ikm_run *run, double left, double last_check) {
  ikm_course *course = run->driver_state;
  const ikm_window *window = &course->walk.ledger.window;
  const double calls = course->calls;
  if (left > 0 && left <= last_check) {
    check_answer(run, IKM_CHECKING, left);
    return true;
  }
  if (left < 3 * WINGS_SHARE * calls + 2 * WING_CYCLE) {
    // In a series of short runs, T is not taken for straight for ever.
    if (calls >= 1.5 * course->next_check)
      ikm_walk_note_shape(&run->space, &course->walk, false);
    return false;
  }
  if (begin_listening(run))
    return true;
  if (calls >= course->next_check) {
    check_answer(run, IKM_CHECKING, check_calls(course, SHORTEST_CHECK));
    course->next_check = 2 * calls;
    course->wings_are_due = true;
    return true;
  }
  if (!course->wings_are_due || ikm_window_drifts(window))
    return false;
  check_answer(run, IKM_WINGING,
               WING_CYCLE * ceil(WINGS_SHARE * calls / WING_CYCLE));
  course->wings_are_due = false;
  return true;
}

void ikm_course_plan(ikm_run *run) {
  ikm_course *course = run->driver_state;
  const ikm_ledger *ledger = &course->walk.ledger;
  const double left = ikm_course_calls_left(run);
  const double pairs = floor(CHECK_SHARE * ((double)run->calls + left) / 2);
  const double last_check = pairs < 2 ? 0 : 2 * pairs;
  const bool has_window = ledger->fresh < ledger->count;
  if (has_window &&
      (begin_confirmation(run, left) || begin_check(run, left, last_check)))
    return;
  const double room = left > last_check ? left - last_check : left;
  const double length = SHORTEST_BLOCK + floor(BLOCK_SHARE * course->calls);
  course->phase = IKM_WALKING;
  // The last block takes what would be too little for another.
  ikm_walk_open(&run->space, &course->walk, room < 1.5 * length ? room : length,
                has_window && room >= length);
}
