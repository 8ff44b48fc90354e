// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a walk keeps between runs. The names are part of the stored format.

#include "noise/walk.h"

#include <math.h>

static const struct {
  const char *calls, *pairs, *activity, *spread, *overlap, *relaxation;
  const char *point, *residual;
} names[2] = {
    {"older_calls", "older_pairs", "older_activity", "older_spread",
     "older_overlap", "older_relaxation", "older_point", "older_residual"},
    {"newer_calls", "newer_pairs", "newer_activity", "newer_spread",
     "newer_overlap", "newer_relaxation", "newer_point", "newer_residual"}};

static double *point_of(const ikm_space *space, const ikm_ledger *ledger,
                        int half) {
  return ikm_column(space, ledger->work, 2 * (size_t)half);
}

static double *residual_of(const ikm_space *space, const ikm_ledger *ledger,
                           int half) {
  return point_of(space, ledger, half) + space->length;
}

// The window in halves. While x travels, the window and the way to it are of
// more use, since a jump extrapolates from them.
static void summarise(const ikm_space *space, const ikm_ledger *ledger,
                      ikm_entry *digest) {
  const int first = ledger->window.first;
  int bounds[3] = {0, first, ledger->count};
  if (first == 0 || !ikm_window_drifts(&ledger->window)) {
    const int middle =
        ikm_ledger_reach(ledger, ledger->count, ledger->window.calls / 2);
    bounds[0] = first;
    bounds[1] = middle + (middle == first && first + 1 < ledger->count);
  }
  for (int half = 0; half < 2; half++) {
    const int begin = bounds[half];
    const int end = bounds[half + 1];
    digest[half] = (ikm_entry){
        .tally = ikm_ledger_tally(ledger, begin, end),
        .relaxation = ledger->entries[(begin + end) / 2].relaxation};
    ikm_ledger_mean(space, ledger, ledger->points, begin, end,
                    point_of(space, ledger, half));
    ikm_ledger_mean(space, ledger, ledger->residuals, begin, end,
                    residual_of(space, ledger, half));
  }
}

// A resumed run has nothing to retreat to.
static double *safe_iterate(const ikm_space *space, const ikm_walk *walk) {
  const ikm_ledger *ledger = &walk->ledger;
  if (walk->leap.was_pushed)
    return ikm_ledger_point(space, ledger, ledger->count - 1);
  return walk->leap.kind ? walk->leap.takeoff.data : walk->iterate.data;
}

void ikm_walk_list_state(const ikm_space *space, ikm_walk *walk,
                         ikm_state *state) {
  ikm_entry *digest = walk->digest;
  ikm_ledger *ledger = &walk->ledger;
  ikm_step *step = &walk->step;
  if (ledger->count > 0)
    summarise(space, ledger, digest);
  ikm_list_wide(state, "origin", walk->origin.data);
  ikm_list_number(state, "relaxation", &step->length);
  ikm_list_number(state, "least_relaxation", &step->least);
  ikm_list_number(state, "most_relaxation", &step->most);
  ikm_list_flag(state, "gentle", &step->gentle);
  for (int half = 0; half < 2; half++) {
    ikm_tally *tally = &digest[half].tally;
    ikm_list_number(state, names[half].calls, &tally->calls);
    ikm_list_number(state, names[half].pairs, &tally->pairs);
    ikm_list_number(state, names[half].activity, &tally->activity);
    ikm_list_number(state, names[half].spread, &tally->spread);
    ikm_list_number(state, names[half].overlap, &tally->overlap);
    ikm_list_number(state, names[half].relaxation, &digest[half].relaxation);
    if (tally->calls > 0) {
      ikm_list_wide(state, names[half].point, point_of(space, ledger, half));
      ikm_list_wide(state, names[half].residual,
                    residual_of(space, ledger, half));
    }
  }
  if (digest[1].tally.calls > 0)
    ikm_list_wide(state, "iterate", safe_iterate(space, walk));
}

static bool lies_in(double value, double least, double most) {
  return value >= least && value <= most && isfinite(value);
}

static bool makes_sense(const ikm_entry *entry) {
  const ikm_tally *tally = &entry->tally;
  return lies_in(tally->calls, 0, IKM_MAX_HORIZON) &&
         tally->calls == floor(tally->calls) &&
         lies_in(tally->pairs, 0, IKM_MAX_HORIZON) &&
         lies_in(tally->activity, 0, INFINITY) &&
         lies_in(tally->spread, 0, INFINITY) &&
         lies_in(tally->overlap, 0, INFINITY) &&
         lies_in(entry->relaxation, 0, 1);
}

bool ikm_walk_resume(const ikm_space *space, ikm_walk *walk) {
  ikm_entry *digest = walk->digest;
  ikm_ledger *ledger = &walk->ledger;
  const ikm_step *step = &walk->step;
  if (!makes_sense(&digest[0]) || !makes_sense(&digest[1]) ||
      !lies_in(step->most, 0, 1) || !(step->length > 0) ||
      !lies_in(step->length, 0, step->most) || !lies_in(step->least, 0, 2) ||
      !isfinite(ikm_wide_norm(space, walk->origin.data)))
    return false;
  if (digest[1].tally.calls == 0)
    return digest[0].tally.calls == 0;
  for (int half = 0; half < 2; half++)
    if (digest[half].tally.calls > 0)
      ikm_ledger_append(space, ledger, &digest[half],
                        point_of(space, ledger, half),
                        residual_of(space, ledger, half));
  const bool straight = step->gentle && step->least > 0;
  ledger->straight_reach = straight ? INFINITY : 0;
  ikm_walk_renew_answer(space, walk);
  if (straight)
    ledger->straight_reach = ikm_walk_wing_reach(space, walk);
  return isfinite(ledger->window.estimate) &&
         isfinite(
             ikm_wide_distance(space, walk->answer.data, walk->iterate.data));
}
