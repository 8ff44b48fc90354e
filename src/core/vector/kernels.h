// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The loops over vectors, in one table for each precision and instruction set.
// Every table gives the same bits: no loop fuses or reorders its arithmetic.

#ifndef IKM_KERNELS_H
#define IKM_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

// The operands of an elementwise pass. An output may be one of the inputs.
typedef struct {
  void *out, *state;
  const void *a, *b, *c;
  double p, q, r;
} ikm_operands;

// Covers [begin, end), and tells whether all that it wrote to `out` is finite.
typedef bool ikm_pass(const ikm_operands *operands, size_t begin, size_t end);

typedef struct {
  double difference, first; // sums of squares of a - b and of a
} ikm_squares;

// Two samples of T, and where to put the secant between them. With g = x - T x,
// s, y and f are the changes of x, g and T x. All four are taken times
// `scale`.
typedef struct {
  const void *old_point, *old_answer, *point, *answer;
  double scale, foreseen;
  void *point_copy, *answer_copy;
  void *y, *f;         // in double precision
  const double *shift; // not read if `foreseen` is 0
} ikm_secant_operands;

typedef struct {
  double ss, sy, yy; // inner products
  double miss;       // the square of the norm of g - foreseen shift
} ikm_secant_sums;

// Work arrays that lie anywhere. If `turned`, they are complex, and every
// second one is i times the one before it; those are not stored, nor read.
typedef struct {
  const void *const *arrays;
  int count;
  bool turned;
} ikm_columns;

typedef struct {
  size_t element_size;
  double epsilon, smallest, largest;

  // v = a - state; state += p v; out = state + (q v - r (a - b))
  ikm_pass *inertial;
  // out = a + p (b - c)
  ikm_pass *shift;
  // out = p a + q b
  ikm_pass *combine;

  // Squares are taken after scaling.
  ikm_squares (*squares)(size_t n, const void *a, const void *b, double scale);
  // The inner product of (a - b) / divisor with c - a.
  double (*slope)(size_t n, const void *a, const void *b, const void *c,
                  double divisor);
  // The largest modulus of a number in a or b, which must hold no NaN.
  double (*largest_number)(size_t n, const void *a, const void *b);
  // peaks = min (max (peaks, |a|, |b|), most)
  void (*raise_peaks)(size_t n, void *peaks, const void *a, const void *b,
                      double most);

  // Between vectors and double-precision work arrays.
  void (*accumulate)(size_t n, double *sum, const void *a);
  bool (*narrow)(size_t n, void *out, const double *a, double scale);
  // out = scale (a - b)
  void (*difference)(size_t n, double *out, const void *a, const void *b,
                     double scale);
  ikm_secant_sums (*scaled_secant)(size_t n,
                                   const ikm_secant_operands *operands);
  // out += weight a
  bool (*displace)(size_t n, void *out, const double *a, double weight);

  // On [begin, end) of work arrays, in the tables for doubles only. The first
  // adds the inner products of each column, an even number of them, with the
  // three `others` to `products`, and the second adds `weight` times their
  // linear combination to `sum`.
  void (*three_dots)(size_t begin, size_t end, const ikm_columns *columns,
                     const double *const *others, double *products);
  void (*add_columns)(size_t begin, size_t end, const ikm_columns *columns,
                      const double *coefficients, double weight, double *sum);
} ikm_kernels;

// GCC on Windows does not align the stack for spills of wide registers.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) &&            \
    !defined(IKM_PORTABLE_ONLY)
#define IKM_HAS_X86_SETS 1
#else
#define IKM_HAS_X86_SETS 0
#endif

typedef enum { IKM_PORTABLE, IKM_AVX2, IKM_AVX512 } ikm_instruction_set;

ikm_instruction_set ikm_best_instruction_set(void);

// `set` must not be above the best one.
const ikm_kernels *ikm_kernels_for(bool single, ikm_instruction_set set);

#endif
