// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/batches.h"

#include <string.h>

// A batch is mostly noise up to this level, over sigma.
#define NOISE_LEVEL 2.5

enum { FEWEST_BATCHES = 4, OTHER_VECTORS = 16 };

void ikm_batches_reserve(ikm_space *space, ikm_batches *batches) {
  // The other half is for the exact method, which faint noise calls on.
  const double columns =
      IKM_HISTORY_BYTES / 2 / (sizeof(double) * (double)space->length);
  batches->capacity =
      (int)fmin(fmax((columns - OTHER_VECTORS) / IKM_PARTS, FEWEST_BATCHES),
                IKM_MOST_BATCHES);
  for (size_t j = 0; j < IKM_MOST_BATCHES; j++)
    batches->at[j].column = IKM_PARTS * j;
  ikm_reserve_wide(space, &batches->vectors,
                   IKM_PARTS * (size_t)batches->capacity);
  ikm_reserve_wide(space, &batches->last_point, 1);
  ikm_reserve_wide(space, &batches->last_residual, 1);
  ikm_reserve_wide(space, &batches->spare, 1);
  ikm_scales_reserve(space, &batches->scales);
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
  ikm_wide_mix(space, ikm_part_of(space, batches, IKM_POINT, index), share,
               point);
  ikm_wide_mix(space, ikm_part_of(space, batches, IKM_RESIDUAL, index), share,
               residual);
  batch->level =
      hypot(sqrt(1 - share) * batch->level, sqrt(share) * more->level);
  batch->calls += more->calls;
  batch->samples += more->samples;
  batch->flow += more->flow;
  ikm_pairs_pool(&batch->pairs, more->pairs);
}

void ikm_batches_remove(ikm_batches *batches, int index) {
  const size_t column = batches->at[index].column;
  batches->count--;
  memmove(&batches->at[index], &batches->at[index + 1],
          (size_t)(batches->count - index) * sizeof(ikm_batch));
  batches->at[batches->count].column = column;
}

// The neighbours that are shortest for their age, so that the past is kept in
// ever less detail. But the last of those on the way in show the slope best.
static void merge(const ikm_space *space, ikm_batches *batches) {
  int best = 0;
  double least = INFINITY;
  double age = batches->at[batches->count - 1].calls;
  for (int j = batches->count - 2; j > 0; j--) {
    age += batches->at[j].calls;
    const bool shows_slope =
        j <= batches->settled && j > batches->settled - batches->capacity / 4;
    const double cost =
        (batches->at[j - 1].calls + batches->at[j].calls) / age +
        2 * shows_slope;
    if (cost < least) {
      least = cost;
      best = j;
    }
  }
  const ikm_batch *newer = &batches->at[best];
  ikm_wide_mix(space, ikm_part_of(space, batches, IKM_END, best - 1),
               newer->samples / (newer->samples + newer[-1].samples),
               ikm_part_of(space, batches, IKM_END, best));
  pool(space, batches, best - 1, newer,
       ikm_part_of(space, batches, IKM_POINT, best),
       ikm_part_of(space, batches, IKM_RESIDUAL, best));
  ikm_batches_remove(batches, best);
}

void ikm_batches_add(const ikm_space *space, ikm_batches *batches,
                     const ikm_sample *sample, double samples, bool repeated) {
  const double *before = batches->last_residual.data;
  double *residual = batches->spare.data;
  ikm_wide_subtract(space, residual, sample->answer, sample->point);
  ikm_widen(space, batches->last_point.data, sample->point);
  ikm_batch call = {.calls = 1, .samples = samples, .level = sample->residual};
  if (!batches->is_open) {
    if (batches->count == batches->capacity)
      merge(space, batches);
    ikm_batch *batch = &batches->at[batches->count];
    *batch = (ikm_batch){.column = batch->column};
    ikm_widen(space, ikm_part_of(space, batches, IKM_END, batches->count++),
              sample->point);
    batches->is_open = true;
  } else if (repeated) {
    const double factor = sqrt(samples / 2);
    call.pairs =
        (ikm_pairs){1, factor * ikm_wide_distance(space, residual, before), 1};
    ikm_scales_add_pair(space, &batches->scales, factor, residual, before);
  }
  ikm_wide_copy(space, batches->last_residual.data, residual);
  pool(space, batches, batches->count - 1, &call, batches->last_point.data,
       residual);
}

// `mean` is the norm of the batch's mean residual, over its level.
static void add_serial(ikm_serial *serial, const ikm_batch *batch,
                       double mean) {
  // Where the mean is nearly all, rounding would pass for deviation.
  if (batch->calls < 3 || batch->pairs.count != batch->calls - 1 ||
      !(1 - mean > 1e-9))
    return;
  ikm_pairs_pool(&serial->pairs, batch->pairs);
  serial->deviation =
      hypot(serial->deviation,
            batch->level * sqrt(batch->samples * (1 - mean * mean)));
  serial->length += (batch->calls - serial->length) * batch->pairs.count /
                    serial->pairs.count;
}

void ikm_batches_close(const ikm_run *run, ikm_batches *batches,
                       const double *iterate) {
  if (!batches->is_open)
    return;
  const ikm_space *space = &run->space;
  const int last = batches->count - 1;
  const ikm_batch *batch = &batches->at[last];
  const double *residual = ikm_part_of(space, batches, IKM_RESIDUAL, last);
  if (batch->flow > 0) {
    ikm_wide_copy(space, ikm_part_of(space, batches, IKM_END, last), iterate);
    batches->scales.level_count = 0;
  } else if (batch->level <
             NOISE_LEVEL * run->status.sigma * ikm_call_noise(batch)) {
    ikm_scales_add_level(space, &batches->scales, sqrt(batch->samples),
                         residual);
  }
  ikm_scales_update(run, &batches->scales,
                    ikm_part_of(space, batches, IKM_POINT, last), residual);
  add_serial(&batches->serial, batch,
             ikm_wide_norm(space, residual) / batch->level);
  batches->is_open = false;
}

void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_part part, const double *origin, const double *c,
                         double factor, double *sum) {
  for (int j = 0; j < batches->count; j++) {
    const double *vector = ikm_part_of(space, batches, part, j);
    if (origin)
      ikm_wide_shift(space, sum, sum, factor * c[j], vector, origin);
    else
      ikm_wide_combine(space, sum, 1, sum, factor * c[j], vector);
  }
}
