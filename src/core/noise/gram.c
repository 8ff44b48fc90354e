// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/gram.h"
#include "noise/batch_sketches.h"

#include <float.h>

enum { STRIP = 128 };

// An entry that T leaves exactly as it is adds no rounding, however large.
static double rounding_at(const ikm_run *run, const double *centre,
                          const double *residual) {
  double largest = 0;
  double count = 0;
  for (size_t i = 0; i < run->space.length; i++) {
    const double size = residual[i] != 0 ? fabs(centre[i]) : 0;
    largest = size > largest ? size : largest;
    count += size > 0;
  }
  return run->epsilon * (count > 0 ? largest * sqrt(count)
                                   : ikm_wide_norm(&run->space, centre));
}

ikm_units ikm_units_of(const ikm_run *run, const ikm_batches *batches,
                       const double *centre) {
  const ikm_space *space = &run->space;
  const double *residual = ikm_last_part(space, batches, IKM_RESIDUAL);
  const double rounding = rounding_at(run, centre, residual);
  ikm_units units = {.batches = batches,
                     .dimension = (double)space->length,
                     .variance = ikm_variance_of(space, batches)};
  units.unit =
      fmax(fmax(batches->at[batches->count - 1].level, units.variance.sigma),
           fmax(rounding, DBL_MIN));
  units.longest_time = fmin(0x1p28, 1e-3 / run->epsilon);
  units.noise_ratio = batches->scales.noise_ratio;
  units.first =
      fmin(fmax(batches->first_level / units.unit, 1), 1 / DBL_EPSILON);
  units.rounding = fmax(rounding / units.unit, DBL_EPSILON);
  units.sigma = fmax(units.variance.sigma / units.unit * units.noise_ratio,
                     units.rounding);
  return units;
}

// The offsets are formed before their products, which would otherwise cancel.
void ikm_products_of(const ikm_space *space, const ikm_units *units,
                     const double *centre, ikm_matrix products) {
  const ikm_batches *batches = units->batches;
  const int count = batches->count;
  const double *factors = batches->scales.factors.data;
  const bool is_sketched = ikm_are_sketched(space, batches);
  const size_t total = is_sketched ? IKM_SKETCH_LENGTH : space->length;
  double sketch[IKM_SKETCH_LENGTH];
  if (is_sketched) {
    ikm_sketch_point(space, batches, centre, sketch);
    centre = sketch;
  }
  const double inverse = 1 / units->unit;
  double strip[2 * IKM_FEW_BATCHES * STRIP];
  for (size_t begin = 0; begin < total; begin += STRIP) {
    const int length = total - begin < STRIP ? (int)(total - begin) : STRIP;
    const ikm_matrix columns = ikm_matrix_of(strip, length, 2 * count);
    double scale[STRIP];
    for (int i = 0; i < length; i++)
      scale[i] = is_sketched ? inverse : factors[begin + i] * inverse;
    for (int j = 0; j < count; j++) {
      const double *point =
          begin + (is_sketched ? ikm_sketch_of_part(batches, IKM_POINT, j)
                               : ikm_part_of(space, batches, IKM_POINT, j));
      const double *residual =
          begin + (is_sketched ? ikm_sketch_of_part(batches, IKM_RESIDUAL, j)
                               : ikm_part_of(space, batches, IKM_RESIDUAL, j));
      double *restrict d = ikm_entry(columns, 0, j);
      double *restrict f = ikm_entry(columns, 0, count + j);
      for (int i = 0; i < length; i++) {
        d[i] = (point[i] - centre[begin + i]) * scale[i];
        f[i] = residual[i] * scale[i];
      }
    }
    ikm_add_products(products, begin > 0, columns);
  }
}

void ikm_gram_of(const ikm_run *run, ikm_gram *gram, const ikm_batches *batches,
                 const double *centre) {
  const ikm_units units = ikm_units_of(run, batches, centre);
  const int count = batches->count;
  const double step = batches->step_unit;
  double room[4 * IKM_FEW_BATCHES * IKM_FEW_BATCHES] = {0};
  const ikm_matrix products = ikm_matrix_of(room, 2 * count, 2 * count);
  ikm_products_of(&run->space, &units, centre, products);
  gram->batches = batches;
  gram->count = count;
  gram->unit = units.unit;
  gram->residual_unit = units.unit / units.noise_ratio / step;
  gram->sigma = units.sigma * step;
  gram->variance = units.variance;
  for (int i = 0; i < count; i++) {
    gram->noises[i] = units.variance.inflation / batches->at[i].samples;
    for (int j = 0; j < count; j++)
      gram->df[i][j] = *ikm_entry(products, i, count + j) * step;
    for (int j = 0; j <= i; j++) {
      gram->dd[j][i] = gram->dd[i][j] = *ikm_entry(products, j, i);
      gram->ff[j][i] = gram->ff[i][j] =
          *ikm_entry(products, count + j, count + i) * step * step;
    }
  }
}
