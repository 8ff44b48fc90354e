// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The source of every kernel table. kernels.c includes it with REAL, BITS,
// LIMIT(name), NAME(name), TARGET and WIDTH set.

// Zero for a finite value. An OR of these vectorises where a test would not.
TARGET static inline BITS NAME(defect)(REAL value) {
  const union {
    REAL real;
    BITS bits;
  } view = {value * 0};
  return view.bits;
}

// The sign bit is that of -0.
static inline bool NAME(is_clean)(BITS defects) {
  return (BITS)(defects << 1U) == 0;
}

TARGET static bool NAME(inertial)(const ikm_operands *operands, size_t begin,
                                  size_t end) {
  REAL *next = operands->out;
  REAL *lagged = operands->state;
  const REAL *query = operands->a;
  const REAL *answer = operands->b;
  const REAL advance = (REAL)operands->p;
  const REAL momentum = (REAL)operands->q;
  const REAL relaxation = (REAL)operands->r;
  BITS defects = 0;
#pragma omp simd reduction(| : defects)
  for (size_t i = begin; i < end; i++) {
    const REAL lead = query[i] - lagged[i];
    const REAL x = lagged[i] + advance * lead;
    const REAL z = x + (momentum * lead - relaxation * (query[i] - answer[i]));
    lagged[i] = x;
    next[i] = z;
    defects |= NAME(defect)(z);
  }
  return NAME(is_clean)(defects);
}

TARGET static bool NAME(shift)(const ikm_operands *operands, size_t begin,
                               size_t end) {
  REAL *out = operands->out;
  const REAL *base = operands->a;
  const REAL *to = operands->b;
  const REAL *from = operands->c;
  const REAL weight = (REAL)operands->p;
  BITS defects = 0;
#pragma omp simd reduction(| : defects)
  for (size_t i = begin; i < end; i++) {
    const REAL value = base[i] + weight * (to[i] - from[i]);
    out[i] = value;
    defects |= NAME(defect)(value);
  }
  return NAME(is_clean)(defects);
}

TARGET static bool NAME(combine)(const ikm_operands *operands, size_t begin,
                                 size_t end) {
  REAL *out = operands->out;
  const REAL *a = operands->a;
  const REAL *b = operands->b;
  const REAL a_weight = (REAL)operands->p;
  const REAL b_weight = (REAL)operands->q;
  BITS defects = 0;
#pragma omp simd reduction(| : defects)
  for (size_t i = begin; i < end; i++) {
    const REAL value = a_weight * a[i] + b_weight * b[i];
    out[i] = value;
    defects |= NAME(defect)(value);
  }
  return NAME(is_clean)(defects);
}

// A fixed number of partial sums makes the result independent of vector width.
TARGET static ikm_squares NAME(squares)(size_t n, const void *first,
                                        const void *second, double scale) {
  const REAL *a = first;
  const REAL *b = second;
  double differences[LANES] = {0};
  double values[LANES] = {0};
  size_t i = 0;
  for (; i + LANES <= n; i += LANES) {
#pragma omp simd
    for (size_t lane = 0; lane < LANES; lane++) {
      const double value = a[i + lane] * scale;
      const double difference = ((double)a[i + lane] - b[i + lane]) * scale;
      differences[lane] += difference * difference;
      values[lane] += value * value;
    }
  }
  ikm_squares sums = {0, 0};
  for (; i < n; i++) {
    const double value = a[i] * scale;
    const double difference = ((double)a[i] - b[i]) * scale;
    sums.difference += difference * difference;
    sums.first += value * value;
  }
  for (size_t lane = 0; lane < LANES; lane++) {
    sums.difference += differences[lane];
    sums.first += values[lane];
  }
  return sums;
}

static double NAME(slope)(size_t n, const void *first, const void *second,
                          const void *third, double divisor) {
  const REAL *a = first;
  const REAL *b = second;
  const REAL *c = third;
  double sum = 0;
  for (size_t i = 0; i < n; i++)
    sum += ((double)a[i] - b[i]) / divisor * ((double)c[i] - a[i]);
  return sum;
}

// The largest of `least` and the moduli of a and b.
TARGET static inline REAL NAME(raised)(REAL least, REAL a, REAL b) {
  const REAL first = (REAL)fabs((double)a);
  const REAL second = (REAL)fabs((double)b);
  const REAL size = first > second ? first : second;
  return least > size ? least : size;
}

TARGET static double NAME(largest_number)(size_t n, const void *first,
                                          const void *second) {
  const REAL *a = first;
  const REAL *b = second;
  REAL lanes[SECANT_LANES] = {0};
  size_t i = 0;
  for (; i + SECANT_LANES <= n; i += SECANT_LANES) {
#pragma omp simd
    for (size_t lane = 0; lane < SECANT_LANES; lane++)
      lanes[lane] = NAME(raised)(lanes[lane], a[i + lane], b[i + lane]);
  }
  REAL largest = 0;
  for (; i < n; i++)
    largest = NAME(raised)(largest, a[i], b[i]);
  for (size_t lane = 0; lane < SECANT_LANES; lane++)
    largest = NAME(raised)(largest, lanes[lane], 0);
  return largest;
}

TARGET static void NAME(raise_peaks)(size_t n, void *vector, const void *first,
                                     const void *second, double most) {
  REAL *peaks = vector;
  const REAL *a = first;
  const REAL *b = second;
  const REAL ceiling = (REAL)fmin(most, LIMIT(MAX));
#pragma omp simd
  for (size_t i = 0; i < n; i++) {
    const REAL peak = NAME(raised)(peaks[i], a[i], b[i]);
    peaks[i] = peak < ceiling ? peak : ceiling;
  }
}

TARGET static void NAME(accumulate)(size_t n, double *sum, const void *vector) {
  const REAL *a = vector;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    sum[i] += a[i];
}

TARGET static bool NAME(narrow)(size_t n, void *vector, const double *a,
                                double scale) {
  REAL *out = vector;
  BITS defects = 0;
#pragma omp simd reduction(| : defects)
  for (size_t i = 0; i < n; i++) {
    const REAL value = (REAL)(a[i] * scale);
    out[i] = value;
    defects |= NAME(defect)(value);
  }
  return NAME(is_clean)(defects);
}

TARGET static void NAME(difference)(size_t n, double *out, const void *first,
                                    const void *second, double scale) {
  const REAL *a = first;
  const REAL *b = second;
#pragma omp simd
  for (size_t i = 0; i < n; i++)
    out[i] = ((double)a[i] - b[i]) * scale;
}

// One entry of a secant; adds to the four sums at `lane`.
TARGET static inline void NAME(secant_entry)(ikm_secant_operands v, size_t i,
                                             double shift,
                                             double (*sums)[SECANT_LANES],
                                             size_t lane) {
  const REAL x = ((const REAL *)v.point)[i];
  const REAL image = ((const REAL *)v.answer)[i];
  const double old_x = ((const REAL *)v.old_point)[i];
  const double old_image = ((const REAL *)v.old_answer)[i];
  const double residual = (double)x - image;
  const double s = (x - old_x) * v.scale;
  const double y = (residual - (old_x - old_image)) * v.scale;
  const double miss = residual * v.scale - v.foreseen * shift;
  ((REAL *)v.point_copy)[i] = x;
  ((REAL *)v.answer_copy)[i] = image;
  ((double *)v.y)[i] = y;
  ((double *)v.f)[i] = (image - old_image) * v.scale;
  sums[0][lane] += s * s;
  sums[1][lane] += s * y;
  sums[2][lane] += y * y;
  sums[3][lane] += miss * miss;
}

TARGET static ikm_secant_sums
NAME(scaled_secant)(size_t n, const ikm_secant_operands *operands) {
  const ikm_secant_operands v = *operands;
  double sums[4][SECANT_LANES] = {{0}};
  size_t i = 0;
  for (; i + SECANT_LANES <= n; i += SECANT_LANES) {
    const double *shift = v.foreseen != 0 ? v.shift + i : no_shift;
#pragma omp simd
    for (size_t lane = 0; lane < SECANT_LANES; lane++)
      NAME(secant_entry)(v, i + lane, shift[lane], sums, lane);
  }
  for (; i < n; i++) {
    const double shift = v.foreseen != 0 ? v.shift[i] : 0;
    NAME(secant_entry)(v, i, shift, sums, i % SECANT_LANES);
  }
  double totals[4];
  for (int k = 0; k < 4; k++)
    totals[k] = total(sums[k]) + total(sums[k] + LANES);
  return (ikm_secant_sums){totals[0], totals[1], totals[2], totals[3]};
}

TARGET static bool NAME(displace)(size_t n, void *vector, const double *a,
                                  double weight) {
  REAL *out = vector;
  BITS defects = 0;
#pragma omp simd reduction(| : defects)
  for (size_t i = 0; i < n; i++) {
    const REAL value = (REAL)(out[i] + weight * a[i]);
    out[i] = value;
    defects |= NAME(defect)(value);
  }
  return NAME(is_clean)(defects);
}

#ifdef WORK_ARRAYS
#include "history_loops.inc"
#endif

static const ikm_kernels NAME(kernels) = {
#ifdef WORK_ARRAYS
    .three_dots = NAME(three_dots),
    .add_columns = NAME(add_columns),
#endif
    .element_size = sizeof(REAL),
    .epsilon = LIMIT(EPSILON),
    .smallest = LIMIT(MIN),
    .largest = LIMIT(MAX),
    .inertial = NAME(inertial),
    .shift = NAME(shift),
    .combine = NAME(combine),
    .squares = NAME(squares),
    .slope = NAME(slope),
    .largest_number = NAME(largest_number),
    .raise_peaks = NAME(raise_peaks),
    .accumulate = NAME(accumulate),
    .narrow = NAME(narrow),
    .difference = NAME(difference),
    .scaled_secant = NAME(scaled_secant),
    .displace = NAME(displace)};

#undef NAME
#undef TARGET
#undef WIDTH
