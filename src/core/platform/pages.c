// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _DEFAULT_SOURCE // for madvise

#include "platform/pages.h"
#include "ikm.h"

#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { LARGE_PAGE = 1 << 21, LARGE_BLOCK = 2 * LARGE_PAGE };

char *ikm_align_up(void *address, size_t alignment) {
  return (char *)address + (-(uintptr_t)address & (alignment - 1));
}

void ikm_advise_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < LARGE_BLOCK)
    return;
  char *start = ikm_align_up(block, LARGE_PAGE);
  const size_t length = bytes - (size_t)(start - (char *)block);
  (void)madvise(start, length - length % LARGE_PAGE, MADV_HUGEPAGE);
#else
  (void)block;
  (void)bytes;
#endif
}

// Once glibc has had a large block back, it serves all smaller ones from its
// heap, which seldom shrinks again. That would last for the rest of the
// session, so the block is made small before it is freed.
void ikm_free_block(void *block, size_t bytes) {
  void *volatile shrunk = bytes < LARGE_BLOCK ? NULL : realloc(block, 1);
  free(shrunk ? shrunk : block);
}
