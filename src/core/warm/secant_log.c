// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/secant_log.h"

#include <math.h>

// The time of a warm start grows with the cube of the number of its secants. On
// the sequences of bench_sequences, 48 need 2% more calls, and 96 no fewer.
enum { USUAL_COUNT = 64 };

// On an affine T, secants that span the space solve any later problem at once.
// So they are all kept, up to this many unknowns.
enum { MOST_SPANNED = 256 };
#define SPANNING_SHARE 1.5

// Older secants tell how the slope drifts, even once the newer span the space.
enum { SECANTS_PER_UNKNOWN = 4 };

// The most memory for secants. A run that only asks for `output` must not
// become much slower. One that is stored is likely to be costly, and one in a
// chain is likely to pass its secants on.
static double most_bytes(const ikm_config *config) {
  if (config->warm.wanted)
    return 128e6;
  return config->is_stored ? 16e6 : 2e6;
}

static bool is_set_by_user(const ikm_config *config) {
  return config->memory >= 0;
}

static int capacity_for(const ikm_config *config) {
  const double length = (double)config->length;
  const double spanning = length <= MOST_SPANNED ? SPANNING_SHARE * length : 0;
  const double useful =
      fmin(fmax(USUAL_COUNT, spanning), SECANTS_PER_UNKNOWN * (length + 1));
  const double affordable = most_bytes(config) / (2 * sizeof(double) * length);
  if (!is_set_by_user(config))
    return (int)fmin(useful, affordable);
  return (int)fmin(fmin(config->memory, SECANTS_PER_UNKNOWN * (length + 1)),
                   config->warm.wanted ? INFINITY : affordable);
}

void ikm_secant_log_reserve(ikm_run *run, ikm_secant_log *log) {
  ikm_space *space = &run->space;
  log->capacity = capacity_for(&run->config);
  if (log->capacity == 0)
    return;
  const size_t slots = (size_t)log->capacity + 1;
  ikm_reserve_wide(space, &log->steps, slots);
  ikm_reserve_wide(space, &log->changes, slots);
  ikm_reserve_table(space, &log->ages, slots);
  ikm_last_call_reserve(space, &log->last);
}

void ikm_secant_log_close(ikm_space *space, ikm_secant_log *log) {
  ikm_release_within(space, log, sizeof *log);
  *log = (ikm_secant_log){0};
}

static size_t slot_of(const ikm_secant_log *log, int index) {
  return (size_t)((log->oldest + index) % (log->capacity + 1));
}

// Makes the spare column the newest.
static void keep_spare(ikm_secant_log *log, double age) {
  ((double *)log->ages.data)[slot_of(log, log->count)] = age;
  if (log->count < log->capacity)
    log->count++;
  else
    log->oldest = (int)slot_of(log, 1);
}

void ikm_secant_log_start(const ikm_run *run, ikm_secant_log *log) {
  const ikm_space *space = &run->space;
  const ikm_secants *given = &run->config.warm.secants;
  if (log->capacity == 0 || log->count > 0)
    return;
  for (size_t j = 0; j < given->count; j++) {
    const size_t spare = slot_of(log, log->count);
    ikm_wide_copy(space, ikm_column(space, log->steps, spare),
                  given->steps + j * space->length);
    ikm_wide_copy(space, ikm_column(space, log->changes, spare),
                  given->changes + j * space->length);
    keep_spare(log, given->ages[j]);
  }
}

void ikm_secant_log_add(const ikm_run *run, ikm_secant_log *log,
                        const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  // A probe may lie far from the iterates, where the slope is another.
  if (log->capacity == 0 || run->status.procedure == IKM_BY_PROBE)
    return;
  const size_t spare = slot_of(log, log->count);
  if (ikm_last_call_replace(run, &log->last, sample,
                            ikm_column(space, log->steps, spare),
                            ikm_column(space, log->changes, spare)))
    keep_spare(log, 0);
}

size_t ikm_secant_log_export(const ikm_run *run, const ikm_secant_log *log,
                             const ikm_secants *room) {
  const ikm_space *space = &run->space;
  const double *ages = log->ages.data;
  const bool keeps_all =
      is_set_by_user(&run->config) || run->affine || log->count <= USUAL_COUNT;
  const int first = keeps_all ? 0 : log->count - USUAL_COUNT;
  for (int j = first; room && j < log->count; j++) {
    const size_t slot = slot_of(log, j);
    const size_t offset = (size_t)(j - first) * space->length;
    ikm_wide_copy(space, room->steps + offset,
                  ikm_column(space, log->steps, slot));
    ikm_wide_copy(space, room->changes + offset,
                  ikm_column(space, log->changes, slot));
    room->ages[j - first] = ages[slot];
  }
  return (size_t)(log->count - first);
}
