// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/ledger.h"

#include <math.h>

#define OUT_OF_LINE 8.0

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

// Adds calls with these means to an entry, and returns their share of it.
static double join(const ikm_space *space, ikm_ledger *ledger, int entry,
                   const ikm_tally *tally, const double *point,
                   const double *residual) {
  ikm_tally_add(&ledger->entries[entry].tally, tally);
  const double share = tally->calls / ledger->entries[entry].tally.calls;
  ikm_wide_mix(space, ikm_ledger_point(space, ledger, entry), share, point);
  ikm_wide_mix(space, ikm_ledger_residual(space, ledger, entry), share,
               residual);
  return share;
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
  const double share = join(space, ledger, older, &newer.tally,
                            ikm_ledger_point(space, ledger, older + 1),
                            ikm_ledger_residual(space, ledger, older + 1));
  entries[older].relaxation +=
      share * (newer.relaxation - entries[older].relaxation);
  ledger->count--;
  // Diluted by later calls, a far start could slip into a window unnoticed.
  if (older == ledger->fresh && older < ledger->window.first)
    ledger->fresh++;
  else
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

void ikm_ledger_add_check(const ikm_space *space, ikm_ledger *ledger,
                          const ikm_sampler *sampler) {
  join(space, ledger, ledger->count - 1, &sampler->tally, sampler->point.data,
       sampler->residual.data);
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
