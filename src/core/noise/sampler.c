// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/sampler.h"

#include <float.h>
#include <math.h>

void ikm_tally_add(ikm_tally *sum, const ikm_tally *part) {
  sum->calls += part->calls;
  sum->pairs += part->pairs;
  sum->activity = hypot(sum->activity, part->activity);
  sum->spread = hypot(sum->spread, part->spread);
  sum->overlap = hypot(sum->overlap, part->overlap);
}

double ikm_tally_sigma(const ikm_tally *tally) {
  return tally->spread / sqrt(tally->pairs);
}

double ikm_tally_level(const ikm_tally *tally) {
  return tally->activity / sqrt(tally->calls);
}

// Two random vectors in d dimensions have a mean squared cosine of 1 / d.
double ikm_tally_dimension(const ikm_tally *tally, double most) {
  const double ratio = tally->spread / tally->overlap;
  return fmin(fmax(ratio * ratio, 1), fmin(most, fmax(tally->pairs, 1) * 4));
}

void ikm_sampler_reserve(ikm_space *space, ikm_sampler *sampler) {
  ikm_vector *const vectors[IKM_SAMPLER_VECTORS] = {
      &sampler->point, &sampler->residual, &sampler->centre, &sampler->latest,
      &sampler->twin,  &sampler->gap,      &sampler->shares};
  for (int i = 0; i < IKM_SAMPLER_VECTORS; i++)
    ikm_reserve_wide(space, vectors[i], 1);
}

void ikm_sampler_open(const ikm_space *space, ikm_sampler *sampler,
                      const double *centre) {
  sampler->tally = (ikm_tally){0};
  sampler->awaits_twin = false;
  sampler->latest_norm = INFINITY;
  ikm_wide_clear(space, sampler->point.data);
  ikm_wide_clear(space, sampler->residual.data);
  ikm_wide_copy(space, sampler->centre.data, centre);
}

static void add_shares(const ikm_space *space, ikm_sampler *sampler,
                       const double *gap, double norm) {
  double *shares = sampler->shares.data;
  if (++sampler->all_pairs == 1)
    ikm_wide_clear(space, shares);
  const double faded = sampler->all_spread * (1 - 1 / sampler->all_pairs);
  sampler->all_spread = hypot(faded, norm);
  const double kept = pow(faded / sampler->all_spread, 2);
  const double scale = 1 / sampler->all_spread;
#pragma omp simd
  for (size_t i = 0; i < space->length; i++)
    shares[i] = kept * shares[i] + (scale * gap[i]) * (scale * gap[i]);
}

// Leaves the pair's mean residual in `latest`.
static void compare_twins(const ikm_space *space, ikm_sampler *sampler) {
  double *mean = sampler->latest.data;
  double *gap = sampler->twin.data;
  for (size_t i = 0; i < space->length; i++) {
    gap[i] -= mean[i];
    mean[i] += gap[i] / 2;
  }
  const double norm = ikm_wide_norm(space, gap);
  const double cosine =
      ikm_wide_cosine(space, gap, norm, sampler->gap.data, sampler->gap_norm);
  ikm_tally *tally = &sampler->tally;
  tally->pairs++;
  double *latest = sampler->latest_sigmas;
  latest[2] = latest[1];
  latest[1] = latest[0];
  latest[0] = norm / sqrt(2);
  tally->spread = hypot(tally->spread, latest[0]);
  tally->overlap = hypot(tally->overlap, cosine * latest[0]);
  if (norm < DBL_MIN)
    return;
  add_shares(space, sampler, gap, norm);
  // A gap is kept until later ones weigh as much, so that rare loud ones meet.
  sampler->gap_tenure -=
      pow(norm / sampler->gap_norm, 2) + 1 / sampler->all_pairs;
  if (sampler->gap_tenure <= 0) {
    ikm_wide_copy(space, sampler->gap.data, gap);
    sampler->gap_norm = norm;
    sampler->gap_tenure = 1;
  }
}

static void add_and_step(const ikm_space *space, ikm_sampler *sampler,
                         double calls, double *point, double step) {
  const double *g = sampler->latest.data;
  const double *centre = sampler->centre.data;
  double *points = sampler->point.data;
  double *residuals = sampler->residual.data;
#pragma omp simd
  for (size_t i = 0; i < space->length; i++) {
    points[i] += calls * (point[i] - centre[i]);
    residuals[i] += calls * g[i];
    point[i] -= step * g[i];
  }
  sampler->tally.calls += calls;
}

bool ikm_sampler_take(const ikm_space *space, ikm_sampler *sampler,
                      const ikm_sample *sample, bool paired, double *point,
                      double step) {
  if (!sample->answer)
    return false;
  const bool is_twin = sampler->awaits_twin;
  double *g = is_twin ? sampler->twin.data : sampler->latest.data;
  ikm_wide_subtract(space, g, sample->point, sample->answer);
  const double norm = ikm_wide_norm(space, g);
  if (!isfinite(norm))
    return false;
  sampler->norm_before = sampler->latest_norm;
  sampler->latest_norm = norm;
  sampler->tally.activity = hypot(sampler->tally.activity, norm);
  sampler->awaits_twin = paired && !is_twin;
  if (is_twin)
    compare_twins(space, sampler);
  if (!sampler->awaits_twin)
    add_and_step(space, sampler, is_twin ? 2 : 1, point, step);
  return true;
}

double ikm_sampler_lasting_sigma(const ikm_sampler *sampler) {
  const double *s = sampler->latest_sigmas;
  const double median = fmax(fmin(s[0], s[1]), fmin(fmax(s[0], s[1]), s[2]));
  return fmin(median, ikm_tally_sigma(&sampler->tally));
}

double ikm_sampler_close(const ikm_space *space, ikm_sampler *sampler) {
  const double *centre = sampler->centre.data;
  double *point = sampler->point.data;
  double *residual = sampler->residual.data;
  const double share = 1 / sampler->tally.calls;
  for (size_t i = 0; i < space->length; i++) {
    point[i] = centre[i] + share * point[i];
    residual[i] *= share;
  }
  return ikm_wide_norm(space, residual);
}
