// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/ledger.h"

#include <math.h>

// Of one block's sampled residuals to those of the latest eighth of the run.
#define COMPARABLE_LEVEL 2.0
// Longer steps than this many times the latest have left more bias.
#define COMPARABLE_STEP 12.0
#define DRIFTING 3.0 // times the noise
#define OUT_OF_LINE 8.0
// An event is forgotten if the calls grow by this factor, and by
// SHORTEST_MEMORY, and it does not recur.
#define EVENT_MEMORY 4.0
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

void ikm_ledger_reserve(ikm_space *space, ikm_ledger *ledger, int capacity) {
  ledger->capacity = capacity;
  ledger->landmark_room = capacity == IKM_MOST_ENTRIES ? IKM_LANDMARKS : 0;
  const int columns = capacity + ledger->landmark_room;
  ikm_reserve_wide(space, &ledger->points, (size_t)columns);
  ikm_reserve_wide(space, &ledger->residuals, (size_t)columns);
  ikm_reserve_wide(space, &ledger->work, IKM_WORK_COLUMNS);
}

double *ikm_ledger_point(const ikm_space *space, const ikm_ledger *ledger,
                         int entry) {
  return ikm_column(space, ledger->points, ledger->entries[entry].column);
}

double *ikm_ledger_residual(const ikm_space *space, const ikm_ledger *ledger,
                            int entry) {
  return ikm_column(space, ledger->residuals, ledger->entries[entry].column);
}

double ikm_ledger_noise(const ikm_ledger *ledger, double calls) {
  return ledger->window.sigma / sqrt(calls);
}

double ikm_ledger_kick(const ikm_ledger *ledger) {
  return ledger->entries[ledger->count - 1].relaxation * ledger->window.sigma;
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

void ikm_ledger_offer_landmark(const ikm_space *space, ikm_ledger *ledger,
                               const ikm_sample *sample) {
  if (ledger->landmark_room == 0 ||
      (ledger->landmarks_seen > 0 &&
       !(sample->residual < ledger->landmark_residual / 2)))
    return;
  const int column =
      ledger->capacity + ledger->landmarks_seen++ % ledger->landmark_room;
  ledger->landmark_residual = sample->residual;
  ikm_widen(space, ikm_column(space, ledger->points, column), sample->point);
  ikm_wide_subtract(space, ikm_column(space, ledger->residuals, column),
                    sample->point, sample->answer);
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

void ikm_window_mean(const ikm_space *space, const ikm_ledger *ledger,
                     ikm_vector matrix, double *mean) {
  double total = 0;
  for (int j = ledger->window.first; j < ledger->count; j++) {
    const ikm_entry *entry = &ledger->entries[j];
    total += entry->weight;
    if (entry->weight > 0)
      ikm_wide_mix(space, mean, entry->weight / total,
                   ikm_column(space, matrix, entry->column));
  }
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

void ikm_ledger_watch_for_event(ikm_ledger *ledger,
                                const ikm_sampler *sampler) {
  const double size = sampler->latest_norm;
  const bool recurs = ledger->event_size > 0 && size > ledger->event_size / 2;
  if (size > OUT_OF_LINE * sampler->norm_before &&
      (recurs || size > OUT_OF_LINE * ledger->window.sigma)) {
    ledger->event_size = size;
    ledger->event_time = ikm_ledger_tally(ledger, 0, ledger->count).calls;
  }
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

void ikm_ledger_choose_window(const ikm_space *space, ikm_ledger *ledger) {
  const int last = ledger->count - 1;
  const double all_calls = ikm_ledger_tally(ledger, 0, ledger->count).calls;
  const int begin = pool_noise(space, ledger, all_calls);
  const double longest = COMPARABLE_STEP * ledger->entries[last].relaxation;
  double *mean = ledger->work.data;
  ikm_window trial = ledger->window;
  trial.calls = 0;
  for (int j = last; j >= begin && j >= ledger->fresh; j--) {
    ikm_entry *entry = &ledger->entries[j];
    if (entry->relaxation > longest && trial.calls >= all_calls / 3)
      break;
    trial.first = j;
    entry->weight = entry->tally.calls;
    const double calls = trial.calls + entry->tally.calls;
    ikm_wide_mix(space, mean, entry->tally.calls / calls,
                 ikm_ledger_residual(space, ledger, j));
    ikm_window_rate(&trial, ikm_wide_norm(space, mean), calls);
    if (j == last || trial.estimate <= ledger->window.estimate)
      ledger->window = trial;
  }
}
