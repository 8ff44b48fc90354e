// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/design.h"
#include "noise/euler.h"

#include <math.h>

// A batch adds this share to the calls that still count. Larger ones would make
// too few steps, and smaller ones too many fits.
#define BATCH_SHARE 0.1

// Below 1, so that rotations and reflections die out.
#define LONGEST_STEP 0.9
// Noise that grows with x feeds on long steps. So they start shorter if the
// first residual is under LOUD sigma, are halved whenever the level has
// doubled, and recover by these factors before and after steps have begun.
#define LOUD 3.0
#define RECOVERY 1.2
#define SLOW_RECOVERY 1.03

// Steps inside a batch begin at so many rounds if the estimate lags, and
// otherwise at LONG_BATCH. Until then the model does better.
enum { SHORT_BATCH = 4, LONG_BATCH = 25 };
#define LAG 4.0
#define DRIFT_GAIN 2.0
// The least that a run's steps add up to, once it is long. With less, x would
// not forget where it was, and the batches' means would not show their error.
#define LEAST_FLOW 160.0
#define FIRST_FLOW 3.0 // of the first batch with steps
// From batch to batch. Steps of uneven length leave more drift in a mean.
#define MOST_CHANGE 1.3

enum { PAIR_INTERVAL = 16 };

void ikm_design_reserve(ikm_space *space, ikm_design *design) {
  design->most_flow = INFINITY;
  ikm_reserve_wide(space, &design->iterate, 1);
  ikm_reserve_wide(space, &design->aim, 1);
  ikm_reserve_wide(space, &design->acceleration.origin, 1);
  ikm_reserve_wide(space, &design->acceleration.velocity, 1);
}

// Adds to c the weights of the mean of so many calls before `*end`.
static void add_mean(const ikm_batches *batches, int *end, double calls,
                     double sign, double *c) {
  int begin = *end;
  double sum = 0;
  while (begin > 0 && sum < calls)
    sum += batches->at[--begin].calls;
  for (int j = begin; j < *end; j++)
    c[j] += sign * batches->at[j].calls / sum;
  *end = begin;
}

// A level of fewer calls would often double by chance.
static double recent_level(const ikm_gram *gram) {
  ikm_row c = {0};
  int end = gram->count;
  add_mean(gram->batches, &end, 2 * SHORT_BATCH, 1, c);
  double level = 0;
  for (int j = end; j < gram->count; j++)
    level = hypot(level, sqrt(c[j]) * gram->batches->at[j].level);
  return level;
}

// Scatter at a bend can push x along where nothing pulls it back. A check then
// lacks the drift of the batches before it.
static bool drift_is_scatter(const ikm_gram *gram, double relaxation) {
  const int last = gram->count - 1;
  if (relaxation == 0 || last == 0 || gram->batches->at[last].flow > 0)
    return false;
  ikm_row c = {0};
  int end = last;
  add_mean(gram->batches, &end, gram->variance.calls / 2, 1, c);
  const double drift = sqrt(ikm_form(gram->ff, c, last));
  const double seen = ikm_row_dot(gram->ff[last], c, last) / drift;
  const double noise = gram->sigma * sqrt(gram->noises[last]);
  const double own =
      noise * sqrt(gram->batches->at[last].calls / (gram->variance.calls / 2));
  return drift > own && drift < gram->sigma * sqrt(relaxation) &&
         fmax(3 * seen, seen + 3 * noise / sqrt(gram->variance.dimension)) <
             drift;
}

static void watch_stability(ikm_design *design, const ikm_gram *gram,
                            double loudness) {
  const double level = recent_level(gram);
  design->level = gram->batches->at[gram->count - 1].level;
  if (design->longest == 0) {
    design->longest = LONGEST_STEP / fmax(pow(LOUD * loudness, 2), 1);
    design->quiet = level;
  }
  // A trial is judged by itself, and one that has failed lingers in the level.
  if (fmin(level, design->level) > 2 * design->quiet &&
      design->acceleration.residual_limit == 0) {
    design->longest =
        (design->relaxation > 0 ? design->relaxation : design->longest) / 2;
    design->quiet = level;
  } else {
    design->longest = fmin((design->relaxation > 0 ? SLOW_RECOVERY : RECOVERY) *
                               design->longest,
                           LONGEST_STEP);
    design->quiet = fmin(design->quiet, sqrt(design->quiet) * sqrt(level));
  }
}

// The step at which the way between the last two quarters of the calls would
// take a mean residual below its noise. It rises while x travels, and falls
// like 1 / calls once x has settled, since scatter at a kink biases a mean.
static double relaxation_needed(const ikm_gram *gram) {
  const ikm_variance *variance = &gram->variance;
  const double quarter = variance->calls / 4;
  ikm_row c = {0};
  int end = gram->count;
  add_mean(gram->batches, &end, quarter, 1, c);
  add_mean(gram->batches, &end, quarter, -1, c);
  const double way = sqrt(fmax(ikm_form(gram->dd, c, gram->count), 0));
  const double noise =
      gram->sigma * sqrt(4 * variance->inflation / variance->samples);
  return DRIFT_GAIN * way / (noise * quarter);
}

// The model's estimate lags if its residual is LAG times what the noise allows.
// A level below sigma shows noise that dies out, and lowers that bar.
static bool wants_steps(const ikm_design *design, const ikm_gram *gram,
                        const ikm_assessment *known) {
  const ikm_variance *variance = &gram->variance;
  const double limit =
      known->sigma * sqrt(variance->inflation / variance->samples);
  const double quiet = pow(recent_level(gram) / known->sigma, 2) *
                       variance->samples / variance->calls;
  const bool lags = ikm_residual_estimate(known) > LAG * fmin(quiet, 1) * limit;
  const int least = lags ? SHORT_BATCH : LONG_BATCH;
  return gram->dimension > IKM_SPANNED && variance->pairs.count > 0 &&
         design->calls >= least * design->round;
}

// The longest step for each call that T's mean slope allows.
static double steepest(const ikm_design *design, double mu) {
  return LONGEST_STEP / fmax(mu, 1) / design->round;
}

static double next_relaxation(const ikm_design *design, const ikm_gram *gram,
                              double mu, double calls) {
  const double last =
      design->relaxation > 0 ? design->relaxation : FIRST_FLOW / design->calls;
  const double least = fmin(LEAST_FLOW, sqrt(2 * calls)) / calls;
  const double needed =
      fmin(fmax(fmax(relaxation_needed(gram), least), last / MOST_CHANGE),
           last * MOST_CHANGE);
  const double most =
      fmin(design->longest / design->round, design->most_flow / calls);
  return fmin(needed, fmin(most, steepest(design, mu)));
}

// Two calls and a double step are as good as two steps, and show the noise.
static void begin_point(ikm_design *design) {
  const bool paired = 2 * design->relaxation <= design->longest ||
                      fmod(design->made, PAIR_INTERVAL) == 0;
  design->left =
      design->stays ? design->calls : fmax(design->round, 1 + paired);
}

// Queries at the model's own choice would huddle together, and hide slow
// directions from it. So as far as the last residual is noise, the next query
// keeps the last one's offset from that choice, and adds a KM step.
static void aim(const ikm_run *run, ikm_design *design,
                const ikm_estimator *estimator, ikm_regression *model) {
  const ikm_space *space = &run->space;
  const ikm_batches *batches = &estimator->batches;
  const ikm_gram *gram = &model->gram;
  const double *estimate = estimator->estimate.data;
  const int last = batches->count - 1;
  ikm_model_at(run, estimator, model, estimate);
  const double stable =
      fmin(design->longest * batches->at[last].calls, LONGEST_STEP);
  const double noise =
      sqrt(model->noise * gram->noises[last] / gram->ff[last][last]);
  const double share =
      design->has_aim ? fmin(noise, 1) * stable / LONGEST_STEP : 0;
  double *offset = design->iterate.data;
  ikm_wide_clear(space, offset);
  if (share > 0) {
    ikm_wide_shift(space, offset, offset, 1, ikm_point(space, batches, last),
                   design->aim.data);
    ikm_wide_combine(space, offset, 1, offset,
                     stable / fmax(1, model->mu + sqrt(model->slope)),
                     ikm_residual(space, batches, last));
  }
  const ikm_euler_step step = ikm_longest_step(model);
  ikm_wide_copy(space, design->aim.data, estimate);
  ikm_add_step(space, model, estimate, &step, design->aim.data);
  ikm_wide_combine(space, design->iterate.data, 1, design->aim.data, share,
                   offset);
  design->has_aim = true;
}

void ikm_design_repeats(const ikm_run *run, ikm_design *design, double calls) {
  design->round = fmax(run->config.queries, 1);
  design->calls = design->left = design->round * ceil(calls / design->round);
  design->made = 0;
  design->stays = true;
}

void ikm_design_batch(const ikm_run *run, ikm_design *design,
                      const ikm_estimator *estimator, ikm_regression *model,
                      const ikm_assessment *known, double calls) {
  const ikm_gram *gram = &model->gram;
  const bool had_steps = design->relaxation > 0;
  const ikm_batch *last = &gram->batches->at[gram->count - 1];
  ikm_design_repeats(run, design,
                     fmax(BATCH_SHARE * gram->variance.calls,
                          had_steps ? SHORT_BATCH * design->round : 1));

  watch_stability(design, gram,
                  known->sigma * ikm_call_noise(last) /
                      (gram->first * gram->unit));
  if (drift_is_scatter(gram, design->relaxation))
    design->most_flow = design->relaxation * calls / 3;
  design->stays = !had_steps && !wants_steps(design, gram, known);
  if (!design->stays)
    design->relaxation = next_relaxation(design, gram, estimator->mu, calls);
  if (had_steps)
    ikm_accelerate(&run->space, &design->acceleration, gram,
                   design->relaxation >= steepest(design, estimator->mu),
                   design->iterate.data);
  else
    aim(run, design, estimator, model);
  begin_point(design);
}

void ikm_design_restart(const ikm_space *space, ikm_design *design,
                        const double *point) {
  ikm_wide_copy(space, design->iterate.data, point);
  design->has_aim = false;
  design->acceleration.momentum = design->acceleration.residual_limit = 0;
}

static void take_step(const ikm_space *space, ikm_design *design,
                      ikm_batch *batch, const double *residual) {
  double *iterate = design->iterate.data;
  // The first call of a pair adds only what keeps the step stable.
  const double room = design->left > 0 && design->round == 1
                          ? design->longest - design->relaxation
                          : INFINITY;
  const double step = fmax(fmin(design->relaxation, room), 0);
  ikm_wide_combine(space, iterate, 1, iterate, step, residual);
  if (design->acceleration.momentum > 0)
    ikm_add_momentum(space, &design->acceleration, residual, step,
                     design->calls, iterate);
  batch->flow += step * (1 + design->acceleration.momentum);
}

bool ikm_design_step(const ikm_space *space, ikm_design *design,
                     ikm_batches *batches, bool answered, double *query) {
  design->made++;
  design->left--;
  if (design->stays)
    return false;
  ikm_batch *batch = &batches->at[batches->count - 1];
  if (answered)
    take_step(space, design, batch, ikm_last_residual(space, batches));
  if (design->left > 0)
    return false;
  // Steps that blow up must not run to the end of the batch.
  if (batch->calls > 2 && batch->level > 4 * design->level)
    design->calls = design->made;
  ikm_wide_copy(space, query, design->iterate.data);
  begin_point(design);
  return true;
}
