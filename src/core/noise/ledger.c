// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/ledger.h"

#include <math.h>

// Of one block's sampled residuals to those of the latest eighth of the run.
#define COMPARABLE_LEVEL 2.0
// Longer steps than this many times the latest have left more bias.
#define COMPARABLE_STEP 8.0
#define DRIFTING 3.0 // times the noise
enum { FEWEST_PAIRS = 4 };

bool ikm_window_drifts(const ikm_window *window) {
  return window->drift > DRIFTING * window->noise;
}

void ikm_ledger_reserve(ikm_space *space, ikm_ledger *ledger, int capacity) {
  ledger->capacity = capacity;
  ledger->landmark_room = capacity == IKM_MOST_ENTRIES ? IKM_LANDMARKS : 0;
  const int columns = capacity + ledger->landmark_room;
  ikm_reserve_wide(space, &ledger->points, (size_t)columns);
  ikm_reserve_wide(space, &ledger->residuals, (size_t)columns);
  ikm_reserve_wide(space, &ledger->work, 2);
}

double *ikm_ledger_point(const ikm_space *space, const ikm_ledger *ledger,
                         int entry) {
  return ikm_column(space, ledger->points, ledger->entries[entry].column);
}

double *ikm_ledger_residual(const ikm_space *space, const ikm_ledger *ledger,
                            int entry) {
  return ikm_column(space, ledger->residuals, ledger->entries[entry].column);
}

// Returns the column that it frees.
static int merge_smallest(const ikm_space *space, ikm_ledger *ledger) {
  ikm_entry *entries = ledger->entries;
  int older = 0;
  double least = INFINITY;
  for (int j = 0; j + 1 < ledger->count; j++) {
    const double calls = entries[j].tally.calls + entries[j + 1].tally.calls;
    if (calls < least && j + 1 != ledger->fresh) {
      least = calls;
      older = j;
    }
  }
  const ikm_entry newer = entries[older + 1];
  const double share = newer.tally.calls / least;
  ikm_wide_mix(space, ikm_ledger_point(space, ledger, older), share,
               ikm_ledger_point(space, ledger, older + 1));
  ikm_wide_mix(space, ikm_ledger_residual(space, ledger, older), share,
               ikm_ledger_residual(space, ledger, older + 1));
  ikm_tally_add(&entries[older].tally, &newer.tally);
  entries[older].relaxation +=
      share * (newer.relaxation - entries[older].relaxation);
  ledger->count--;
  ledger->fresh -= ledger->fresh > older;
  for (int j = older + 1; j < ledger->count; j++)
    entries[j] = entries[j + 1];
  return newer.column;
}

void ikm_ledger_append(const ikm_space *space, ikm_ledger *ledger,
                       const ikm_entry *entry, const double *point,
                       const double *residual) {
  const int column = ledger->count < ledger->capacity
                         ? ledger->count
                         : merge_smallest(space, ledger);
  const int last = ledger->count++;
  ledger->entries[last] = *entry;
  ledger->entries[last].column = column;
  ikm_wide_copy(space, ikm_ledger_point(space, ledger, last), point);
  ikm_wide_copy(space, ikm_ledger_residual(space, ledger, last), residual);
}

double ikm_ledger_mean(const ikm_space *space, const ikm_ledger *ledger,
                       ikm_vector matrix, int begin, int end, double *mean) {
  double calls = 0;
  for (int j = begin; j < end; j++) {
    const ikm_entry *entry = &ledger->entries[j];
    calls += entry->tally.calls;
    ikm_wide_mix(space, mean, entry->tally.calls / calls,
                 ikm_column(space, matrix, entry->column));
  }
  return calls;
}

int ikm_ledger_reach(const ikm_ledger *ledger, int end, double calls) {
  while (end > 0 && calls > 0)
    calls -= ledger->entries[--end].tally.calls;
  return end;
}

ikm_tally ikm_ledger_tally(const ikm_ledger *ledger, int begin, int end) {
  ikm_tally sum = {0};
  for (int j = begin; j < end; j++)
    ikm_tally_add(&sum, &ledger->entries[j].tally);
  return sum;
}

void ikm_ledger_add_pairs(ikm_ledger *ledger, const ikm_tally *check) {
  const ikm_tally pairs = {.pairs = check->pairs,
                           .spread = check->spread,
                           .overlap = check->overlap};
  ikm_tally_add(&ledger->entries[ledger->count - 1].tally, &pairs);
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
  ikm_tally pool = ikm_ledger_tally(ledger, begin, count);
  while (begin > 0 && pool.pairs < FEWEST_PAIRS)
    ikm_tally_add(&pool, &ledger->entries[--begin].tally);
  ledger->window.sigma = ikm_tally_sigma(&pool);
  ledger->window.dimension = ikm_tally_dimension(&pool, (double)space->length);
  return begin;
}

void ikm_ledger_choose_window(const ikm_space *space, ikm_ledger *ledger) {
  const int last = ledger->count - 1;
  const double all_calls = ikm_ledger_tally(ledger, 0, ledger->count).calls;
  const int begin = pool_noise(space, ledger, all_calls);
  const double longest = COMPARABLE_STEP * ledger->entries[last].relaxation;
  double *mean = ledger->work.data;
  ikm_window trial = ledger->window;
  trial.calls = 0;
  for (int j = last; j >= begin && j >= ledger->fresh; j--) {
    const ikm_entry *entry = &ledger->entries[j];
    if (entry->relaxation > longest && trial.calls >= all_calls / 3)
      break;
    trial.first = j;
    trial.calls += entry->tally.calls;
    ikm_wide_mix(space, mean, entry->tally.calls / trial.calls,
                 ikm_ledger_residual(space, ledger, j));
    trial.drift = ikm_wide_norm(space, mean);
    trial.noise = trial.sigma / sqrt(trial.calls);
    trial.estimate = hypot(trial.drift, trial.noise);
    if (j == last || trial.estimate <= ledger->window.estimate)
      ledger->window = trial;
  }
}
