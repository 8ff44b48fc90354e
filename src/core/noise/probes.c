// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/probes.h"
#include "noise/domain.h"
#include "noise/slope.h"

// The slope is known if no direction has more doubt than the first, and all
// together have at most the second.
#define KNOWN_DOUBT 0.025
#define KNOWN_SUM 0.2
// With more doubt, the slope is within about three standard errors of 0.
#define UNSEEN_DOUBT 0.1
// A probe aims at this share of that doubt, but changes the residual by at most
// SIGNAL sigma. Discrete answers, such as counts, bend sooner. With the larger
// signal, the probes of a quantile would widen without end.
#define AIM 0.5
#define SIGNAL 5.0
#define DISCRETE_SIGNAL 0.7
// A probe may be this much wider than the width at which curvature is as large
// as its noise.
#define MOST_BENT 1.5
// The calls for each unknown before the first probe. With 4, maps of 20
// unknowns and a condition of 1e4 end twice as far off after 200 calls.
#define FIRST_STEPS 3.0
// Probes get so many calls for each unknown, and this share of the others. The
// calls at the estimate show whether the means of the probes can be trusted.
#define FIRST_CALLS 5.0
#define SHARE 0.4
// The slope is looked at again when the calls have grown by this factor.
#define LOOK_AGAIN 1.4
// Along a direction without any slope, probes stop growing at so many sigma.
#define WIDEST 1e7
// The strain is a cumulative sum of the deviations of the probes' means, less
// USUAL for each. Beyond MOST_STRAIN, and more with more unknowns, the probes
// become NARROWING times narrower, and regain RECOVERY with each round. Without
// this rule, stochastic EM was led out of its domain in two runs of three.
#define USUAL 0.75
#define MOST_STRAIN 1.25
#define NARROWING 3.0
#define UNDERRATED 1.5
// With more directions, a small error in sigma would pass for a bend.
#define MOST_DIRECTIONS 2.0
#define RECOVERY 1.1
// The first narrowing may be a false alarm.
#define FIRST_RECOVERY 1.5

void ikm_probes_reserve(ikm_space *space, ikm_probes *probes) {
  if (ikm_has_few_unknowns(space))
    ikm_reserve_wide(space, &probes->offsets, IKM_MOST_PROBES);
}

// The width at which curvature is as large as the noise of so many samples.
static double width_for(const ikm_regression *model, double samples) {
  return sqrt(sqrt(model->noise / samples / model->probe_curvature));
}

static void rate_batches(ikm_batches *batches, const ikm_regression *model,
                         const ikm_slope *slope) {
  for (int j = 0; j < batches->count; j++) {
    batches->at[j].leverage = slope->leverages[j];
    batches->at[j].noise_share = ikm_noise_share(model, j);
  }
}

// Sets the offset of a probe. Returns whether curvature has kept it narrower
// than the slope needs.
static bool set_offset(const ikm_space *space, ikm_probes *probes,
                       const ikm_regression *model, const ikm_slope *slope,
                       int index, double goal) {
  const ikm_units *units = &model->data.units;
  const ikm_batch *last = &units->batches->at[units->batches->count - 1];
  const double samples = probes->calls * last->samples / last->calls;
  const double noise = sqrt(model->noise) * ikm_call_noise(last);
  const double *tried = slope->offsets[index];
  const double length = sqrt(ikm_inner(tried, tried, model->data.length));
  // The residual changes by a call's noise at this width. A doubt above 1 only
  // says that the changes so far were noise.
  const double audible = fmax(
      noise * length * sqrt(units->dimension * fmin(slope->doubts[index], 1)),
      slope->doubts[index] > 1 ? noise / fmax(model->gain, sqrt(model->gain))
                               : 0);
  const double signal =
      sqrt(units->variance.inflation /
           (2 * probes->calls * units->dimension * AIM * goal));
  const double needed =
      audible *
      fmin(signal, units->batches->is_discrete ? DISCRETE_SIGNAL : SIGNAL);
  // Where T has shown neither a slope nor a bend, the curvature is a mere
  // guess.
  const bool is_unseen =
      slope->doubts[index] > UNSEEN_DOUBT && probes->narrowings == 0 &&
      ikm_is_mostly_noise(last,
                          units->sigma * units->unit / units->noise_ratio) &&
      !units->batches->is_discrete;
  const double allowed =
      is_unseen ? INFINITY : MOST_BENT * width_for(model, samples);
  const double width = fmin(fmin(needed, allowed), WIDEST * sqrt(model->noise));
  double *offset = ikm_column(space, probes->offsets, (size_t)index);
  ikm_entries_of(&model->data, tried, offset);
  double scale = width / length;
  if (probes->widest > 0)
    scale = fmin(scale, probes->widest / ikm_wide_norm(space, offset));
  // Probes leave the range of a share only gradually, and not once T has bent.
  const double leave =
      probes->narrowings > 0 ? 0 : probes->spent / (3 * units->dimension);
  if (space->length <= IKM_MOST_SHARES)
    scale = fmin(scale, (1 + leave * leave) *
                            ikm_room_of_shares(space, units->batches, offset));
  if (!ikm_wide_scale(space, offset, scale))
    ikm_wide_clear(space, offset);
  return needed > allowed;
}

// Noise that dies at the fixed point is as large at a probe as its signal. So
// is, as a rule, loud noise whose size varies much, as it does for single rows
// of data.
static bool noise_suits_steps(const ikm_noise_estimator *estimator, int n,
                              double calls) {
  const ikm_batches *batches = &estimator->batches;
  const ikm_variance *variance = &estimator->variance;
  const bool is_dying = variance->calls < 0.75 * calls &&
                        2 * estimator->sigma < batches->first_sigma;
  return is_dying || (calls >= FIRST_STEPS * n && 4 * variance->dimension < n &&
                      variance->pairs.count >= IKM_FEWEST_PAIRS &&
                      4 * estimator->sigma > batches->first_level);
}

bool ikm_plan_probes(ikm_run *run, ikm_probes *probes,
                     ikm_noise_estimator *estimator, ikm_regression *model,
                     double calls, double round) {
  ikm_batches *batches = &estimator->batches;
  const int n = model->data.length;
  const bool is_due = calls >= probes->due;
  if (!is_due && batches->count < batches->capacity - 1)
    return false;
  // Contrasts must not keep the run from testing them.
  model->end = batches->count;
  ikm_slope slope;
  const bool is_measured = ikm_measure_slope(model, &slope);
  model->end = model->data.rows;
  rate_batches(batches, model, &slope);
  if (!is_due)
    return false;
  if (n > IKM_NO_STEPS && noise_suits_steps(estimator, n, calls)) {
    probes->cramped = IKM_FUTILE_ROUNDS;
    return false;
  }
  // On the way in, steps tell more than probes do.
  const ikm_batch *last = &batches->at[batches->count - 1];
  const bool is_far = n > IKM_NO_STEPS &&
                      4 * last->level > batches->first_level &&
                      !ikm_is_mostly_noise(last, estimator->variance.sigma);
  const bool is_early = calls < FIRST_STEPS * n + 10;
  if (!is_measured) {
    probes->cramped += !is_early;
    return false;
  }
  double sum = 0;
  for (int i = 0; i < n; i++)
    sum += slope.doubts[i];
  if (slope.doubts[0] <= KNOWN_DOUBT && sum <= KNOWN_SUM) {
    probes->due = LOOK_AGAIN * calls;
    probes->cramped = 0;
    ikm_contrasts_drop(&run->space, &batches->contrasts);
    return false;
  }
  // The means of probes also stray if their centre is off. Only a call at the
  // centre tells that from a bend.
  if (last->bend > 0)
    return false;
  if (is_far || (ikm_noise_is_in_doubt(model) && !is_early) ||
      !ikm_has_shown_noise(batches) || calls < FIRST_STEPS * n ||
      probes->spent > FIRST_CALLS * n + SHARE * calls ||
      (is_early && !last->is_probe &&
       !ikm_is_mostly_noise(last, estimator->sigma)))
    return false;

  const double goal = fmin(KNOWN_DOUBT, KNOWN_SUM / n);
  const double least = fmax(run->config.queries, 1);
  int count = 1;
  while (count < n && count < IKM_MOST_PROBES && count + 1 <= slope.freedom &&
         2 * (count + 1) * least <= round && slope.doubts[count] > goal)
    count++;
  probes->sides = 2 * count;
  probes->made = 0;
  // A narrowing is void if it rested on far too low a sigma.
  if (probes->strained_sigma > 0 &&
      estimator->sigma > UNDERRATED * probes->strained_sigma) {
    probes->widest = probes->strained_sigma = 0;
    probes->narrowings = 0;
  }
  probes->widest *= probes->narrowings > 1 ? RECOVERY : FIRST_RECOVERY;
  probes->calls = least * ceil(floor(fmax(round / probes->sides, 1)) / least);
  probes->spent += probes->sides * probes->calls;
  bool is_cramped = false;
  for (int i = 0; i < count; i++)
    is_cramped |= set_offset(&run->space, probes, model, &slope, i, goal);
  const double allowed = width_for(model, 1) * model->data.units.unit;
  const bool has_room = !is_cramped || allowed > 1.1 * probes->allowed;
  probes->cramped = has_room ? 0 : probes->cramped + 1;
  probes->allowed = fmax(probes->allowed, allowed);
  return true;
}

bool ikm_next_probe(const ikm_space *space, ikm_probes *probes,
                    const double *centre, double *point) {
  if (probes->made >= probes->sides)
    return false;
  const int side = probes->made++;
  ikm_wide_combine(space, point, 1, centre, side % 2 ? -1 : 1,
                   ikm_column(space, probes->offsets, (size_t)side / 2));
  return true;
}

static double last_width(const ikm_space *space, const ikm_probes *probes) {
  const size_t index = (size_t)(probes->made - 1) / 2;
  return ikm_wide_norm(space, ikm_column(space, probes->offsets, index));
}

// The earlier probes of that width have probably been bent too.
static void narrow(const ikm_space *space, ikm_probes *probes,
                   ikm_noise_estimator *estimator, double bend) {
  ikm_batches *batches = &estimator->batches;
  const double width = last_width(space, probes);
  for (int j = 0; j < batches->count; j++) {
    ikm_batch *batch = &batches->at[j];
    const double distance =
        ikm_wide_distance(space, ikm_part_of(space, batches, IKM_POINT, j),
                          estimator->estimate.data);
    if (batch->is_probe && distance > width / 2) {
      batch->bend = fmax(batch->bend, fmax(bend, estimator->sigma));
      batch->pairs = (ikm_pairs){0};
    }
  }
  probes->widest = width / NARROWING;
  probes->strained_sigma = estimator->sigma;
  probes->narrowings++;
  probes->strain = probes->sides = 0;
}

// Discrete noise is too skewed for this test, and its probes are narrow anyway.
void ikm_judge_probe(const ikm_space *space, ikm_probes *probes,
                     ikm_noise_estimator *estimator) {
  const ikm_batches *batches = &estimator->batches;
  const int last = batches->count - 1;
  if (probes->sides == 0 || probes->made % 2 == 1 || last == 0 ||
      batches->is_discrete)
    return;
  double *mean = estimator->work.data;
  ikm_wide_combine(space, mean, 0.5,
                   ikm_last_part(space, batches, IKM_RESIDUAL), 0.5,
                   ikm_part_of(space, batches, IKM_RESIDUAL, last - 1));
  const double bend = ikm_wide_norm(space, mean);
  const double noise =
      estimator->sigma * ikm_student(estimator->freedom) *
      sqrt(estimator->variance.inflation / (2 * batches->at[last].samples));
  const double deviations = ikm_noise_deviations(
      fmin(estimator->variance.dimension, MOST_DIRECTIONS),
      bend / hypot(noise, hypot(estimator->drift, estimator->error)));
  probes->strain = fmax(probes->strain + deviations - USUAL, 0);
  if (probes->strain > MOST_STRAIN + (double)space->length / 4)
    narrow(space, probes, estimator, bend);
}

void ikm_abandon_probes(const ikm_space *space, ikm_probes *probes,
                        double calls) {
  probes->widest = last_width(space, probes) / NARROWING;
  probes->sides = 0;
  probes->cramped++;
  probes->narrowings++;
  probes->due = calls + 2 * probes->calls;
}
