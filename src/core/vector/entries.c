// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/entries.h"
#include "vector/element.h"

#include <math.h>
#include <string.h>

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

bool ikm_differs_slightly(const ikm_space *space, const void *a, const void *b,
                          double least, double most) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++) {
    const double difference = fabs(get(single, a, i) - get(single, b, i));
    if (difference > least && difference < most)
      return true;
  }
  return false;
}

int ikm_common_direction(const ikm_space *space, const void *from,
                         const void *to) {
  const bool single = is_single(space);
  bool up = false;
  bool down = false;
  for (size_t i = 0; i < space->length && !(up && down); i++) {
    up |= get(single, to, i) > get(single, from, i);
    down |= get(single, to, i) < get(single, from, i);
  }
  return up - down;
}

bool ikm_stays_beyond(const ikm_space *space, const void *point,
                      const void *answer, const void *mark, double margin,
                      bool or_returns) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++) {
    const double x = get(single, point, i);
    const double onwards = copysign(1, margin) * (get(single, answer, i) - x);
    if ((or_returns ? onwards <= 8 * space->kernels->epsilon * fabs(x)
                    : onwards == 0) &&
        (x - get(single, mark, i)) / margin > 1)
      return true;
  }
  return false;
}
