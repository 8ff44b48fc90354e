// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/batches.h"

#include <math.h>
#include <string.h>

enum { FEWEST_BATCHES = 4, OTHER_VECTORS = 16 };

void ikm_batches_reserve(ikm_space *space, ikm_batches *batches) {
  // The other half is for the exact method, which faint noise calls on.
  const double columns =
      IKM_HISTORY_BYTES / 2 / (sizeof(double) * (double)space->length);
  batches->capacity = (int)fmin(
      fmax((columns - OTHER_VECTORS) / 3, FEWEST_BATCHES), IKM_MOST_BATCHES);
  for (int j = 0; j < IKM_MOST_BATCHES; j++)
    batches->at[j].column = j;
  ikm_reserve_wide(space, &batches->points, (size_t)batches->capacity);
  ikm_reserve_wide(space, &batches->residuals, (size_t)batches->capacity);
  ikm_reserve_wide(space, &batches->leads, (size_t)batches->capacity);
  ikm_reserve_wide(space, &batches->latest, 2);
  ikm_scales_reserve(space, &batches->scales);
  ikm_reserve_wide(space, &batches->last_point, 1);
}

void ikm_pairs_pool(ikm_pairs *sum, ikm_pairs more) {
  const double norm = hypot(sum->norm, more.norm);
  if (norm > 0) {
    const double share = (more.norm / norm) * (more.norm / norm);
    sum->concentration = sum->concentration * (1 - share) * (1 - share) +
                         more.concentration * share * share;
  }
  sum->norm = norm;
  sum->count += more.count;
}

// Takes `more`, whose mean point and residual are given, into batch `index`.
static void pool(const ikm_space *space, ikm_batches *batches, int index,
                 const ikm_batch *more, const double *point,
                 const double *residual) {
  ikm_batch *batch = &batches->at[index];
  const double share = more->samples / (batch->samples + more->samples);
  ikm_wide_mix(space, ikm_point(space, batches, index), share, point);
  ikm_wide_mix(space, ikm_residual(space, batches, index), share, residual);
  batch->level =
      hypot(sqrt(1 - share) * batch->level, sqrt(share) * more->level);
  batch->calls += more->calls;
  batch->samples += more->samples;
  batch->flow += more->flow;
  ikm_pairs_pool(&batch->pairs, more->pairs);
}

void ikm_batches_remove(ikm_batches *batches, int index) {
  const int column = batches->at[index].column;
  batches->count--;
  memmove(&batches->at[index], &batches->at[index + 1],
          (size_t)(batches->count - index) * sizeof(ikm_batch));
  batches->at[batches->count].column = column;
}

// The neighbours that are shortest for their age, so that the past is kept in
// ever less detail.
static void merge(const ikm_space *space, ikm_batches *batches) {
  int best = 0;
  double least = INFINITY;
  double age = batches->at[batches->count - 1].calls;
  for (int j = batches->count - 2; j > 0; j--) {
    age += batches->at[j].calls;
    const double length = batches->at[j - 1].calls + batches->at[j].calls;
    if (length / age < least) {
      least = length / age;
      best = j;
    }
  }
  const ikm_batch *newer = &batches->at[best];
  ikm_wide_mix(space, ikm_lead(space, batches, best - 1),
               newer->samples / (newer->samples + newer[-1].samples),
               ikm_lead(space, batches, best));
  pool(space, batches, best - 1, newer, ikm_point(space, batches, best),
       ikm_residual(space, batches, best));
  ikm_batches_remove(batches, best);
}

void ikm_batches_open(const ikm_space *space, ikm_batches *batches) {
  if (batches->count == batches->capacity)
    merge(space, batches);
  const int index = batches->count++;
  ikm_batch *batch = &batches->at[index];
  *batch = (ikm_batch){.column = batch->column};
  ikm_wide_clear(space, ikm_lead(space, batches, index));
}

void ikm_batches_add(const ikm_space *space, ikm_batches *batches,
                     const ikm_sample *sample, double samples, bool repeated) {
  const double *before = ikm_last_residual(space, batches);
  batches->turn = !batches->turn;
  double *residual = ikm_last_residual(space, batches);
  ikm_wide_subtract(space, residual, sample->answer, sample->point);
  ikm_batch call = {.calls = 1, .samples = samples, .level = sample->residual};
  if (repeated) {
    const double factor = sqrt(samples / 2);
    call.pairs =
        (ikm_pairs){1, factor * ikm_wide_distance(space, residual, before), 1};
    ikm_scales_add_pair(space, &batches->scales, factor, residual, before);
  }
  ikm_widen(space, batches->last_point.data, sample->point);
  pool(space, batches, batches->count - 1, &call, batches->last_point.data,
       residual);
}

void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_vector matrix, const double *origin,
                         const double *c, double factor, double *sum) {
  for (int j = 0; j < batches->count; j++) {
    const double *column = ikm_batch_column(space, batches, matrix, j);
    if (origin)
      ikm_wide_shift(space, sum, sum, factor * c[j], column, origin);
    else
      ikm_wide_combine(space, sum, 1, sum, factor * c[j], column);
  }
}
