// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/accuracy.h"
#include "methods/method.h"
#include "vector/entries.h"

#include <float.h>
#include <math.h>
#include <string.h>

// The slowest direction is the last to show, so estimates run low.
#define SAFETY 10.0

// The residual that a T of many operations may leave, in rounding levels.
#define ROUGH 32.0

enum { UNSCALED_PATIENCE = 24 }; // iterations without a gain

void ikm_accuracy_reserve(ikm_run *run, ikm_accuracy *accuracy, bool by_entry) {
  accuracy->by_entry = by_entry;
  if (by_entry || run->config.tolerance_x >= 0)
    ikm_reserve(&run->space, &accuracy->decade.point);
  if (by_entry || run->config.typical)
    ikm_reserve(&run->space, &run->scales);
  ikm_accuracy_restart(accuracy);
}

void ikm_accuracy_restart(ikm_accuracy *accuracy) {
  accuracy->decade.iteration = accuracy->last_gain = 0;
  accuracy->least_excess = accuracy->least_residual = INFINITY;
  accuracy->modelled = accuracy->unrest = 0;
  accuracy->near_since = INT64_MAX;
  memset(accuracy->amplifications, 0, sizeof accuracy->amplifications);
}

static double way_per_residual(const ikm_run *run, const ikm_landmark *from,
                               const ikm_sample *sample) {
  return from->residual > 0 ? ikm_space_distance(&run->space, sample->point,
                                                 from->point.data) /
                                  from->residual
                            : 0;
}

static bool is_single(const ikm_run *run) { return run->epsilon > DBL_EPSILON; }

static bool is_resolved(const ikm_run *run, double residual, double size) {
  return residual > ROUGH * ikm_rounding_level(run, size);
}

static double largest_entry(const ikm_run *run, const ikm_sample *sample) {
  return ikm_largest_entry(&run->space, sample->point, sample->answer,
                           run->config.typical);
}

static ikm_agreement agreement_for(const ikm_run *run, double factor,
                                   double largest) {
  // Single precision has no digits to spare for a slow map.
  const double share = is_single(run) ? 1e-3 : 1e-6 / fmax(factor, SAFETY);
  return (ikm_agreement){fmax(share, 8 * run->epsilon),
                         ikm_loose_rounding_level(run, largest),
                         run->config.typical};
}

// Each entry is taken to go on moving as it has since the landmark, in
// proportion to the residual. Returns the factor by which the worst would then
// miss its digits, for each unit of residual.
static double unrest_since(const ikm_run *run, const ikm_landmark *from,
                           const ikm_sample *sample) {
  if (!is_resolved(run, sample->residual, sample->size))
    return 0;
  const ikm_space *space = &run->space;
  ikm_agreement agreement =
      agreement_for(run, SAFETY, largest_entry(run, sample));
  agreement.share *= from->residual / sample->residual;
  return ikm_disagreement(space, sample->point, from->point.data, agreement) /
         sample->residual;
}

void ikm_accuracy_track(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, double tolerance) {
  ikm_landmark *decade = &accuracy->decade;
  double *amplifications = accuracy->amplifications;
  if (!decade->point.data)
    return;
  if (decade->iteration > 0) {
    if (!(sample->residual < decade->residual / 10))
      return;
    memmove(amplifications + 1, amplifications,
            (IKM_DECADES - 1) * sizeof *amplifications);
    amplifications[0] = way_per_residual(run, decade, sample);
    accuracy->modelled = 0;
    accuracy->unrest = accuracy->by_entry && sample->residual <= 10 * tolerance
                           ? unrest_since(run, decade, sample)
                           : 0;
  }
  ikm_mark(run, decade, sample);
}

// The distance to the fixed point, in residuals, as it was of late.
static double amplification(const ikm_run *run, const ikm_accuracy *accuracy,
                            const ikm_sample *sample) {
  double largest = fmax(accuracy->modelled,
                        way_per_residual(run, &accuracy->decade, sample));
  for (int i = 0; i < IKM_DECADES; i++)
    largest = fmax(largest, accuracy->amplifications[i]);
  return largest;
}

static void take_scales(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, ikm_agreement agreement) {
  ikm_entry_scales(&run->space, run->scales.data, sample->point, sample->answer,
                   agreement);
  accuracy->wants_scales = accuracy->has_scales = true;
}

static double entry_excess(const ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample, double factor,
                           double zero) {
  const ikm_space *space = &run->space;
  const double largest = largest_entry(run, sample);
  if (largest <= zero)
    return 0;
  const ikm_agreement agreement = agreement_for(run, factor, largest);
  double excess =
      ikm_disagreement(space, sample->point, sample->answer, agreement);
  // The rounding of the large entries drowns what is left to do.
  if (!accuracy->has_scales && excess > 1 &&
      sample->residual <= ikm_rounding_level(run, sample->size))
    take_scales(run, accuracy, sample, agreement);
  // An entry of g can pass through zero long before that of x is right.
  if (excess <= 1 && is_resolved(run, sample->residual, sample->size))
    excess =
        fmax(excess, sample->residual *
                         fmax(accuracy->unrest,
                              unrest_since(run, &accuracy->decade, sample)));
  return fmin(excess, largest / zero);
}

// Entries of very different sizes can make a gentle T look steep and erratic.
// But scaling can spoil a T that is merely slow, so it is the last resort.
void ikm_accuracy_unstick(const ikm_run *run, ikm_accuracy *accuracy,
                          const ikm_sample *sample) {
  const int64_t stall = run->status.iteration - accuracy->last_gain;
  if (!accuracy->by_entry || accuracy->has_scales || run->trying ||
      !run->config.method->rescale || accuracy->last_gain == 0 ||
      stall < UNSCALED_PATIENCE || 3 * stall <= run->status.iteration ||
      sample->residual > 32 * run->best.residual)
    return;
  const double largest = largest_entry(run, sample);
  take_scales(run, accuracy, sample, agreement_for(run, SAFETY, largest));
  accuracy->last_gain = run->status.iteration;
}

static double distance_excess(ikm_run *run, ikm_accuracy *accuracy,
                              const ikm_sample *sample, double factor) {
  run->status.distance = SAFETY * fmax(factor, 1) * sample->residual;
  if (sample->residual <= ikm_rounding_level(run, sample->size))
    return 0;
  const double excess = run->status.distance / run->config.tolerance_x;
  if (excess > 1)
    accuracy->near_since = INT64_MAX;
  else if (accuracy->near_since == INT64_MAX)
    accuracy->near_since = run->status.iteration;
  // What a step has left may lie along a direction that only the next takes.
  const bool measured = accuracy->amplifications[1] > 0 &&
                        accuracy->near_since < run->status.iteration;
  return fmin(measured ? excess : fmax(excess, 2), DBL_MAX);
}

static double excess_of(ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, double zero) {
  const double factor = amplification(run, accuracy, sample);
  double excess = 0;
  if (accuracy->by_entry)
    excess = entry_excess(run, accuracy, sample, factor, zero);
  if (run->config.tolerance_x >= 0)
    excess = fmax(excess, distance_excess(run, accuracy, sample, factor));
  return excess;
}

double ikm_accuracy_excess(ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample, double zero) {
  if (!accuracy->decade.point.data)
    return 0;
  double excess = excess_of(run, accuracy, sample, zero);
  // A slow direction shows in the secants before x has moved far along it.
  if (excess <= 1 && run->config.method->amplification) {
    accuracy->modelled = run->config.method->amplification(run);
    excess = excess_of(run, accuracy, sample, zero);
  }
  if (excess < accuracy->least_excess ||
      sample->residual < accuracy->least_residual)
    accuracy->last_gain = run->status.iteration;
  accuracy->least_excess = fmin(accuracy->least_excess, excess);
  accuracy->least_residual = fmin(accuracy->least_residual, sample->residual);
  return excess;
}

bool ikm_accuracy_is_lacking(const ikm_run *run, const ikm_accuracy *accuracy) {
  return accuracy->by_entry && accuracy->least_excess > 1 &&
         is_resolved(run, run->best.residual, run->best.size);
}
