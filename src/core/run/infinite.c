// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "run/infinite.h"
#include "vector/element.h"

#include <math.h>

// NaN if the vector holds a NaN.
static double count_infinite(const ikm_space *space, const void *vector) {
  if (ikm_all_finite(vector, space->length, is_single(space)))
    return 0;
  double count = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double value = get(is_single(space), vector, i);
    count += isnan(value) ? NAN : isinf(value) != 0;
  }
  return count;
}

static void hide(const ikm_space *space, const ikm_infinite *infinite,
                 void *out, const void *vector) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++) {
    const double value = get(single, vector, i);
    const double expected = get(single, infinite->values.data, i);
    set(single, out, i, !isinf(expected) ? value : value == expected ? 0 : NAN);
  }
}

static bool reserve(ikm_space *space, ikm_infinite *infinite, const void *x1) {
  if (infinite->present)
    return true;
  ikm_reserve(space, &infinite->values);
  ikm_reserve(space, &infinite->x1);
  ikm_reserve(space, &infinite->point);
  ikm_reserve(space, &infinite->answer);
  if (space->failed)
    return false;
  ikm_copy(space, infinite->x1.data, x1);
  return infinite->present = true;
}

const void *ikm_infinite_begin(ikm_run *run, ikm_infinite *infinite,
                               const void *x1) {
  ikm_space *space = &run->space;
  infinite->allowed = run->config.problems == 0 &&
                      (run->config.goal == IKM_TO_TOLERANCE ||
                       ikm_method_traits(run->config.method) & IKM_ADAPTIVE);
  if (!infinite->allowed ||
      (!infinite->present && count_infinite(space, x1) == 0) ||
      !reserve(space, infinite, x1))
    return x1;
  ikm_copy(space, infinite->values.data, x1);
  hide(space, infinite, infinite->point.data, x1);
  return infinite->point.data;
}

// A change that turns back, as that of 1 ./ x does, would never end.
static bool goes_on_changing(ikm_run *run, ikm_infinite *infinite,
                             const ikm_sample *sample) {
  const double before =
      infinite->present ? count_infinite(&run->space, sample->point) : 0;
  const double after = count_infinite(&run->space, sample->answer);
  const int trend = (after > before) - (after < before);
  const double entries =
      (double)run->space.length / (run->space.is_complex ? 2 : 1);
  if (trend == 0 || trend == -infinite->trend || after >= entries ||
      run->stop_requested || ikm_calls_left(run) < 1)
    return false;
  infinite->trend = trend;
  return reserve(&run->space, infinite, sample->point);
}

bool ikm_infinite_take(ikm_run *run, ikm_infinite *infinite,
                       ikm_sample *sample) {
  const ikm_space *space = &run->space;
  if (infinite->allowed && !infinite->settled && sample->answer &&
      goes_on_changing(run, infinite, sample))
    return true;
  const bool first = !infinite->settled;
  infinite->settled = true;
  if (!infinite->present)
    return false;
  hide(space, infinite, infinite->point.data, sample->point);
  sample->point = infinite->point.data;
  if (!sample->answer)
    return false;
  hide(space, infinite, infinite->answer.data, sample->answer);
  sample->answer = infinite->answer.data;
  // A run that fails before it has begun returns the user's start.
  if (first && count_infinite(space, sample->answer) != 0) {
    sample->point = infinite->x1.data;
    ikm_copy(space, infinite->values.data, infinite->x1.data);
  }
  return false;
}

void ikm_infinite_restore(const ikm_run *run, const ikm_infinite *infinite,
                          void *vector) {
  const bool single = is_single(&run->space);
  for (size_t i = 0; infinite->present && i < run->space.length; i++)
    if (isinf(get(single, infinite->values.data, i)))
      set(single, vector, i, get(single, infinite->values.data, i));
}
