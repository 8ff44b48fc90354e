// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Compiles the kernels for each precision and instruction set, and picks one.

#include "vector/kernels.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

// A secant has enough to fill a register with numbers in single precision.
enum { LANES = 8, SECANT_LANES = 16 };

static const double no_shift[SECANT_LANES];

static inline double total(const double lanes[LANES]) {
  return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
         ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

// `three_dots` on fewer than LANES rows.
static void short_dots(size_t begin, size_t end, const ikm_columns *columns,
                       const double *const *others, double *products) {
  for (int j = 0; j < columns->count; j++, products += 3) {
    const bool turned = columns->turned && j % 2 == 1;
    const double *array = columns->arrays[j - turned];
    double sums[3] = {0};
    for (size_t i = begin; i < end; i++) {
      const double entry =
          turned && i % 2 == 0 ? -array[i + 1] : array[i - turned];
      for (int k = 0; k < 3; k++)
        sums[k] += entry * others[k][i];
    }
    for (int k = 0; k < 3; k++)
      products[k] += sums[k];
  }
}

// WIDTH doubles in one register.
#ifdef __GNUC__
#define PORTABLE_WIDTH 2
#define PREFETCH(address) __builtin_prefetch(address, 0, 2)
#define INLINE inline __attribute__((always_inline))
#define PACK(width) __attribute__((vector_size(8 * (width))))
#else
#define PORTABLE_WIDTH 1
#define PREFETCH(address) (void)(address)
#define INLINE inline
#define PACK(width)
#endif

// GCC would load a value anew for each use, which halves the speed.
#if IKM_HAS_X86_SETS && !defined(__clang__)
#define KEEP_IN_REGISTER(value) __asm__("" : "+x"(value))
#else
#define KEEP_IN_REGISTER(value)
#endif

#define WORK_ARRAYS
#define REAL double
#define BITS uint64_t
#define LIMIT(name) DBL_##name
#define WITH_PRECISION(name) name##_double
#include "kernel_sets.inc"

#define REAL float
#define BITS uint32_t
#define LIMIT(name) FLT_##name
#define WITH_PRECISION(name) name##_single
#include "kernel_sets.inc"

ikm_instruction_set ikm_best_instruction_set(void) {
#if IKM_HAS_X86_SETS
  if (__builtin_cpu_supports("avx512f"))
    return IKM_AVX512;
  if (__builtin_cpu_supports("avx2"))
    return IKM_AVX2;
#endif
  return IKM_PORTABLE;
}

const ikm_kernels *ikm_kernels_for(bool single, ikm_instruction_set set) {
  return single ? tables_single[set] : tables_double[set];
}
