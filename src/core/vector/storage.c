// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Allocation of a space's vectors.

#include "ikm.h"
#include "platform/pages.h"
#include "vector/space.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64, SHORTEST_THREADED = 1 << 13 };

static bool allocate(ikm_block *block, size_t length, bool zeroed) {
  const size_t row_bytes = block->element_size * block->columns;
  if (length > (SIZE_MAX - CACHE_LINE) / row_bytes)
    return false;
  const size_t bytes = length * row_bytes;
  void *allocation =
      zeroed ? calloc(1, bytes + CACHE_LINE) : malloc(bytes + CACHE_LINE);
  if (!allocation)
    return false;
  ikm_advise_large_pages(allocation, bytes);
  block->bytes = bytes;
  block->allocation = allocation;
  block->vector->data = ikm_align_up(allocation, CACHE_LINE);
  return true;
}

static void reserve(ikm_space *space, ikm_block block) {
  space->bytes += (double)space->length * (double)block.element_size *
                  (double)block.columns;
  if (space->counting || space->failed || block.columns == 0)
    return;
  assert(space->block_count < IKM_MAX_BLOCKS);
  if (allocate(&block, space->length, space->zeroed))
    space->blocks[space->block_count++] = block;
  else
    space->failed = true;
}

static void consider_threads(ikm_space *space) {
  if (!space->pace && space->length >= SHORTEST_THREADED)
    space->pace = calloc(1, sizeof *space->pace);
}

void ikm_space_open(ikm_space *space, size_t length, bool single,
                    bool is_complex) {
  const ikm_instruction_set set = ikm_best_instruction_set();
  *space = (ikm_space){.kernels = ikm_kernels_for(single, set),
                       .double_kernels = ikm_kernels_for(false, set),
                       .length = length,
                       .is_complex = is_complex};
  consider_threads(space);
}

void ikm_space_close(ikm_space *space) {
  for (size_t i = 0; i < space->block_count; i++)
    ikm_free_block(space->blocks[i].allocation, space->blocks[i].bytes);
  if (space->pace)
    ikm_threads_stop(space->pace->pool);
  free(space->pace);
}

void ikm_reserve(ikm_space *space, ikm_vector *vector) {
  reserve(space, (ikm_block){vector, NULL, space->kernels->element_size, 1, 0});
}

void ikm_reserve_wide(ikm_space *space, ikm_vector *matrix, size_t columns) {
  reserve(space, (ikm_block){matrix, NULL, sizeof(double), columns, 0});
}

static void reserve_table(ikm_space *space, ikm_vector *table, size_t count) {
  assert(space->block_count < IKM_MAX_BLOCKS);
  void *allocation =
      calloc(count + CACHE_LINE / sizeof(double), sizeof(double));
  if (!allocation) {
    space->failed = true;
    return;
  }
  table->data = ikm_align_up(allocation, CACHE_LINE);
  ikm_advise_large_pages(allocation, count * sizeof(double));
  space->blocks[space->block_count++] =
      (ikm_block){table, allocation, 0, 0, count * sizeof(double)};
}

double *ikm_reserve_table(ikm_space *space, ikm_vector *table, size_t count) {
  space->bytes += (double)count * sizeof(double);
  if (!space->counting && !space->failed && count > 0)
    reserve_table(space, table, count);
  return table->data;
}

void ikm_reserve_like(ikm_space *space, ikm_block block) {
  const bool zeroed = space->zeroed;
  space->zeroed = true;
  if (block.columns > 0)
    reserve(space, block);
  else
    ikm_reserve_table(space, block.vector, block.bytes / sizeof(double));
  space->zeroed = zeroed;
}

void ikm_release_within(ikm_space *space, const void *owner, size_t size) {
  size_t kept = 0;
  for (size_t i = 0; i < space->block_count; i++) {
    const ikm_block block = space->blocks[i];
    if ((uintptr_t)block.vector - (uintptr_t)owner < size) {
      ikm_free_block(block.allocation, block.bytes);
      block.vector->data = NULL;
    } else {
      space->blocks[kept++] = block;
    }
  }
  space->block_count = kept;
}

static void interleave_zeros(char *wide, const char *narrow, size_t count,
                             size_t size) {
  for (size_t i = 0; i < count; i++) {
    memcpy(wide + 2 * i * size, narrow + i * size, size);
    memset(wide + (2 * i + 1) * size, 0, size);
  }
}

bool ikm_space_turn_complex(ikm_space *space) {
  for (size_t i = 0; i < space->block_count; i++) {
    ikm_block *block = &space->blocks[i];
    if (block->columns == 0)
      continue;
    const ikm_block old = *block;
    const void *narrow = block->vector->data;
    if (!allocate(block, 2 * space->length, false))
      return false;
    interleave_zeros(block->vector->data, narrow,
                     space->length * block->columns, block->element_size);
    ikm_free_block(old.allocation, old.bytes);
  }
  space->length *= 2;
  space->is_complex = true;
  consider_threads(space);
  return true;
}
