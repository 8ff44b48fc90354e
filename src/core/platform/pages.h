// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_PAGES_H
#define IKM_PAGES_H

#include <stddef.h>

// `alignment` is a power of two.
char *ikm_align_up(void *address, size_t alignment);

// Frees a block of this size, and leaves the allocator as it found it.
void ikm_free_block(void *block, size_t bytes);

#endif
