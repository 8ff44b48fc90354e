// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Allocation of a space's vectors.

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _DEFAULT_SOURCE // for madvise

#include "ikm.h"
#include "space.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { CACHE_LINE = 64, LARGE_PAGE = 1 << 21 };

static char *align_up(void *address, size_t alignment) {
  return (char *)address + (-(uintptr_t)address & (alignment - 1));
}

void ikm_advise_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < 2 * (size_t)LARGE_PAGE)
    return;
  char *start = align_up(block, LARGE_PAGE);
  const size_t length = bytes - (size_t)(start - (char *)block);
  (void)madvise(start, length - length % LARGE_PAGE, MADV_HUGEPAGE);
#else
  (void)block;
  (void)bytes;
#endif
}

static bool allocate(ikm_block *block, size_t length) {
  const size_t row_bytes = block->element_size * block->columns;
  if (length > (SIZE_MAX - CACHE_LINE) / row_bytes)
    return false;
  void *allocation = malloc(length * row_bytes + CACHE_LINE);
  if (!allocation)
    return false;
  ikm_advise_large_pages(allocation, length * row_bytes);
  block->allocation = allocation;
  block->vector->data = align_up(allocation, CACHE_LINE);
  return true;
}

static void reserve(ikm_space *space, ikm_block block) {
  space->bytes += (double)space->length * (double)block.element_size *
                  (double)block.columns;
  if (space->counting || space->failed || block.columns == 0)
    return;
  assert(space->block_count < IKM_MAX_BLOCKS);
  if (allocate(&block, space->length))
    space->blocks[space->block_count++] = block;
  else
    space->failed = true;
}

void ikm_space_open(ikm_space *space, size_t length, bool single) {
  const ikm_instruction_set set = ikm_best_instruction_set();
  *space = (ikm_space){.kernels = ikm_kernels_for(single, set),
                       .double_kernels = ikm_kernels_for(false, set),
                       .length = length};
}

void ikm_space_close(ikm_space *space) {
  for (size_t i = 0; i < space->block_count; i++)
    free(space->blocks[i].allocation);
  free(space->table);
}

void ikm_reserve(ikm_space *space, ikm_vector *vector) {
  reserve(space, (ikm_block){vector, NULL, space->kernels->element_size, 1});
}

void ikm_reserve_doubles(ikm_space *space, ikm_vector *matrix, size_t columns) {
  reserve(space, (ikm_block){matrix, NULL, sizeof(double), columns});
}

double *ikm_reserve_table(ikm_space *space, size_t count) {
  assert(!space->table);
  space->bytes += (double)count * sizeof(double);
  if (!space->counting && count > 0) {
    space->table = calloc(count, sizeof(double));
    space->failed |= !space->table;
  }
  return space->table;
}

static void interleave_zeros(char *wide, const char *narrow, size_t count,
                             size_t size) {
  for (size_t i = 0; i < count; i++) {
    memcpy(wide + 2 * i * size, narrow + i * size, size);
    memset(wide + (2 * i + 1) * size, 0, size);
  }
}

bool ikm_space_widen(ikm_space *space) {
  for (size_t i = 0; i < space->block_count; i++) {
    ikm_block *block = &space->blocks[i];
    void *old_allocation = block->allocation;
    const void *narrow = block->vector->data;
    if (!allocate(block, 2 * space->length))
      return false;
    interleave_zeros(block->vector->data, narrow,
                     space->length * block->columns, block->element_size);
    free(old_allocation);
  }
  space->length *= 2;
  return true;
}
