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

static double *point_of(const ikm_space *space, ikm_digest *digest, int half) {
  return ikm_column(space, digest->means, 2 * half);
}

static double *residual_of(const ikm_space *space, ikm_digest *digest,
                           int half) {
  return ikm_column(space, digest->means, 2 * half + 1);
}

// The window in halves. While x travels, the window and the way to it are of
// more use, since a jump extrapolates from them.
static void summarise(const ikm_space *space, const ikm_ledger *ledger,
                      ikm_digest *digest) {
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
    digest->halves[half] =
        (ikm_entry){ikm_ledger_tally(ledger, begin, end),
                    ledger->entries[(begin + end) / 2].relaxation, 0};
    ikm_ledger_mean(space, ledger, ledger->points, begin, end,
                    point_of(space, digest, half));
    ikm_ledger_mean(space, ledger, ledger->residuals, begin, end,
                    residual_of(space, digest, half));
  }
}

void ikm_walk_list_state(const ikm_space *space, ikm_walk *walk,
                         ikm_state *state) {
  ikm_digest *digest = &walk->digest;
  if (walk->ledger.count > 0)
    summarise(space, &walk->ledger, digest);
  ikm_list_wide(state, "origin", walk->origin.data);
  ikm_list_number(state, "loudest", &walk->loudest);
  ikm_list_number(state, "relaxation", &walk->relaxation);
  ikm_list_number(state, "least_relaxation", &walk->least_relaxation);
  ikm_list_number(state, "most_relaxation", &walk->most_relaxation);
  for (int half = 0; half < 2; half++) {
    ikm_tally *tally = &digest->halves[half].tally;
    ikm_list_number(state, names[half].calls, &tally->calls);
    ikm_list_number(state, names[half].pairs, &tally->pairs);
    ikm_list_number(state, names[half].activity, &tally->activity);
    ikm_list_number(state, names[half].spread, &tally->spread);
    ikm_list_number(state, names[half].overlap, &tally->overlap);
    ikm_list_number(state, names[half].relaxation,
                    &digest->halves[half].relaxation);
    if (tally->calls > 0) {
      ikm_list_wide(state, names[half].point, point_of(space, digest, half));
      ikm_list_wide(state, names[half].residual,
                    residual_of(space, digest, half));
    }
  }
  if (digest->halves[1].tally.calls > 0)
    ikm_list_wide(state, "iterate",
                  walk->jumped ? walk->takeoff.data : walk->iterate.data);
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
  ikm_digest *digest = &walk->digest;
  const ikm_entry *halves = digest->halves;
  if (!makes_sense(&halves[0]) || !makes_sense(&halves[1]) ||
      !lies_in(walk->most_relaxation, 0, 1) || !(walk->relaxation > 0) ||
      !lies_in(walk->relaxation, 0, walk->most_relaxation) ||
      !lies_in(walk->least_relaxation, 0, 2) ||
      !lies_in(walk->loudest, 0, INFINITY) ||
      !isfinite(ikm_wide_norm(space, walk->origin.data)))
    return false;
  if (halves[1].tally.calls == 0)
    return halves[0].tally.calls == 0;
  for (int half = 0; half < 2; half++)
    if (halves[half].tally.calls > 0)
      ikm_ledger_append(space, &walk->ledger, &halves[half],
                        point_of(space, digest, half),
                        residual_of(space, digest, half));
  ikm_walk_renew_answer(space, walk);
  return isfinite(walk->ledger.window.estimate) &&
         isfinite(
             ikm_wide_distance(space, walk->answer.data, walk->iterate.data));
}
