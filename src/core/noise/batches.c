// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/batches.h"

#include <string.h>

// Residuals are equal if they differ by less than this share.
#define EQUAL 1e-11
// A residual below this share of x may be a rounded 0.
#define ROUNDED 1e-15

enum { FEWEST_BATCHES = 4, OTHER_VECTORS = 24, RESCALING = 16, STRIP = 8192 };

void ikm_batches_reserve(ikm_space *space, ikm_batches *batches) {
  // The other half is for the exact method, which faint noise calls on.
  const double columns =
      IKM_HISTORY_BYTES / 2 / (sizeof(double) * (double)space->length);
  batches->capacity =
      (int)fmin(fmax((columns - OTHER_VECTORS) / IKM_PARTS, FEWEST_BATCHES),
                IKM_FEW_BATCHES);
  if (ikm_has_few_unknowns(space))
    batches->capacity += 2 * (int)space->length;
  batches->step_unit = 1;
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
  sum->largest = fmax(sum->largest, more.count == 1 ? more.norm : more.largest);
  sum->norm = norm;
  sum->count += more.count;
}

// Takes `more`, whose mean point and residual are given, into batch `index`.
// The point may be NULL if it is the batch's own.
static void pool(const ikm_space *space, ikm_batches *batches, int index,
                 const ikm_batch *more, const double *point,
                 const double *residual) {
  ikm_batch *batch = &batches->at[index];
  const double share = more->samples / (batch->samples + more->samples);
  if (point)
    ikm_wide_mix(space, ikm_part_of(space, batches, IKM_POINT, index), share,
                 point);
  ikm_wide_mix(space, ikm_part_of(space, batches, IKM_RESIDUAL, index), share,
               residual);
  batch->level =
      hypot(sqrt(1 - share) * batch->level, sqrt(share) * more->level);
  batch->is_sketched = false;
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

// Merging loses what two batches say about the slope, and can spoil a batch
// with the curvature of another.
static double loss_of_merging(const ikm_batches *batches, int older,
                              int newer) {
  const ikm_batch *a = &batches->at[older];
  const ikm_batch *b = &batches->at[newer];
  const bool is_way_in = newer <= batches->settled &&
                         newer > batches->settled - IKM_FEW_BATCHES / 4;
  return 2 * is_way_in + 4 * (a->leverage + b->leverage) +
         2 * fabs(a->noise_share - b->noise_share);
}

// Merges the two batches that are shortest for their age and lose the least, so
// that the past is kept in ever less detail. They are neighbours, or only a
// probe lies between them.
static void merge(const ikm_space *space, ikm_batches *batches) {
  const ikm_batch *at = batches->at;
  int older = 0;
  int newer = 1;
  double least = INFINITY;
  double age = at[batches->count - 1].calls;
  for (int j = batches->count - 2; j > 0; j--) {
    age += at[j].calls;
    for (int i = j - 1; i >= 0 && (i == j - 1 || at[i + 1].is_probe); i--) {
      const double cost =
          (at[i].calls + at[j].calls) / age + loss_of_merging(batches, i, j);
      if (cost < least) {
        least = cost;
        older = i;
        newer = j;
      }
    }
  }
  ikm_batch *batch = &batches->at[older];
  const ikm_batch *more = &at[newer];
  const double share = more->samples / (more->samples + batch->samples);
  const double *point = ikm_part_of(space, batches, IKM_POINT, newer);
  const double distance = ikm_scaled_distance(
      space, &batches->scales, point,
      ikm_part_of(space, batches, IKM_POINT, older), batches->spare.data);
  batch->spread =
      hypot(hypot(sqrt(1 - share) * batch->spread, sqrt(share) * more->spread),
            sqrt(share * (1 - share)) * distance);
  batch->leverage += more->leverage;
  batch->bend += share * (more->bend - batch->bend);
  batch->is_probe &= more->is_probe;
  if (batch->flow + more->flow > 0)
    ikm_wide_shift(space, ikm_part_of(space, batches, IKM_END, older),
                   ikm_end_of(space, batches, older), share,
                   ikm_end_of(space, batches, newer),
                   ikm_end_of(space, batches, older));
  pool(space, batches, older, more, point,
       ikm_part_of(space, batches, IKM_RESIDUAL, newer));
  ikm_batches_remove(batches, newer);
}

void ikm_keep_few_batches(const ikm_space *space, ikm_batches *batches) {
  if (batches->capacity <= IKM_FEW_BATCHES)
    return;
  batches->capacity = IKM_FEW_BATCHES;
  // Probes have failed, or the steps would not begin. They would spoil an
  // average.
  for (int j = batches->count - 1; j >= 0; j--) {
    batches->at[j].leverage = 0;
    batches->at[j].noise_share = 1;
    if (batches->at[j].is_probe && batches->count > 1)
      ikm_batches_remove(batches, j);
  }
  while (batches->count > batches->capacity)
    merge(space, batches);
}

void ikm_batches_add(const ikm_space *space, ikm_batches *batches,
                     const ikm_sample *sample, double samples, bool repeated) {
  if (!batches->is_open && batches->count == batches->capacity)
    merge(space, batches);
  const bool is_pair = batches->is_open && repeated;
  const double *before = batches->last_residual.data;
  // Equal residuals at two points show that T's answers are discrete. They
  // count as a pair, since a fit would take them for proof of no noise.
  const bool may_be_equal =
      fabs(sample->residual - batches->last_level) <= EQUAL * sample->residual;
  const bool compares = is_pair || may_be_equal;
  double *residual =
      compares ? batches->spare.data : batches->last_residual.data;
  batches->last_level = sample->residual;
  if (sample->residual > ROUNDED * sample->size)
    batches->last_jump = sample->residual * sqrt(samples);
  ikm_wide_subtract(space, residual, sample->answer, sample->point);
  ikm_batch call = {.calls = 1, .samples = samples, .level = sample->residual};
  if (!batches->is_open) {
    ikm_batch *batch = &batches->at[batches->count++];
    *batch = (ikm_batch){.column = batch->column, .noise_share = 1};
    batches->is_open = true;
  }
  if (is_pair) {
    const double factor = sqrt(samples / 2);
    call.pairs = (ikm_pairs){
        1, factor * ikm_wide_distance(space, residual, before), 1, 0};
    if (!ikm_has_shown_noise(batches))
      batches->first_sigma = batches->least_pair = call.pairs.norm;
    else if (call.pairs.norm > 0)
      batches->least_pair = fmin(batches->least_pair, call.pairs.norm);
    batches->is_discrete |=
        ikm_scales_add_pair(space, &batches->scales, factor, residual, before);
  } else {
    if (may_be_equal &&
        ikm_wide_distance(space, residual, before) <= EQUAL * sample->residual)
      call.pairs = (ikm_pairs){.count = 1, .concentration = 1};
    ikm_widen(space, batches->last_point.data, sample->point);
  }
  batches->is_discrete |= call.pairs.count > 0 && call.pairs.norm == 0;
  if (compares)
    ikm_wide_copy(space, batches->last_residual.data, residual);
  const bool stays = is_pair && batches->at[batches->count - 1].flow == 0;
  pool(space, batches, batches->count - 1, &call,
       stays ? NULL : batches->last_point.data, residual);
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
  ikm_batch *batch = &batches->at[last];
  const double *residual = ikm_part_of(space, batches, IKM_RESIDUAL, last);
  if (batch->flow > 0) {
    ikm_wide_copy(space, ikm_part_of(space, batches, IKM_END, last), iterate);
    batches->scales.level_count = 0;
  } else if (!batch->is_probe &&
             ikm_is_mostly_noise(batch, run->status.sigma)) {
    ikm_scales_add_level(space, &batches->scales, sqrt(batch->samples),
                         residual);
  }
  add_serial(&batches->serial, batch,
             ikm_wide_norm(space, residual) / batch->level);
  // New scales call for new sketches, so long vectors get them seldom.
  const int closed = ++batches->closed;
  const bool rescales = !ikm_has_long_vectors(space) || closed < 3 ||
                        closed % RESCALING == RESCALING / 2;
  if (batch->is_probe && last > 0)
    batch->level =
        batch[-1].level * ikm_call_noise(batch) / ikm_call_noise(batch - 1);
  if ((rescales && !batch->is_probe) ||
      batches->scales.length != space->length) {
    ikm_scales_update(run, &batches->scales,
                      ikm_part_of(space, batches, IKM_POINT, last), residual);
    batches->sketches.length = 0;
  }
  batches->is_open = false;
}

void ikm_batches_combine(const ikm_space *space, const ikm_batches *batches,
                         ikm_part part, const double *origin, const double *c,
                         double *sum) {
  for (size_t begin = 0; begin < space->length; begin += STRIP) {
    const size_t end =
        space->length - begin < STRIP ? space->length : begin + STRIP;
    for (int j = 0; j < batches->count; j++) {
      const double *vector = part == IKM_END
                                 ? ikm_end_of(space, batches, j)
                                 : ikm_part_of(space, batches, part, j);
      const double weight = c[j];
      if (weight != 0 && origin)
        for (size_t i = begin; i < end; i++)
          sum[i] += weight * (vector[i] - origin[i]);
      else if (weight != 0)
        for (size_t i = begin; i < end; i++)
          sum[i] += weight * vector[i];
    }
  }
}
