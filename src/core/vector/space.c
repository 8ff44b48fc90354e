// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Arithmetic on a space's vectors.

#include "vector/space.h"
#include "ikm.h"
#include "vector/element.h"

#include <math.h>
#include <string.h>

// Below this size, waking threads and fetching from another core's cache cost
// more than the threads gain.
enum { THREADED_BYTES = 2000000 };

typedef struct {
  ikm_pass *pass;
  const ikm_operands *operands;
} bound_pass;

static bool run_piece(const void *context, size_t begin, size_t end) {
  const bound_pass *bound = context;
  return bound->pass(bound->operands, begin, end);
}

static ikm_loop_kind kind_of(const ikm_space *space, ikm_pass *pass) {
  if (pass == space->kernels->inertial)
    return IKM_LOOP_INERTIAL;
  if (pass == space->kernels->shift)
    return IKM_LOOP_SHIFT;
  return pass == space->kernels->combine ? IKM_LOOP_COMBINE
                                         : IKM_LOOP_WIDE_COMBINE;
}

bool ikm_run_loop(const ikm_space *space, ikm_loop_kind kind, size_t bytes,
                  ikm_loop loop) {
  if (!space->pace || bytes < THREADED_BYTES)
    return loop.piece(loop.context, 0, loop.count);
  return ikm_at_pace(space->pace, (int)kind, (double)bytes, loop);
}

bool ikm_run_pass(const ikm_space *space, ikm_pass *pass,
                  const ikm_operands *operands) {
  if (!space->pace)
    return pass(operands, 0, space->length);
  const bound_pass bound = {pass, operands};
  return ikm_run_loop(
      space, kind_of(space, pass), space->length * space->kernels->element_size,
      (ikm_loop){run_piece, &bound, space->length, IKM_PIECE_LENGTH});
}

void ikm_copy(const ikm_space *space, void *out, const void *vector) {
  if (out != vector)
    memcpy(out, vector, space->length * space->kernels->element_size);
}

bool ikm_shift(const ikm_space *space, void *out, const void *base,
               double weight, const void *to, const void *from) {
  const ikm_operands operands = {
      .out = out, .a = base, .b = to, .c = from, .p = weight};
  return ikm_run_pass(space, space->kernels->shift, &operands);
}

bool ikm_blend(const ikm_space *space, void *out, const void *from,
               const void *to, double weight) {
  if (weight == 1)
    from = to;
  return ikm_shift(space, out, from, weight, to, from);
}

bool ikm_combine(const ikm_space *space, void *out, double a_weight,
                 const void *a, double b_weight, const void *b) {
  const ikm_operands operands = {
      .out = out, .a = a, .b = b, .p = a_weight, .q = b_weight};
  return ikm_run_pass(space, space->kernels->combine, &operands);
}

// The factor that brings the terms of a sum of squares back into range.
static double rescue_scale(double sum) {
  if (sum < 0x1p-900)
    return 0x1p600;
  return sum > 0x1p900 ? 0x1p-600 : 1;
}

ikm_norms ikm_measure(const ikm_kernels *kernels, size_t n, const void *a,
                      const void *b) {
  const ikm_squares plain = kernels->squares(n, a, b, 1);
  ikm_norms norms = {sqrt(plain.difference), sqrt(plain.first)};
  double scale = rescue_scale(plain.difference);
  if (scale != 1)
    norms.distance = sqrt(kernels->squares(n, a, b, scale).difference) / scale;
  scale = rescue_scale(plain.first);
  if (scale != 1)
    norms.size = sqrt(kernels->squares(n, a, b, scale).first) / scale;
  return norms;
}

double ikm_norm(const ikm_kernels *kernels, size_t n, const void *a) {
  const double plain = kernels->squares(n, a, a, 1).first;
  const double scale = rescue_scale(plain);
  return sqrt(scale == 1 ? plain : kernels->squares(n, a, a, scale).first) /
         scale;
}

double ikm_space_distance(const ikm_space *space, const void *a,
                          const void *b) {
  return ikm_measure(space->kernels, space->length, a, b).distance;
}

double ikm_distance(const void *a, const void *b, size_t length, bool single) {
  const ikm_kernels *kernels =
      ikm_kernels_for(single, ikm_best_instruction_set());
  const double distance = ikm_measure(kernels, length, a, b).distance;
  if (!isnan(distance))
    return distance;
  // An entry that is infinite in both is no distance away.
  double rest = 0;
  for (size_t i = 0; i < length; i++)
    if (get(single, a, i) != get(single, b, i))
      rest = hypot(rest, get(single, a, i) - get(single, b, i));
  return rest;
}

bool ikm_all_finite(const void *vector, size_t length, bool single) {
  const ikm_kernels *kernels =
      ikm_kernels_for(single, ikm_best_instruction_set());
  return kernels->squares(length, vector, vector, 1).difference == 0;
}
