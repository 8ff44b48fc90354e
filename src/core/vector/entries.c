// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/entries.h"

#include <math.h>
#include <string.h>

static bool is_single(const ikm_space *space) {
  return space->kernels->element_size == sizeof(float);
}

static inline double get(bool single, const void *vector, size_t i) {
  return single ? ((const float *)vector)[i] : ((const double *)vector)[i];
}

static inline void set(bool single, void *vector, size_t i, double value) {
  if (single)
    ((float *)vector)[i] = (float)value;
  else
    ((double *)vector)[i] = value;
}

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

size_t ikm_count_equal(const ikm_space *space, const void *a, const void *b) {
  const bool single = is_single(space);
  size_t count = 0;
  for (size_t i = 0; i < space->length; i++)
    count += get(single, a, i) == get(single, b, i);
  return count;
}

void ikm_keep_zeros(const ikm_space *space, void *x, const void *a,
                    const void *b) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++)
    if (get(single, a, i) == 0 && get(single, b, i) == 0)
      set(single, x, i, 0);
}

static double modulus(const ikm_space *space, const void *a, size_t i) {
  const bool single = is_single(space);
  return space->is_complex ? hypot(get(single, a, i), get(single, a, i + 1))
                           : fabs(get(single, a, i));
}

double ikm_modulus_distance(const ikm_space *space, const void *a,
                            const void *b) {
  double distance = 0;
  for (size_t i = 0; i < space->length; i += space->is_complex ? 2 : 1)
    distance = hypot(distance, modulus(space, a, i) - modulus(space, b, i));
  return distance;
}

void ikm_reserve_signs(ikm_space *space, ikm_vector *signs) {
  if (!space->is_complex)
    ikm_reserve_table(space, signs, space->length / sizeof(double) + 1);
}

void ikm_forget_signs(const ikm_space *space, void *signs) {
  if (!space->is_complex)
    memset(signs, 1, space->length);
}

void ikm_note_signs(const ikm_space *space, void *signs, const void *a) {
  const bool single = is_single(space);
  const size_t n = space->length;
  unsigned char *restrict positive = signs;
  for (size_t i = 0; i < n; i++)
    positive[i] = get(single, a, i) > 0 ? positive[i] : 0;
}

bool ikm_all_positive(const ikm_space *space, const void *signs) {
  return !space->is_complex && !memchr(signs, 0, space->length);
}

double ikm_keep_positive(const ikm_space *space, void *out, const void *safe,
                         const void *signs, double share, double negligible) {
  const bool single = is_single(space);
  const size_t n = space->length;
  const unsigned char *positive = signs;
  double part = 1;
  for (size_t i = 0; i < n; i++) {
    const double from = get(single, safe, i);
    const double to = get(single, out, i);
    if (!(to < share * from && from > 0 && positive[i]))
      continue;
    if (share * from - to <= negligible)
      set(single, out, i, share * from);
    else
      part = smaller(part, (1 - share) * from / (from - to));
  }
  if (part < 1)
    ikm_blend(space, out, safe, out, part);
  return part;
}

void ikm_add_turned(const ikm_space *space, void *out, double weight,
                    const void *to, const void *from) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++) {
    const size_t other = i ^ 1U;
    const double change = get(single, to, other) - get(single, from, other);
    set(single, out, i,
        get(single, out, i) + (i < other ? -weight : weight) * change);
  }
}

// A real run that has turned complex has its scales in the real parts alone.
static inline double scale_at(const ikm_space *space, const void *scales,
                              size_t i) {
  return get(is_single(space), scales, space->is_complex ? i - i % 2 : i);
}

bool ikm_multiply_entries(const ikm_space *space, void *out, const void *a,
                          const void *scales) {
  const bool single = is_single(space);
  bool finite = true;
  for (size_t i = 0; i < space->length; i++) {
    set(single, out, i, get(single, a, i) * scale_at(space, scales, i));
    finite = finite && isfinite(get(single, out, i));
  }
  return finite;
}

void ikm_divide_entries(const ikm_space *space, void *out, const void *a,
                        const void *scales) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++)
    set(single, out, i, get(single, a, i) / scale_at(space, scales, i));
}

static inline double unit_at(const double *units, size_t i) {
  return units ? units[i] : 1;
}

// Of the entry that holds real number i. The larger part serves as a modulus.
static inline double size_at(const ikm_space *space, const void *a,
                             const void *b, size_t i) {
  const bool single = is_single(space);
  const size_t other = space->is_complex ? i ^ 1U : i;
  return larger(larger(fabs(get(single, a, i)), fabs(get(single, a, other))),
                larger(fabs(get(single, b, i)), fabs(get(single, b, other))));
}

double ikm_largest_entry(const ikm_space *space, const void *a, const void *b,
                         const double *units) {
  double largest = 0;
  for (size_t i = 0; i < space->length; i++)
    largest = larger(largest, size_at(space, a, b, i) / unit_at(units, i));
  return largest;
}

double ikm_disagreement(const ikm_space *space, const void *a, const void *b,
                        ikm_agreement agreement) {
  const bool single = is_single(space);
  double worst = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double difference = fabs(get(single, a, i) - get(single, b, i));
    const double size = size_at(space, a, b, i);
    if (difference > 0)
      worst = larger(worst, smaller(difference / size / agreement.share,
                                    size / unit_at(agreement.units, i) /
                                        agreement.negligible));
  }
  return worst;
}

void ikm_entry_scales(const ikm_space *space, void *scales, const void *a,
                      const void *b, ikm_agreement agreement) {
  const double largest = ikm_largest_entry(space, a, b, agreement.units);
  for (size_t i = 0; i < space->length; i++) {
    double size = size_at(space, a, b, i);
    const double unit = unit_at(agreement.units, i);
    if (size <= agreement.negligible * unit)
      size = unit * smaller(agreement.negligible / agreement.share, largest);
    set(is_single(space), scales, i,
        ldexp(1, ilogb(larger(size, space->kernels->smallest))));
  }
}
