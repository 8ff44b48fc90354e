// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "vector/scaling.h"
#include "vector/element.h"
#include "vector/running_norm.h"

#include <math.h>

// A real run that has turned complex has its scales and peaks in the real parts
// alone.
static inline double scale_at(const ikm_space *space, const void *scales,
                              size_t i) {
  return scales
             ? get(is_single(space), scales, space->is_complex ? i - i % 2 : i)
             : 1;
}

// Of the entry that holds real number i. The larger part serves as a modulus.
static inline double size_at(const ikm_space *space, const void *a,
                             const void *b, size_t i) {
  const bool single = is_single(space);
  const size_t other = space->is_complex ? i ^ 1U : i;
  return larger(larger(fabs(get(single, a, i)), fabs(get(single, a, other))),
                larger(fabs(get(single, b, i)), fabs(get(single, b, other))));
}

static inline double difference_at(const ikm_space *space, const void *a,
                                   const void *b, size_t i) {
  return get(is_single(space), a, i) - get(is_single(space), b, i);
}

// Dividing by a power of two, and multiplying again, changes no bit.
static void set_scale(const ikm_space *space, void *scales, size_t i,
                      double scale) {
  set(is_single(space), scales, i,
      ldexp(1, ilogb(smaller(larger(scale, space->kernels->smallest),
                             space->kernels->largest))));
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

ikm_norms ikm_scaled_norms(const ikm_space *space, const void *a, const void *b,
                           const void *scales) {
  if (!scales)
    return ikm_measure(space->kernels, space->length, a, b);
  ikm_running_norm distance = {0};
  ikm_running_norm size = {0};
  for (size_t i = 0; i < space->length; i++) {
    const double scale = scale_at(space, scales, i);
    ikm_add_term(&distance, difference_at(space, a, b, i) / scale);
    ikm_add_term(&size, get(is_single(space), a, i) / scale);
  }
  return (ikm_norms){ikm_norm_so_far(distance), ikm_norm_so_far(size)};
}

double ikm_scaled_slope(const ikm_space *space, const void *a, const void *b,
                        const void *origin, double norm, const void *scales) {
  if (!scales)
    return space->kernels->slope(space->length, a, b, origin, norm);
  double sum = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double scale = scale_at(space, scales, i);
    sum += difference_at(space, a, b, i) / scale / norm *
           (difference_at(space, origin, a, i) / scale);
  }
  return sum;
}

// The mean of |log (size / centre)|, or with `signs` of the logarithm itself,
// over the positive sizes.
static double mean_logarithm(const ikm_space *space, const ikm_wide *sizes,
                             double centre, bool signs) {
  double sum = 0;
  double count = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double term = sizes[i] > 0 ? log(sizes[i] / centre) : 0;
    sum += signs ? term : fabs(term);
    count += sizes[i] > 0;
  }
  return sum / count;
}

static double geometric_mean(const ikm_space *space, const ikm_wide *sizes) {
  return exp(mean_logarithm(space, sizes, 1, true));
}

double ikm_spread(const ikm_space *space, const ikm_wide *sizes) {
  return exp(mean_logarithm(space, sizes, geometric_mean(space, sizes), false));
}

void ikm_adjust_scales(const ikm_space *space, void *scales, bool exist,
                       const ikm_wide *factors) {
  const double typical = geometric_mean(space, factors);
  for (size_t i = space->length; i-- > 0;)
    set(is_single(space), scales, i,
        scale_at(space, exist ? scales : NULL, i) *
            (factors[i] > 0 ? factors[i] / typical : 1));
}

double ikm_largest_entry(const ikm_space *space, const void *a, const void *b,
                         const void *scales) {
  if (!scales)
    return space->kernels->largest_number(space->length, a, b);
  double largest = 0;
  for (size_t i = 0; i < space->length; i++)
    largest =
        larger(largest, size_at(space, a, b, i) / scale_at(space, scales, i));
  return largest;
}

void ikm_raise_peaks(const ikm_space *space, void *peaks, const void *a,
                     const void *b, double most, const void *scales) {
  if (!scales && !space->is_complex) {
    space->kernels->raise_peaks(space->length, peaks, a, b, most);
    return;
  }
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++)
    set(single, peaks, i,
        smaller(larger(get(single, peaks, i), size_at(space, a, b, i)),
                most * scale_at(space, scales, i)));
}

double ikm_largest_moving_peak(const ikm_space *space, const void *peaks,
                               const void *a, const void *b, double share,
                               const void *scales, double enough) {
  double largest = 0;
  for (size_t i = 0; i < space->length && largest < enough; i++) {
    const double size = size_at(space, a, b, i);
    if (fabs(difference_at(space, a, b, i)) > share * size)
      largest =
          larger(largest, larger(size, peaks ? scale_at(space, peaks, i) : 0) /
                              scale_at(space, scales, i));
  }
  return largest;
}

bool ikm_adopt_settled(const ikm_space *space, void *start, const void *point,
                       const void *answer, const void *peaks, double factor) {
  const bool single = is_single(space);
  double moving = 0;
  for (size_t i = 0; i < space->length; i++)
    if (difference_at(space, point, answer, i) != 0)
      moving = larger(moving, scale_at(space, peaks, i));
  bool found = false;
  for (size_t i = 0; moving > 0 && i < space->length; i++)
    if (difference_at(space, point, answer, i) == 0 &&
        size_at(space, point, point, i) > factor * moving) {
      set(single, start, i, get(single, point, i));
      found = true;
    }
  return found;
}

void ikm_cap_entries(const ikm_space *space, void *scales, bool exist,
                     const void *a, const void *b, double most) {
  for (size_t i = space->length; i-- > 0;) {
    const double scale = scale_at(space, exist ? scales : NULL, i);
    const double size = size_at(space, a, b, i);
    if (size > most * scale)
      set_scale(space, scales, i, 2 * size / most);
    else
      set(is_single(space), scales, i, scale);
  }
}

double ikm_disagreement(const ikm_space *space, const void *a, const void *b,
                        ikm_agreement agreement) {
  const double largest = ikm_largest_entry(space, a, b, NULL);
  double worst = 0;
  for (size_t i = 0; i < space->length; i++) {
    const double difference = fabs(difference_at(space, a, b, i));
    const double size = size_at(space, a, b, i);
    const double peak = scale_at(space, agreement.peaks, i);
    const double allowed = larger(agreement.share * size,
                                  agreement.rounding * smaller(peak, largest));
    if (difference > worst * allowed && difference > 0)
      worst = larger(
          worst, smaller(difference / allowed, size / peak / agreement.zero));
  }
  return worst;
}

void ikm_entry_scales(const ikm_space *space, void *scales, const void *a,
                      const void *b, ikm_agreement agreement) {
  const double largest = ikm_largest_entry(space, a, b, NULL);
  for (size_t i = space->length; i-- > 0;) {
    const double size = size_at(space, a, b, i);
    const double peak = scale_at(space, agreement.peaks, i);
    const double zero = agreement.zero * peak;
    // An entry that has always been 0 has no size of its own to go by.
    set_scale(space, scales, i,
              size > zero
                  ? larger(size, agreement.rounding * peak / agreement.share)
              : zero > 0 ? smaller(zero / agreement.share, peak)
                         : largest);
  }
}

static inline bool is_small(const ikm_space *space, const void *answer,
                            double small, const void *scales, size_t i) {
  return size_at(space, answer, answer, i) <=
         small * scale_at(space, scales, i);
}

void ikm_perturb_large(const ikm_space *space, void *out, const void *point,
                       const void *answer, double small, const void *scales,
                       double share) {
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++) {
    // Equal changes would keep a symmetry that makes entries cancel.
    const double change = is_small(space, answer, small, scales, i)
                              ? 0
                              : 2 * share * sin(1 + (double)(i * i % 1009));
    set(single, out, i, get(single, point, i) * (1 + change));
  }
}

void ikm_raise_small_peaks(const ikm_space *space, void *peaks,
                           const void *answer, const void *perturbed_answer,
                           double small, const void *scales, double share) {
  // One entry may come out the same by chance, so the largest change counts for
  // all of them.
  double change = 0;
  for (size_t i = 0; i < space->length; i++)
    if (is_small(space, answer, small, scales, i))
      change = larger(change,
                      fabs(difference_at(space, answer, perturbed_answer, i)) /
                          scale_at(space, scales, i));
  const bool single = is_single(space);
  for (size_t i = 0; i < space->length; i++)
    if (is_small(space, answer, small, scales, i))
      set(single, peaks, i,
          larger(get(single, peaks, i),
                 change / share * scale_at(space, scales, i)));
}
