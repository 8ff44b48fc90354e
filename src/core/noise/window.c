// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Which blocks the answer is a mean of.

#include "noise/ledger.h"

#include <math.h>

#define DRIFTING 3.0 // times the noise
// Of one block's sampled residuals to those of the latest eighth of the run.
#define COMPARABLE_LEVEL 2.0
// An event is forgotten if the calls grow by this factor, and by
// SHORTEST_MEMORY, and it does not recur.
#define EVENT_MEMORY 4.0
// Where T bends, the first calls carry the bias of their longer steps. A window
// ends once it has this share of all.
#define BENT_WINDOW 0.7
// How much of the worst that a bend could do to a mean is expected.
#define LIKELY_BEND 0.1
enum { FEWEST_PAIRS = 4, SHORTEST_MEMORY = 200 };

bool ikm_window_drifts(const ikm_window *window) {
  return window->drift > DRIFTING * window->noise;
}

void ikm_window_rate(ikm_window *window, double drift, double calls) {
  window->calls = calls;
  window->drift = drift;
  window->noise = window->sigma / sqrt(calls);
  window->estimate = hypot(drift, window->noise);
}

// Measures the noise on the blocks since the first that was as quiet as the
// latest, and returns that one. Noise that dies out is thus forgotten, and a
// rare event is not: to discount loud blocks would bias the answer.
static int pool_noise(const ikm_space *space, ikm_ledger *ledger,
                      double all_calls) {
  const int count = ledger->count;
  const int latest = ikm_ledger_reach(ledger, count, all_calls / 8);
  const ikm_tally recent = ikm_ledger_tally(ledger, latest, count);
  const double quiet = COMPARABLE_LEVEL * ikm_tally_level(&recent);
  int begin = 0;
  while (begin < latest &&
         ikm_tally_level(&ledger->entries[begin].tally) > quiet)
    begin++;
  if (all_calls > EVENT_MEMORY * ledger->event_time + SHORTEST_MEMORY)
    ledger->event_size = 0;
  while (ledger->event_size > 0 && begin > 0 &&
         ikm_ledger_tally(ledger, 0, begin).calls >= ledger->event_time)
    begin--;
  ikm_tally pool = ikm_ledger_tally(ledger, begin, count);
  while (begin > 0 && pool.pairs < FEWEST_PAIRS)
    ikm_tally_add(&pool, &ledger->entries[--begin].tally);
  ledger->window.sigma =
      fmax(ikm_tally_sigma(&pool), ledger->event_size / sqrt(pool.calls));
  ledger->window.dimension = ikm_tally_dimension(&pool, (double)space->length);
  return begin;
}

// Take blocks whose points differ by s from their mean, and whose residuals by
// y. If T is nonexpansive, the residual at the mean point is within the root of
// the mean of 2 <y, s> - |y|^2 of the mean residual. This is one such term,
// over sigma^2. Overwrites the last two work columns.
static double slack(const ikm_space *space, const ikm_ledger *ledger, int entry,
                    const double *point, const double *residual) {
  double *s = ikm_column(space, ledger->work, 2);
  double *y = ikm_column(space, ledger->work, 3);
  ikm_wide_combine(space, s, 1, ikm_ledger_point(space, ledger, entry), -1,
                   point);
  if (ikm_wide_norm(space, s) <= ledger->straight_reach)
    return 0;
  ikm_wide_combine(space, y, 1, ikm_ledger_residual(space, ledger, entry), -1,
                   residual);
  ikm_wide_combine(space, s, 2, s, -1, y);
  const double sigma = ledger->window.sigma;
  return ikm_wide_cosine(space, y, sigma, s, sigma);
}

void ikm_ledger_choose_window(const ikm_space *space, ikm_ledger *ledger) {
  const int last = ledger->count - 1;
  const double all_calls = ikm_ledger_tally(ledger, 0, ledger->count).calls;
  const int begin = pool_noise(space, ledger, all_calls);
  const double enough =
      ledger->straight_reach > 0 ? all_calls : BENT_WINDOW * all_calls;
  double *residual = ikm_column(space, ledger->work, 0);
  double *point = ikm_column(space, ledger->work, 1);
  ikm_window trial = ledger->window;
  trial.calls = 0;
  double slacks = 0;
  double least = INFINITY;
  for (int j = last; j >= begin && j >= ledger->fresh && trial.calls < enough;
       j--) {
    ikm_entry *entry = &ledger->entries[j];
    trial.first = j;
    entry->weight = entry->tally.calls;
    const double calls = trial.calls + entry->tally.calls;
    const double share = entry->tally.calls / calls;
    if (j < last)
      slacks += share * trial.calls * slack(space, ledger, j, point, residual);
    ikm_wide_mix(space, point, share, ikm_ledger_point(space, ledger, j));
    ikm_wide_mix(space, residual, share, ikm_ledger_residual(space, ledger, j));
    ikm_window_rate(&trial, ikm_wide_norm(space, residual), calls);
    const double feared =
        hypot(trial.estimate,
              LIKELY_BEND * trial.sigma * sqrt(fmax(slacks, 0) / calls));
    if (j == last || feared <= least) {
      ledger->window = trial;
      least = feared;
    }
  }
}
