// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A solver as bytes: its four structs, and the blocks whose handles lie in
// them. The structs hold no other pointer, so no method or driver lists
// anything.

#include "solver.h"

#include <string.h>

// What a run's blocks and decisions may depend on, apart from its limits.
typedef struct {
  double method, length, single, is_complex, memory, typical, noisy, sampled;
  double problems;
  double tuning, damping, step_size;
  double goal, tolerance, tolerance_x;
} settings;

static settings settings_of(const ikm_config *config,
                            const ikm_driver *driver) {
  int method = 0;
  while (strcmp(ikm_methods()[method]->name, config->method->name) != 0)
    method++;
  settings key = {.method = method,
                  .length = (double)config->length,
                  .single = config->single,
                  .is_complex = config->is_complex,
                  .memory = config->memory,
                  .typical = config->typical != NULL,
                  .noisy = config->noisy,
                  .sampled = config->samples > 0,
                  .problems = (double)config->problems,
                  .damping = config->damping,
                  .step_size = config->step_size};
  if (ikm_method_traits(config->method) & IKM_TAKES_TUNING)
    key.tuning = config->tuning;
  if (!driver->reopen) {
    key.goal = config->goal;
    key.tolerance = config->tolerance;
    key.tolerance_x = config->tolerance_x;
  }
  return key;
}

typedef struct {
  char *start;
  size_t size;
} region;

enum { RUN, INTAKE, METHOD, DRIVER, OWNERS };

static region owner_at(ikm_solver *solver, size_t index) {
  ikm_run *run = &solver->run;
  const region owners[OWNERS] = {
      {(char *)run, sizeof *run},
      {(char *)&solver->intake, sizeof solver->intake},
      {run->method_state, run->config.method->state_size},
      {run->driver_state, solver->driver->state_size}};
  return owners[index];
}

typedef struct {
  uint64_t owner, offset; // of the handle
  uint64_t element_size, columns, bytes;
} block_record;

static block_record record_of(ikm_solver *solver, const ikm_block *block) {
  block_record record = {OWNERS, 0, block->element_size, block->columns,
                         block->bytes};
  for (size_t i = 0; i < OWNERS; i++) {
    const region owner = owner_at(solver, i);
    const size_t offset = (uintptr_t)block->vector - (uintptr_t)owner.start;
    if (offset < owner.size) {
      record.owner = i;
      record.offset = offset;
    }
  }
  return record;
}

// Most of a young history is zeros. So a region is stored as its pieces between
// lines of zeros, each after its place, and then as an empty piece.
enum { LINE = 128 };

typedef struct {
  uint64_t offset, size;
} piece;

static size_t padded(size_t size) { return (size + 7) / 8 * 8; }

typedef struct {
  char *bytes; // NULL to count
  size_t size;
} writer;

static void put(writer *out, const void *data, size_t size) {
  if (out->bytes) {
    memcpy(out->bytes + out->size, data, size);
    memset(out->bytes + out->size + size, 0, padded(size) - size);
  }
  out->size += padded(size);
}

// The end of the lines from `offset` on that are all zeros, or that are not.
static size_t skip_lines(region data, size_t offset, bool zero) {
  static const char zeros[LINE];
  while (offset < data.size) {
    const size_t size = data.size - offset < LINE ? data.size - offset : LINE;
    if ((memcmp(data.start + offset, zeros, size) == 0) != zero)
      break;
    offset += size;
  }
  return offset;
}

static void put_region(writer *out, region data) {
  size_t begin = 0;
  size_t end = 0;
  do {
    begin = skip_lines(data, end, true);
    end = skip_lines(data, begin, false);
    put(out, &(piece){begin, end - begin}, sizeof(piece));
    put(out, data.start + begin, end - begin);
  } while (end > begin);
}

static void put_structs(writer *out, ikm_solver *solver) {
  ikm_run run;
  memcpy(&run, &solver->run, sizeof run);
  memset(&run.config, 0, sizeof run.config);
  memset(&run.space, 0, sizeof run.space);
  run.method_state = run.driver_state = NULL;
  run.stop_requested = false;
  put_region(out, (region){(char *)&run, sizeof run});
  for (size_t i = RUN + 1; i < OWNERS; i++)
    put_region(out, owner_at(solver, i));
}

size_t ikm_take_snapshot(ikm_solver *solver, void *bytes) {
  const ikm_space *space = &solver->run.space;
  const size_t count = space->block_count;
  writer out = {bytes, 0};
  const settings key = settings_of(&solver->run.config, solver->driver);
  put(&out, &key, sizeof key);
  if (solver->driver->store_parts) {
    char *room = bytes ? out.bytes + out.size + sizeof(uint64_t) : NULL;
    const uint64_t size = solver->driver->store_parts(solver, room);
    put(&out, &size, sizeof size);
    out.size += (size_t)size;
  }

  // Equal runs have equal snapshots, so the addresses are left out.
  void *data[IKM_MAX_BLOCKS];
  for (size_t i = 0; i < count; i++) {
    data[i] = space->blocks[i].vector->data;
    space->blocks[i].vector->data = NULL;
  }
  put_structs(&out, solver);
  for (size_t i = 0; i < count; i++) {
    const ikm_block *block = &space->blocks[i];
    const block_record record = record_of(solver, block);
    block->vector->data = data[i];
    put(&out, &record, sizeof record);
    put_region(&out, (region){data[i], block->bytes});
  }
  return out.size;
}

double ikm_reserved_bytes(const ikm_solver *solver) {
  const ikm_space *space = &solver->run.space;
  double bytes = solver->parts ? solver->driver->parts_bytes(solver) : 0;
  // The log has a limit of its own, and must not crowd the history out.
  const ikm_secant_log *log = &solver->intake.secants;
  for (size_t i = 0; i < space->block_count; i++)
    if ((uintptr_t)space->blocks[i].vector - (uintptr_t)log >= sizeof *log)
      bytes += (double)space->blocks[i].bytes;
  return bytes;
}

typedef struct {
  const char *next;
  size_t left;
} reader;

static bool get(reader *in, void *data, size_t size) {
  if (padded(size) > in->left)
    return false;
  memcpy(data, in->next, size);
  in->next += padded(size);
  in->left -= padded(size);
  return true;
}

// Into zeros.
static bool get_region(reader *in, region data) {
  piece part;
  do {
    if (!get(in, &part, sizeof part) || part.offset > data.size ||
        part.size > data.size - part.offset ||
        !get(in, data.start + part.offset, (size_t)part.size))
      return false;
  } while (part.size > 0);
  return true;
}

static bool get_structs(reader *in, ikm_solver *solver) {
  ikm_run run;
  memset(&run, 0, sizeof run);
  bool whole = get_region(in, (region){(char *)&run, sizeof run});
  run.config = solver->run.config;
  run.space = solver->run.space;
  run.method_state = solver->run.method_state;
  run.driver_state = solver->run.driver_state;
  memcpy(&solver->run, &run, sizeof run);
  for (size_t i = RUN + 1; i < OWNERS && whole; i++) {
    const region owner = owner_at(solver, i);
    memset(owner.start, 0, owner.size);
    whole = get_region(in, owner);
  }
  return whole;
}

static bool get_block(reader *in, ikm_solver *solver) {
  ikm_space *space = &solver->run.space;
  block_record record;
  if (!get(in, &record, sizeof record) || record.owner >= OWNERS ||
      space->block_count == IKM_MAX_BLOCKS)
    return false;
  const region owner = owner_at(solver, (size_t)record.owner);
  if (record.offset + sizeof(ikm_vector) > owner.size)
    return false;
  ikm_vector *handle = (ikm_vector *)(owner.start + record.offset);
  ikm_reserve_like(space,
                   (ikm_block){handle, NULL, (size_t)record.element_size,
                               (size_t)record.columns, (size_t)record.bytes});
  return !space->failed &&
         get_region(in, (region){handle->data,
                                 space->blocks[space->block_count - 1].bytes});
}

bool ikm_snapshot_fits(const ikm_config *config, ikm_snapshot snapshot) {
  const ikm_driver *driver = ikm_driver_named(config, snapshot.driver);
  if (!driver || snapshot.size < sizeof(settings))
    return false;
  const settings key = settings_of(config, driver);
  return memcmp((const char *)&key, snapshot.bytes, sizeof key) == 0;
}

bool ikm_restore(ikm_solver *solver, ikm_snapshot snapshot) {
  ikm_run *run = &solver->run;
  const ikm_driver *driver = ikm_driver_named(&run->config, snapshot.driver);
  if (driver != solver->driver && !ikm_install(solver, driver))
    return false;
  for (size_t i = 0; i < OWNERS; i++) {
    const region owner = owner_at(solver, i);
    ikm_release_within(&run->space, owner.start, owner.size);
  }
  reader in = {(const char *)snapshot.bytes + sizeof(settings),
               snapshot.size - sizeof(settings)};
  uint64_t parts_size = 0;
  if (driver->restore_parts &&
      (!get(&in, &parts_size, sizeof parts_size) || parts_size > in.left))
    return false;
  const char *parts = in.next;
  in = (reader){parts + parts_size, in.left - (size_t)parts_size};
  bool whole = get_structs(&in, solver);
  while (whole && in.left > 0)
    whole = get_block(&in, solver);
  if (run->config.batches && !solver->intake.batch.sum.data)
    ikm_reserve_wide(&run->space, &solver->intake.batch.sum, 1);
  if (driver->reopen)
    run->status.tolerance = run->config.tolerance;
  return whole && !run->space.failed &&
         (!driver->restore_parts ||
          driver->restore_parts(solver, parts, (size_t)parts_size));
}

bool ikm_can_reopen(const ikm_solver *solver) {
  return solver->driver->reopen &&
         solver->run.status.outcome != IKM_OUT_OF_MEMORY;
}

void ikm_reopen(ikm_solver *solver, void *query) {
  solver->run.status.outcome = IKM_RUNNING;
  solver->driver->reopen(&solver->run, query);
  ikm_infinite_restore(&solver->run, &solver->intake.infinite, query);
}
