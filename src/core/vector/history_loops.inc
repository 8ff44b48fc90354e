// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernels that pass over a history, as part of kernel_loops.inc.

// Compilers do not find this vector form themselves. The partial sums are the
// same at any WIDTH.
typedef double NAME(pack) PACK(WIDTH);
enum { NAME(packs) = LANES / WIDTH };

TARGET static inline NAME(pack) NAME(load)(const double *array, size_t i) {
  NAME(pack) pack;
  memcpy(&pack, array + i, sizeof pack);
  KEEP_IN_REGISTER(pack);
  return pack;
}

// `p` is array + i; this has its real and imaginary parts exchanged.
TARGET static inline NAME(pack)
    NAME(exchange)(NAME(pack) p, const double *array, size_t i) {
  (void)p, (void)array, (void)i;
#if WIDTH == 1
  return array[i ^ 1U];
#elif WIDTH == 2
  return (NAME(pack)){p[1], p[0]};
#elif WIDTH == 4
  return (NAME(pack)){p[1], p[0], p[3], p[2]};
#else
  return (NAME(pack)){p[1], p[0], p[3], p[2], p[5], p[4], p[7], p[6]};
#endif
}

// The sum of the odd lanes, and `sign` times that of the even ones.
TARGET static inline double NAME(total)(const NAME(pack) * packs, double sign) {
  enum { PARTS = 2 / PORTABLE_WIDTH };
  typedef double part PACK(PORTABLE_WIDTH);
  part pairs[LANES / 2][PARTS];
  memcpy(pairs, packs, sizeof pairs);
  for (int p = 0; p < PARTS; p++)
    pairs[0][p] = (pairs[0][p] + pairs[2][p]) + (pairs[1][p] + pairs[3][p]);
  double sums[2];
  memcpy(sums, pairs, sizeof sums);
  return sign * sums[0] + sums[1];
}

// Adds the products of LANES rows, from row i of two columns and row `at` of
// the others.
TARGET static INLINE void NAME(add_rows)(NAME(pack) sums[6][NAME(packs)],
                                         const void *const *pair, bool turned,
                                         size_t i, const double *const *others,
                                         size_t at) {
#pragma GCC unroll 8
  for (size_t p = 0; p < NAME(packs); p++) {
    const size_t row = i + p * WIDTH;
    const NAME(pack) u = NAME(load)(pair[0], row);
    const NAME(pack) v =
        turned ? NAME(exchange)(u, pair[0], row) : NAME(load)(pair[1], row);
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
      const NAME(pack) other = NAME(load)(others[k], at + p * WIDTH);
      sums[k][p] += u * other;
      sums[3 + k][p] += v * other;
    }
  }
}

// The odd rows at the end are read as the last LANES of the columns. The
// others are zero in those of them that have been counted.
TARGET static INLINE void NAME(dots)(size_t begin, size_t end,
                                     const ikm_columns *columns, bool turned,
                                     const double *const *others,
                                     double *products) {
  const size_t whole = end - (end - begin) % LANES;
  double ends[3][LANES] = {{0}};
  const double *const other_ends[] = {ends[0], ends[1], ends[2]};
  for (size_t i = whole; i < end; i++)
    for (int k = 0; k < 3; k++)
      ends[k][i + LANES - end] = others[k][i];
  for (int j = 0; j < columns->count; j += 2, products += 6) {
    const void *const *pair = columns->arrays + j;
    NAME(pack) sums[6][NAME(packs)] = {0};
    for (size_t i = begin; i < whole; i += LANES) {
      // The next block is fetched meanwhile, or the memory would be idle.
      PREFETCH((const double *)pair[0] + i + (end - begin));
      if (!turned)
        PREFETCH((const double *)pair[1] + i + (end - begin));
      NAME(add_rows)(sums, pair, turned, i, others, i);
    }
    if (whole < end)
      NAME(add_rows)(sums, pair, turned, end - LANES, other_ends, 0);
#pragma GCC unroll 6
    for (int k = 0; k < 6; k++)
      products[k] += NAME(total)(sums[k], turned && k >= 3 ? -1 : 1);
  }
}

TARGET static void NAME(three_dots)(size_t begin, size_t end,
                                    const ikm_columns *columns,
                                    const double *const *others,
                                    double *products) {
  if (end < LANES)
    short_dots(begin, end, columns, others, products);
  else if (columns->turned)
    NAME(dots)(begin, end, columns, true, others, products);
  else
    NAME(dots)(begin, end, columns, false, others, products);
}

// Adds (w[0] + i w[1]) a + (w[2] + i w[3]) b.
TARGET static inline void NAME(add_complex)(size_t begin, size_t end,
                                            const double *a, const double *b,
                                            const double w[4], double *sum) {
  double signs[LANES] = {-1, 1, -1, 1, -1, 1, -1, 1};
  size_t i = begin;
  for (; i + WIDTH <= end; i += WIDTH) {
    const NAME(pack) sign = NAME(load)(signs, WIDTH == 1 ? i % 2 : 0);
    const NAME(pack) u = NAME(load)(a, i);
    const NAME(pack) v = NAME(load)(b, i);
    const NAME(pack) added =
        NAME(load)(sum, i) +
        ((w[0] * u + w[1] * sign * NAME(exchange)(u, a, i)) +
         (w[2] * v + w[3] * sign * NAME(exchange)(v, b, i)));
    memcpy(sum + i, &added, sizeof added);
  }
  for (; i < end; i++)
    sum[i] += (w[0] * a[i] + w[1] * signs[i % 2] * a[i ^ 1U]) +
              (w[2] * b[i] + w[3] * signs[i % 2] * b[i ^ 1U]);
}

// Four columns at a time; any beyond the last are the first, with weight 0.
TARGET static void NAME(add_columns)(size_t begin, size_t end,
                                     const ikm_columns *columns,
                                     const double *coefficients, double weight,
                                     double *sum) {
  for (int j = 0; j < columns->count; j += 4) {
    const double *a[4];
    double w[4];
    for (int k = 0; k < 4; k++) {
      a[k] = columns->arrays[j + k < columns->count ? j + k : j];
      w[k] = j + k < columns->count ? weight * coefficients[j + k] : 0;
    }
    if (columns->turned) {
      NAME(add_complex)(begin, end, a[0], a[2], w, sum);
      continue;
    }
#pragma omp simd
    for (size_t i = begin; i < end; i++)
      sum[i] +=
          (w[0] * a[0][i] + w[1] * a[1][i]) + (w[2] * a[2][i] + w[3] * a[3][i]);
  }
}
