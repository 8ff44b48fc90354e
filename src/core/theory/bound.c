// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The theorem's bound on the root-mean-square residual, with its constants:
//
//   (1 + 2/mu_K) (sqrt(2) mu_1 D + sigma sqrt(sum_{k<K} r_k^2) + r_{K-1} B_K).
//
// r_k is analytic in k, so a long sum is an integral with Euler-Maclaurin
// corrections at its ends, and costs the same for every K.

#include "theory/schedule.h"

#include <math.h>

enum {
  LONGEST_PLAIN_SUM = 1024,
  // With a near its limit the last terms change too fast for the corrections.
  PLAIN_TAIL = 32,
  NODE_PAIRS = 5,
  CORRECTIONS = 4
};

static double square_at_clock(const ikm_softplus *schedule, double t) {
  const double r = ikm_softplus_at(schedule, t).r;
  return r * r;
}

static double square_at(const ikm_softplus *schedule, double k) {
  return square_at_clock(schedule, ikm_softplus_clock(schedule, k));
}

// The sum over the last `count` steps before K.
static double plain_sum(const ikm_softplus *schedule, int count) {
  double sum = 0;
  for (int back = count; back >= 1; back--)
    sum += square_at(schedule, schedule->horizon - back);
  return sum;
}

// Ten-point Gauss-Legendre. The poles nearest the axis are at t = +-i pi, so a
// panel may be as wide as a fraction of its distance from 0.
static double integral_over_clock(const ikm_softplus *schedule, double from,
                                  double to) {
  static const double node[NODE_PAIRS] = {
      0.14887433898163121, 0.43339539412924719, 0.67940956829902441,
      0.86506336668898451, 0.97390652851717172};
  static const double weight[NODE_PAIRS] = {
      0.29552422471475287, 0.26926671930999636, 0.21908636251598204,
      0.14945134915058059, 0.066671344308688138};
  double sum = 0;
  while (from < to) {
    const double end = fmin(to, from + fmax(2, fabs(from) / 2));
    const double half = (end - from) / 2;
    const double middle = from + half;
    for (int i = 0; i < NODE_PAIRS; i++)
      sum += half * weight[i] *
             (square_at_clock(schedule, middle - half * node[i]) +
              square_at_clock(schedule, middle + half * node[i]));
    from = end;
  }
  return sum;
}

// The midpoint rule's end terms at t, as central differences in k.
static double end_correction(const ikm_softplus *schedule, double t, double h) {
  static const double factor[CORRECTIONS] = {
      -1.0 / 24, 17.0 / 5760, -367.0 / 967680, 27859.0 / 464486400};
  double table[2 * CORRECTIONS];
  for (int i = 0; i < 2 * CORRECTIONS; i++)
    table[i] = square_at_clock(schedule, t - h * (i - CORRECTIONS + 0.5));
  double correction = 0;
  for (int order = 1; order < 2 * CORRECTIONS; order++) {
    const int count = 2 * CORRECTIONS - order;
    for (int i = 0; i < count; i++)
      table[i] = table[i + 1] - table[i];
    if (order % 2 == 1)
      correction += factor[order / 2] * table[count / 2];
  }
  return correction;
}

static double sum_of_squares(const ikm_softplus *schedule) {
  if (schedule->horizon <= LONGEST_PLAIN_SUM)
    return plain_sum(schedule, (int)schedule->horizon - 1);
  const double h = (schedule->tuning + 1) * schedule->clock_unit;
  const double start = ikm_softplus_clock(schedule, 0) - h / 2;
  const double end =
      ikm_softplus_clock(schedule, schedule->horizon - PLAIN_TAIL) + h / 2;
  return integral_over_clock(schedule, end, start) / h +
         end_correction(schedule, end, h) - end_correction(schedule, start, h) +
         plain_sum(schedule, PLAIN_TAIL);
}

double ikm_bound(double horizon, double tuning, ikm_oracle_model model) {
  const ikm_softplus schedule = ikm_softplus_make(horizon, tuning);
  const ikm_softplus_term last =
      ikm_softplus_at(&schedule, ikm_softplus_clock(&schedule, horizon - 1));
  double terms = last.r * model.bias;
  if (model.distance > 0)
    terms += sqrt(2) * 4 * (1 + 1 / tuning) / horizon * model.distance;
  if (model.noise > 0)
    terms += model.noise * sqrt(sum_of_squares(&schedule));
  return (1 + 2 * last.omega / schedule.mass) * terms;
}
