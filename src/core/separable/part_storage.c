// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Creates and frees the parts of a separable run, and stores them in snapshots.

#include "separable/separable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A part counts only calls, and only those since it was started.
ikm_config ikm_part_config(const ikm_run *run, size_t index) {
  const int64_t before = ikm_separable_of(run)->calls_before_parts;
  ikm_config config = run->config;
  config.length /= config.problems;
  config.problems = 0;
  config.queries = 1;
  if (config.typical)
    config.typical += index * config.length;
  if (config.max_updates < config.max_calls)
    config.max_calls = config.max_updates + 1;
  config.max_updates = (int64_t)IKM_MAX_HORIZON;
  config.max_calls -= before;
  if (config.goal == IKM_TO_HORIZON)
    config.horizon -= before;
  config.warm.secants.count = config.warm.observations.count = 0;
  return config;
}

// What the parts begin with lies behind the pointers to them, in the same
// block.
bool ikm_create_parts(ikm_solver *solver) {
  const size_t count = solver->run.config.problems;
  const size_t share = ikm_part_knowledge_size(&solver->run);
  double *block = calloc(count, (1 + share) * sizeof *block);
  solver->parts = (ikm_solver **)block;
  for (size_t i = 0; solver->parts && i < count; i++) {
    ikm_config config = ikm_part_config(&solver->run, i);
    config.warm =
        ikm_deal_knowledge(&solver->run, i, block + count + i * share);
    solver->parts[i] = ikm_create(&config);
    if (!solver->parts[i])
      ikm_free_parts(solver);
  }
  return solver->parts != NULL;
}

void ikm_free_parts(ikm_solver *solver) {
  for (size_t i = 0; i < solver->run.config.problems; i++)
    ikm_destroy(solver->parts[i]);
  free(solver->parts);
  solver->parts = NULL;
}

double ikm_parts_bytes(const ikm_solver *solver) {
  double bytes = 0;
  for (size_t i = 0; i < solver->run.config.problems; i++)
    bytes += ikm_reserved_bytes(solver->parts[i]);
  return bytes;
}

// The snapshot of each part follows one of these.
typedef struct {
  char driver[16];
  uint64_t size;
} part_header;

size_t ikm_store_parts(ikm_solver *solver, void *bytes) {
  size_t size = 0;
  for (size_t i = 0; solver->parts && i < solver->run.config.problems; i++) {
    char *place = bytes ? (char *)bytes + size : NULL;
    part_header header = {
        .size = ikm_take_snapshot(solver->parts[i],
                                  place ? place + sizeof header : NULL)};
    strncpy(header.driver, ikm_driver_name(solver->parts[i]),
            sizeof header.driver - 1);
    if (place)
      memcpy(place, &header, sizeof header);
    size += sizeof header + (size_t)header.size;
  }
  return size;
}

bool ikm_restore_parts(ikm_solver *solver, const void *bytes, size_t size) {
  if (size > 0 && !solver->parts && !ikm_create_parts(solver))
    return false;
  const char *next = bytes;
  for (size_t i = 0; solver->parts && i < solver->run.config.problems; i++) {
    part_header header;
    if (size < sizeof header)
      return false;
    memcpy(&header, next, sizeof header);
    header.driver[sizeof header.driver - 1] = '\0';
    size -= sizeof header;
    const ikm_snapshot snapshot = {header.driver, next + sizeof header,
                                   (size_t)header.size};
    const ikm_config config = ikm_part_config(&solver->run, i);
    if (header.size > size || !ikm_snapshot_fits(&config, snapshot) ||
        !ikm_restore(solver->parts[i], snapshot))
      return false;
    next += sizeof header + snapshot.size;
    size -= snapshot.size;
  }
  return true;
}
