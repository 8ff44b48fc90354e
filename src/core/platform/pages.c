// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _DEFAULT_SOURCE // for madvise

#include "platform/pages.h"
#include "ikm.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

enum { LARGE_PAGE = 1 << 21 };

char *ikm_align_up(void *address, size_t alignment) {
  return (char *)address + (-(uintptr_t)address & (alignment - 1));
}

void ikm_advise_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < 2 * (size_t)LARGE_PAGE)
    return;
  char *start = ikm_align_up(block, LARGE_PAGE);
  const size_t length = bytes - (size_t)(start - (char *)block);
  (void)madvise(start, length - length % LARGE_PAGE, MADV_HUGEPAGE);
#else
  (void)block;
  (void)bytes;
#endif
}
