// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernel tables of one precision, one for each instruction set.

#define NAME(name) WITH_PRECISION(name##_portable)
#define TARGET
#define WIDTH PORTABLE_WIDTH
#include "kernel_loops.inc"

#if IKM_HAS_X86_SETS
#define NAME(name) WITH_PRECISION(name##_avx2)
#define TARGET __attribute__((target("avx2")))
#define WIDTH 4
#include "kernel_loops.inc"

#define NAME(name) WITH_PRECISION(name##_avx512)
#define TARGET __attribute__((target("avx512f")))
#define WIDTH 8
#include "kernel_loops.inc"
#endif

static const ikm_kernels *const WITH_PRECISION(tables)[] = {
    &WITH_PRECISION(kernels_portable),
#if IKM_HAS_X86_SETS
    &WITH_PRECISION(kernels_avx2), &WITH_PRECISION(kernels_avx512)
#endif
};

#undef WORK_ARRAYS
#undef REAL
#undef BITS
#undef LIMIT
#undef WITH_PRECISION
