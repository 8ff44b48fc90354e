// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/scales.h"

#include <float.h>
#include <math.h>

// Entries within this factor of the largest keep their units, and with them
// whatever makes T nonexpansive.
#define COMPARABLE 2.0
// An entry without noise would otherwise drown all others.
#define QUIETEST 0.01
// From batch to batch, so that the noise is that near the solution.
#define RETAINED 0.9

// In factors of 2. The last octave holds the entries that are still 0.
enum { OCTAVES = 256, GAP = 4 };

void ikm_scales_reserve(ikm_space *space, ikm_scales *scales) {
  ikm_reserve_wide(space, &scales->factors, 1);
  ikm_reserve_wide(space, &scales->sizes, 1);
  ikm_reserve_wide(space, &scales->noises, 1);
  ikm_reserve_wide(space, &scales->levels, 1);
}

void ikm_scales_start(const ikm_space *space, ikm_scales *scales) {
  ikm_wide_clear(space, scales->sizes.data);
  ikm_wide_clear(space, scales->noises.data);
  ikm_wide_clear(space, scales->levels.data);
  scales->noise_ratio = 1;
  double *factors = scales->factors.data;
  for (size_t i = 0; i < space->length; i++)
    factors[i] = 1;
}

bool ikm_scales_add_pair(const ikm_space *space, ikm_scales *scales,
                         double weight, const double *a, const double *b) {
  double *noises = scales->noises.data;
  bool has_tie = false;
  for (size_t i = 0; i < space->length; i++) {
    has_tie |= (a[i] == b[i]) & (noises[i] > 0);
    noises[i] += weight * fabs(a[i] - b[i]);
  }
  return has_tie;
}

void ikm_scales_add_level(const ikm_space *space, ikm_scales *scales,
                          double weight, const double *residual) {
  double *levels = scales->levels.data;
  for (size_t i = 0; i < space->length; i++)
    levels[i] = RETAINED * levels[i] + weight * fabs(residual[i]);
  scales->level_count++;
}

static double larger(double a, double b) { return a > b ? a : b; }

static double largest(const ikm_space *space, const double *vector) {
  double most = DBL_MIN;
  for (size_t i = 0; i < space->length; i++)
    most = larger(most, fabs(vector[i]));
  return most;
}

static const double *noises_of(const ikm_space *space, const ikm_scales *scales,
                               const double *residual) {
  return largest(space, scales->noises.data) > DBL_MIN ? scales->noises.data
                                                       : residual;
}

static int octave_of(double size, double largest_size) {
  const int octave = size > 0 ? ilogb(largest_size) - ilogb(size) : OCTAVES;
  return octave < 0 ? 0 : octave < OCTAVES ? octave : OCTAVES - 1;
}

// Sizes that tail off gradually are in the same units, and only a gap sets
// others apart. Each octave gets the size at the top of its group.
static void find_units(const ikm_space *space, const double *sizes,
                       double largest_size, double *units) {
  bool occupied[OCTAVES] = {false};
  for (size_t i = 0; i < space->length; i++)
    occupied[octave_of(sizes[i], largest_size)] = true;
  int above = 0;
  for (int j = 0; j < OCTAVES; j++) {
    units[j] = j == 0 ? 1 : j - above > GAP ? ldexp(1, -j) : units[above];
    above = occupied[j] ? j : above;
  }
  units[OCTAVES - 1] = 1;
}

static double noise_ratio(const ikm_space *space, const double *factors,
                          const double *noises) {
  const double inverse = 1 / ikm_wide_norm(space, noises);
  double sum = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double scaled = noises[i] * inverse * factors[i];
    sum += scaled * scaled;
  }
  return isfinite(sum) ? sqrt(sum) : 1;
}

// Small size alone would magnify the noise of an entry that is 0 at the
// solution. Small noise alone is believed once many levels bear it out, since
// an entry also moves by the noise of those that it depends on.
void ikm_scales_update(const ikm_run *run, ikm_scales *scales,
                       const double *point, const double *residual) {
  const ikm_space *space = &run->space;
  const double *typical = run->config.typical;
  double *sizes = scales->sizes.data;
  const double *seen = scales->noises.data;
  // An entry that T leaves exactly as it is, however large, sets no unit.
  for (size_t i = 0; i < space->length; i++)
    sizes[i] =
        typical ? typical[i]
        : residual[i] == 0 && seen[i] == 0
            ? 0
            : larger(sizes[i], larger(fabs(point[i]), fabs(residual[i])));
  const double *noises = noises_of(space, scales, residual);
  const double *levels = scales->levels.data;
  const double largest_size = largest(space, sizes);
  double units[OCTAVES];
  find_units(space, sizes, largest_size, units);
  const double largest_noise = largest(space, noises);
  const double largest_level = largest(space, levels);
  const double least = fmax(QUIETEST, pow(fmax(scales->level_count, 1), -2));
  double *factors = scales->factors.data;
  for (size_t i = 0; i < space->length; i++) {
    const double size = typical ? sizes[i] / largest_size
                                : units[octave_of(sizes[i], largest_size)];
    const double level = larger(levels[i] / largest_level, least * size);
    const double share = COMPARABLE * larger(fabs(noises[i]) / largest_noise,
                                             level < size ? level : size);
    factors[i] = share < 1 && share > DBL_MIN ? 1 / share : 1;
    // The two parts of a complex entry have the same units.
    if (space->is_complex && i % 2 == 1)
      factors[i] = factors[i - 1] = fmin(factors[i], factors[i - 1]);
  }
  scales->length = space->length;
  scales->noise_ratio = noise_ratio(space, factors, noises);
  ikm_wide_scale(space, scales->noises.data, RETAINED);
}

double ikm_scaled_distance(const ikm_space *space, const ikm_scales *scales,
                           const double *a, const double *b, double *work) {
  const double *factors = scales->factors.data;
  for (size_t i = 0; i < space->length; i++)
    work[i] = (a[i] - b[i]) * factors[i];
  return ikm_wide_norm(space, work);
}
