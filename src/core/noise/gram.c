// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/gram.h"

#include <float.h>
#include <string.h>

enum { STRIP = 64 };

// The offsets are formed before their products, which would otherwise cancel.
static void add_strip(const ikm_space *space, ikm_gram *gram,
                      const double *centre, size_t begin, int length) {
  double d[IKM_MOST_BATCHES][STRIP];
  double f[IKM_MOST_BATCHES][STRIP];
  const ikm_batches *batches = gram->batches;
  const double *factors = (const double *)batches->scales.factors.data + begin;
  const double inverse = 1 / gram->unit;
  for (int j = 0; j < gram->count; j++) {
    const double *point = ikm_part_of(space, batches, IKM_POINT, j) + begin;
    const double *residual =
        ikm_part_of(space, batches, IKM_RESIDUAL, j) + begin;
    for (int i = 0; i < length; i++) {
      d[j][i] = (point[i] - centre[begin + i]) * factors[i] * inverse;
      f[j][i] = residual[i] * factors[i] * inverse;
    }
  }
  for (int i = 0; i < gram->count; i++) {
    for (int j = 0; j < gram->count; j++)
      gram->df[i][j] += ikm_row_dot(d[i], f[j], length);
    for (int j = 0; j <= i; j++) {
      gram->dd[j][i] = gram->dd[i][j] += ikm_row_dot(d[i], d[j], length);
      gram->ff[j][i] = gram->ff[i][j] += ikm_row_dot(f[i], f[j], length);
    }
  }
}

void ikm_gram_of(const ikm_run *run, ikm_gram *gram, const ikm_batches *batches,
                 const double *centre) {
  const ikm_space *space = &run->space;
  const int last = batches->count - 1;
  const double rounding = run->epsilon * ikm_wide_norm(space, centre);
  memset(gram, 0, sizeof *gram);
  gram->batches = batches;
  gram->count = batches->count;
  gram->dimension = (double)space->length;
  gram->variance = ikm_variance_of(space, batches);
  gram->unit = fmax(fmax(batches->at[last].level, gram->variance.sigma),
                    fmax(rounding, DBL_MIN));
  gram->noise_ratio = ikm_scaled_noise_ratio(
      space, &batches->scales, ikm_part_of(space, batches, IKM_RESIDUAL, last));
  gram->first =
      fmin(fmax(run->status.first_residual / gram->unit, 1), 1 / DBL_EPSILON);
  gram->rounding = fmax(rounding / gram->unit, DBL_EPSILON);
  gram->sigma = fmax(gram->variance.sigma / gram->unit * gram->noise_ratio,
                     gram->rounding);
  for (int j = 0; j <= last; j++)
    gram->noises[j] = gram->variance.inflation / batches->at[j].samples;
  for (size_t i = 0; i < space->length; i += STRIP)
    add_strip(space, gram, centre, i,
              (int)(space->length - i < STRIP ? space->length - i : STRIP));
}
