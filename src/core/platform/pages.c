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

// glibc keeps free memory up to twice the largest block under 32 MiB that it
// has had back. This block is never touched, and so costs next to nothing.
void ikm_expect_temporaries(size_t bytes) {
#ifdef __GLIBC__
  enum { TEMPORARIES = 16, LARGEST = 31 << 20 };
  if (bytes > LARGEST)
    return;
  void *volatile block =
      malloc(bytes < LARGEST / TEMPORARIES ? TEMPORARIES * bytes : LARGEST);
  free(block);
#else
  (void)bytes;
#endif
}
