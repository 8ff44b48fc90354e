// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_PAGES_H
#define IKM_PAGES_H

#include <stddef.h>

// `alignment` is a power of two.
char *ikm_align_up(void *address, size_t alignment);

// A T that makes and frees a few arrays of this size can make the allocator
// return their pages after each call, and fault them in again at the next. This
// prevents that, as freeing a larger array at the prompt would.
void ikm_expect_temporaries(size_t bytes);

#endif
