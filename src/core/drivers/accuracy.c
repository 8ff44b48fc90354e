// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/accuracy.h"
#include "methods/method.h"

#include <float.h>
#include <math.h>
#include <string.h>

// The slowest direction is the last to show, so estimates run low.
#define SAFETY 10.0

// The residual that a T of many operations may leave, in rounding levels.
#define ROUGH 32.0

// A coarse T may leave single entries this many times less accurate.
#define COARSE_ENTRIES 100.0

// Even at a start that looks right, it takes a few steps to see how slow T is.
enum { FEWEST_SAMPLES = 4 };

void ikm_accuracy_reserve(ikm_run *run, ikm_accuracy *accuracy, bool by_entry) {
  accuracy->by_entry = by_entry;
  if (by_entry || run->config.tolerance_x >= 0)
    ikm_reserve(&run->space, &accuracy->decade.point);
  ikm_reserve(&run->space, &accuracy->peaks);
  ikm_accuracy_restart(accuracy);
}

void ikm_accuracy_begin(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample) {
  if (run->config.typical)
    ikm_narrow(&run->space, accuracy->peaks.data, 1, run->config.typical);
  else
    ikm_combine(&run->space, accuracy->peaks.data, 0, sample->point, 0,
                sample->point);
}

void ikm_accuracy_restart(ikm_accuracy *accuracy) {
  accuracy->samples = accuracy->decade.iteration = accuracy->last_gain = 0;
  accuracy->least_excess = accuracy->least_residual = accuracy->error =
      INFINITY;
  accuracy->modelled = accuracy->unrest = 0;
  accuracy->near_since = INT64_MAX;
  memset(accuracy->amplifications, 0, sizeof accuracy->amplifications);
}

// How far x has moved for each unit that the residual has changed.
static double way_per_residual(const ikm_run *run, const ikm_landmark *from,
                               const ikm_sample *sample) {
  const double way = ikm_run_distance(run, sample->point, from->point.data);
  return way > 0 ? way / fabs(from->residual - sample->residual) : 0;
}

static double largest_entry(const ikm_run *run, const ikm_sample *sample) {
  return ikm_largest_entry(&run->space, sample->point, sample->answer,
                           ikm_scales_of(run));
}

static bool is_single(const ikm_run *run) { return run->epsilon > DBL_EPSILON; }

static bool is_resolved(const ikm_run *run, double residual, double size) {
  return residual * fmin(run->full_step, 1) >
         ROUGH * ikm_rounding_level(run, size);
}

double ikm_allowed_error(const ikm_run *run) {
  return is_single(run) ? 1e-3 : 1e-7;
}

double ikm_tolerable_error(const ikm_run *run) {
  return is_single(run) ? 1e-3 : 1e-6;
}

// Short steps stop moving x before its last digits are right.
double ikm_zero_share(const ikm_run *run) {
  return fmax(ikm_loose_rounding_level(run, 1),
              ROUGH * ikm_rounding_level(run, fmin(run->full_step, 1e6)) *
                  !is_single(run));
}

double ikm_least_amplification(const ikm_run *run) {
  return SAFETY * run->full_step;
}

ikm_agreement ikm_entry_agreement(const ikm_run *run,
                                  const ikm_accuracy *accuracy,
                                  double amplification) {
  // Single precision has no digits to spare for a slow map.
  const double share =
      is_single(run) ? 1e-3 / run->full_step
                     : 1e-6 / fmax(amplification, ikm_least_amplification(run));
  return (ikm_agreement){.share = fmax(share, 8 * run->epsilon),
                         .rounding = 8 * run->epsilon,
                         .zero = ikm_zero_share(run),
                         .peaks = accuracy->peaks.data};
}

// Each entry is taken to go on moving as it has since the landmark, in
// proportion to the residual. Returns the factor by which the worst would then
// miss its digits, for each unit of residual.
static double unrest_since(const ikm_run *run, const ikm_landmark *from,
                           const ikm_sample *sample, ikm_agreement agreement) {
  if (!is_resolved(run, sample->residual, sample->size))
    return 0;
  agreement.share = ikm_allowed_error(run) * from->residual / sample->residual;
  return ikm_disagreement(&run->space, sample->point, from->point.data,
                          agreement) /
         sample->residual;
}

bool ikm_accuracy_track(const ikm_run *run, ikm_accuracy *accuracy,
                        const ikm_sample *sample, double tolerance) {
  ikm_landmark *decade = &accuracy->decade;
  double *amplifications = accuracy->amplifications;
  accuracy->samples++;
  accuracy->doubts_small_entries = accuracy->would_do = false;
  if (decade->iteration > 0 && !(sample->residual < decade->residual / 10))
    return false;
  if (decade->iteration > 0 && decade->point.data) {
    memmove(amplifications + 1, amplifications,
            (IKM_DECADES - 1) * sizeof *amplifications);
    amplifications[0] = way_per_residual(run, decade, sample);
    accuracy->modelled = 0;
    accuracy->unrest = accuracy->by_entry && sample->residual <= tolerance
                           ? unrest_since(run, decade, sample,
                                          ikm_entry_agreement(run, accuracy, 0))
                           : 0;
  }
  ikm_raise_peaks(&run->space, accuracy->peaks.data, sample->point,
                  sample->answer,
                  fmax(largest_entry(run, sample), accuracy->least_ceiling),
                  ikm_scales_of(run));
  ikm_mark(run, decade, sample);
  return true;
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

double ikm_small_entry(const ikm_run *run, const ikm_sample *sample) {
  return fmax(sqrt(run->epsilon), ikm_zero_share(run)) *
         largest_entry(run, sample);
}

// Whether all entries would agree, if the small ones counted as zero.
static bool only_small_entries_lack(const ikm_run *run,
                                    const ikm_sample *sample,
                                    ikm_agreement agreement) {
  agreement.peaks = ikm_scales_of(run);
  agreement.rounding = 0;
  agreement.zero = ikm_small_entry(run, sample);
  return ikm_disagreement(&run->space, sample->point, sample->answer,
                          agreement) <= 1;
}

static double entry_excess(const ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample, double factor) {
  const ikm_space *space = &run->space;
  ikm_agreement agreement = ikm_entry_agreement(run, accuracy, factor);
  double excess =
      ikm_disagreement(space, sample->point, sample->answer, agreement);
  accuracy->doubts_small_entries =
      excess > 1 && only_small_entries_lack(run, sample, agreement);
  const bool measured =
      accuracy->samples >= FEWEST_SAMPLES || accuracy->amplifications[0] > 0;
  if (sample->residual <= ROUGH * ikm_rounding_level(run, sample->size) ||
      (measured && !is_resolved(run, sample->residual, sample->size)))
    return excess;
  double norm_excess = fmax(factor, ikm_least_amplification(run)) *
                       sample->residual / sample->size / ikm_allowed_error(run);
  if (!measured) {
    norm_excess = fmax(norm_excess, 2);
  } else {
    if (sample->residual <= accuracy->least_residual)
      accuracy->error = factor * sample->residual;
    accuracy->would_do =
        excess <= COARSE_ENTRIES &&
        norm_excess * ikm_allowed_error(run) <= ikm_tolerable_error(run);
    if (accuracy->would_do && accuracy->coarse)
      return 1;
  }
  // The origin has no size, so there all entries must count as zero.
  ikm_agreement as_zeros = agreement;
  as_zeros.share = as_zeros.rounding = 0;
  if (norm_excess > fmax(excess, 1))
    excess = fmin(norm_excess, ikm_disagreement(space, sample->point,
                                                sample->answer, as_zeros));
  // An entry of g can pass through zero long before that of x is right.
  if (excess <= 1)
    excess = fmax(excess,
                  sample->residual * fmax(accuracy->unrest,
                                          unrest_since(run, &accuracy->decade,
                                                       sample, agreement)));
  return fmin(excess, DBL_MAX);
}

static double distance_excess(ikm_run *run, ikm_accuracy *accuracy,
                              const ikm_sample *sample, double factor) {
  run->status.distance = SAFETY * fmax(factor, run->full_step) * run->unscaled;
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
                        const ikm_sample *sample) {
  const double factor = amplification(run, accuracy, sample);
  double excess = 0;
  if (accuracy->by_entry)
    excess = entry_excess(run, accuracy, sample, factor);
  if (run->config.tolerance_x >= 0)
    excess = fmax(excess, distance_excess(run, accuracy, sample, factor));
  return excess;
}

double ikm_accuracy_excess(ikm_run *run, ikm_accuracy *accuracy,
                           const ikm_sample *sample) {
  if (!accuracy->decade.point.data)
    return 0;
  // Newton's method has its figure at hand.
  if (run->trying)
    accuracy->modelled = run->config.method->amplification(run);
  double excess =
      excess_of(run, accuracy, sample); // A slow direction shows in the secants
                                        // before x has moved far along it.
  if (excess <= 1 && run->config.method->amplification) {
    accuracy->modelled = run->config.method->amplification(run);
    excess = excess_of(run, accuracy, sample);
  }
  if (excess < accuracy->least_excess ||
      sample->residual < accuracy->least_residual)
    accuracy->last_gain = run->status.iteration;
  accuracy->least_excess = fmin(accuracy->least_excess, excess);
  accuracy->least_residual = fmin(accuracy->least_residual, sample->residual);
  return excess;
}

bool ikm_accuracy_is_lacking(const ikm_run *run, const ikm_accuracy *accuracy) {
  return accuracy->by_entry &&
         (accuracy->least_excess > 1 || accuracy->coarse) &&
         is_resolved(run, run->best.residual, run->best.size);
}
