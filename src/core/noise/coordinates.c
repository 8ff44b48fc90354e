// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/coordinates.h"

#include <float.h>
#include <string.h>

// This share is added to each square, so that vectors which depend on each
// other still have a Cholesky factor.
#define JITTER 1e-12
// A basis is not worth its cost unless it saves more coordinates than this.
enum { SMALL_SAVING = 6 };

static void scale_entries(const ikm_coordinates *data, const double *vector,
                          const double *origin, double *coordinates) {
  const double *factors = data->units.batches->scales.factors.data;
  for (int i = 0; i < data->length; i++)
    coordinates[i] =
        (vector[i] - (origin ? origin[i] : 0)) * factors[i] / data->units.unit;
}

void ikm_entries_of(const ikm_coordinates *data, const double *coordinates,
                    double *vector) {
  const double *factors = data->units.batches->scales.factors.data;
  for (int i = 0; i < data->length; i++)
    vector[i] = coordinates[i] / factors[i] * data->units.unit;
}

static void describe_batches(ikm_coordinates *data) {
  const ikm_batches *batches = data->units.batches;
  for (int j = 0; j < batches->count; j++) {
    const double *d = ikm_offset_of(data, j);
    const double spread = batches->at[j].spread / data->units.unit;
    data->noises[j] = data->units.variance.inflation / batches->at[j].samples;
    data->remoteness[j] = ikm_inner(d, d, data->spanned) + spread * spread;
  }
}

// Curvature acts on a contrast through the change of the slope between the
// centre and the place where the contrast was measured.
static void take_entries(const ikm_space *space, ikm_coordinates *data,
                         const double *centre) {
  const ikm_batches *batches = data->units.batches;
  const ikm_contrasts *contrasts = &batches->contrasts;
  const int n = data->spanned = data->length = (int)space->length;
  data->rows = batches->count + contrasts->count;
  for (int j = 0; j < data->rows; j++) {
    const int k = j - batches->count;
    double *d = data->offsets + (ptrdiff_t)j * n;
    double *f = data->residuals + (ptrdiff_t)j * n;
    if (k < 0) {
      scale_entries(data, ikm_part_of(space, batches, IKM_POINT, j), centre, d);
      scale_entries(data, ikm_part_of(space, batches, IKM_RESIDUAL, j), NULL,
                    f);
      continue;
    }
    scale_entries(data, ikm_contrast(space, contrasts, IKM_SITE, k), centre, d);
    const double distance = sqrt(ikm_inner(d, d, n));
    scale_entries(data, ikm_contrast(space, contrasts, IKM_STEP, k), NULL, d);
    scale_entries(data, ikm_contrast(space, contrasts, IKM_CHANGE, k), NULL, f);
    data->noises[j] = data->units.variance.inflation / contrasts->samples[k];
    data->remoteness[j] = 2 * distance * sqrt(ikm_inner(d, d, n));
  }
  describe_batches(data);
}

// The columns of the Cholesky factor have the inner products that it came from.
static void take_products(ikm_coordinates *data, ikm_matrix products) {
  const int count = data->rows = data->spanned = data->units.batches->count;
  const int length = data->length = 2 * count;
  for (int j = 0; j < length; j++) {
    double *square = ikm_entry(products, j, j);
    *square += JITTER * *square + DBL_EPSILON * DBL_EPSILON;
  }
  const bool is_factored = ikm_cholesky(products);
  for (int j = 0; j < length; j++) {
    double *column = (j < count ? data->offsets : data->residuals) +
                     (ptrdiff_t)(j % count) * length;
    for (int i = 0; i < length; i++)
      column[i] = !is_factored ? NAN : i <= j ? *ikm_entry(products, i, j) : 0;
  }
  describe_batches(data);
}

void ikm_coordinates_of(const ikm_run *run, ikm_coordinates *data,
                        const ikm_batches *batches, const double *centre) {
  data->units = ikm_units_of(run, batches, centre);
  data->has_entries =
      ikm_has_few_unknowns(&run->space) &&
      (batches->contrasts.count > 0 ||
       run->space.length <= 2 * (size_t)batches->count + SMALL_SAVING);
  if (data->has_entries) {
    take_entries(&run->space, data, centre);
    return;
  }
  double room[IKM_MOST_COORDINATES * IKM_MOST_COORDINATES];
  const ikm_matrix products =
      ikm_matrix_of(room, 2 * batches->count, 2 * batches->count);
  ikm_products_of(&run->space, &data->units, centre, products);
  take_products(data, products);
}

void ikm_recentre(const ikm_space *space, ikm_coordinates *data,
                  const double *step, const double *centre) {
  if (data->has_entries) {
    take_entries(space, data, centre);
    return;
  }
  const int length = data->length;
  const int size = data->rows * length;
  for (int i = 0; i < size; i++)
    data->offsets[i] -= step[i % length];
  // The offsets have room for the residuals behind them.
  memcpy(data->offsets + size, data->residuals, (size_t)size * sizeof(double));
  double room[IKM_MOST_COORDINATES * IKM_MOST_COORDINATES];
  const ikm_matrix products = ikm_matrix_of(room, length, length);
  ikm_add_products(products, 0, ikm_matrix_of(data->offsets, length, length));
  take_products(data, products);
}
