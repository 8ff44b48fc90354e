// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/design.h"
#include "noise/plateau.h"

// A batch adds this share to the calls that still count. Larger ones would make
// too few steps, and smaller ones too many fits.
#define BATCH_SHARE 0.1
#define RECOVERY 1.1 // of a step that was cut, with each batch
// Steps begin at batches of so many rounds if the estimate lags LAG times
// behind the noise limit, and else at LONG_BATCH. Before, the model is best.
enum { SHORT_BATCH = 4, LONG_BATCH = 25, PAIR_INTERVAL = 16 };
#define LAG 4.0
#define LOST_GROUND 1.5 // sigma over the first residual
// A slope below 1 over this is taken for a residual in other units than x.
#define SMALL_UNITS 16.0
// The least that a run's steps add up to, once it is long. With
// less, x would not forget where it was, and the batches' means would not show
// their error.
#define LEAST_FLOW 160.0
#define MIXING_FLOW 6.0 // relaxation times of the slowest direction
// Steps that rose at once would overshoot before the level showed it.
#define FIRST_FLOW 6.0
#define MOST_RISE 1.3
// Momentum that took in more of each residual would make rotations grow.
#define INTAKE 0.1

// A level of fewer calls would often double by chance.
static double recent_level(const ikm_batches *batches) {
  double calls = 0;
  double norm = 0;
  for (int j = batches->count - 1; j >= 0 && calls < 2 * SHORT_BATCH; j--) {
    calls += batches->at[j].calls;
    norm = hypot(norm, sqrt(batches->at[j].calls) * batches->at[j].level);
  }
  return norm / sqrt(calls);
}

// Steps that overshoot, or that feed a noise which grows with x, raise the
// level. An extrapolation may too, but is judged by itself.
static void watch_stability(ikm_design *design, const ikm_batches *batches) {
  const double level = recent_level(batches);
  if (design->quiet == 0)
    design->quiet = level;
  if (fmin(level, batches->at[batches->count - 1].level) > 2 * design->quiet &&
      !design->acceleration.on_trial) {
    design->longest =
        (design->relaxation > 0 ? design->relaxation : design->longest) / 2;
    design->quiet = level;
  } else {
    design->longest = fmin(RECOVERY * design->longest, IKM_LONGEST_STEP);
    design->quiet = fmin(design->quiet, sqrt(design->quiet) * sqrt(level));
  }
}

// The share of the variance that is left, if the noise dies at the solution.
static double noise_left(const ikm_batches *batches, const ikm_variance *v) {
  const double ratio = recent_level(batches) / v->sigma;
  return fmin(ratio * ratio * v->samples / v->calls, 1);
}

// Where the noise is as large as the first residual and yet x lags or has lost
// ground, the noise probably grows with the error. Steps then do far better
// than probes. With more unknowns, they begin early enough to give bars at ten
// calls for each.
static bool wants_steps(const ikm_space *space, const ikm_design *design,
                        const ikm_noise_estimator *estimator,
                        const ikm_probes *probes) {
  const ikm_batches *batches = &estimator->batches;
  const ikm_variance *variance = &estimator->variance;
  if (space->length <= IKM_NO_STEPS || variance->pairs.count == 0 ||
      batches->count < 2 || design->calls < SHORT_BATCH * design->round)
    return false;
  const ikm_batch *last = &batches->at[batches->count - 1];
  const bool lags =
      hypot(estimator->drift, estimator->error) >
      LAG * noise_left(batches, variance) * ikm_noise_limit(estimator);
  if (ikm_has_few_unknowns(space))
    return ikm_probes_are_futile(probes) ||
           (probes->spent == 0 &&
            4 * fmin(last->level, last[-1].level) > batches->first_level &&
            (lags || estimator->sigma > LOST_GROUND * batches->first_level));
  return lags ||
         design->calls >= fmax(fmin(LONG_BATCH, (double)space->length / 2),
                               2 * SHORT_BATCH * design->round);
}

// The steps that let the slowest direction settle, unless they are out of
// reach.
static double mixing_flow(const ikm_slow_direction *slow) {
  const double flow = MIXING_FLOW / slow->rate;
  return slow->pairs >= SHORT_BATCH && flow > 0 && flow < LEAST_FLOW / 2 ? flow
                                                                         : 0;
}

// The step at which the way between the last two quarters of the calls would
// be a mean residual near the noise limit. It rises while x travels, and falls
// like 1 / calls once x has settled, since scatter at a kink biases a mean.
static double next_relaxation(const ikm_design *design, const ikm_gram *gram,
                              const ikm_slow_direction *slow, double calls) {
  const ikm_variance *variance = &gram->variance;
  const double quarter = variance->calls / 4;
  ikm_row c = {0};
  double age = 0;
  for (int j = gram->count - 1; j >= 0; j--) {
    c[j] = -fmax(1 - fabs(age / quarter - 1), 0);
    age += gram->batches->at[j].calls;
    c[j] += fmax(1 - fabs(age / quarter - 1), 0);
  }
  const double way = sqrt(fmax(ikm_form(gram->dd, c, gram->count), 0));
  // The full root would overrate the lull after a burst of overshooting steps.
  const double noise = gram->sigma * cbrt(noise_left(gram->batches, variance)) *
                       sqrt(2 * variance->inflation / variance->samples);
  const double needed =
      fmax(way / (noise * quarter),
           fmin(LEAST_FLOW, fmax(sqrt(2 * calls), mixing_flow(slow))) / calls);
  const double rise = design->relaxation > 0 ? MOST_RISE * design->relaxation
                                             : FIRST_FLOW / design->calls;
  return fmin(fmin(needed, rise),
              fmin(design->longest / design->round, design->most_flow / calls));
}

// Two calls and a double step are as good as two steps, and show the noise.
static void begin_point(ikm_design *design) {
  const bool paired = 2 * design->relaxation <= design->longest ||
                      fmod(design->made, PAIR_INTERVAL) == 0;
  design->left =
      design->stays ? design->calls : fmax(design->round, 1 + paired);
}

static double steepest_slope(const ikm_regression *model) {
  return model->mu + sqrt(model->slope);
}

// Queries at the model's own choice would huddle together, and hide slow
// directions from it. So as far as the last residual is noise, the next query
// keeps the last one's offset from that choice, and adds a KM step.
static void aim(const ikm_run *run, ikm_design *design,
                ikm_noise_estimator *estimator, const ikm_regression *model) {
  const ikm_space *space = &run->space;
  ikm_batches *batches = &estimator->batches;
  const int last = batches->count - 1;
  const double *f = ikm_residual_of(&model->data, last);
  const double noise = model->noise * model->data.noises[last] /
                       ikm_inner(f, f, model->data.length);
  const double stable =
      fmin(IKM_LONGEST_STEP / fmax(fmin(model->gain, 1), steepest_slope(model)),
           model->data.units.longest_time);
  double *offset = design->iterate.data;
  double *choice = design->aim.data;
  const bool bisects = ikm_bisect_plateaus(space, model, batches, offset);
  // Only a repeat tells a steep T from yes-or-no answers.
  if (bisects && !ikm_has_shown_noise(batches))
    ikm_design_repeats(run, design, fmax(design->calls, 2));
  if (bisects || ikm_cross_plateau(space, model, offset)) {
    ikm_wide_copy(space, estimator->estimate.data, offset);
    design->has_aim = false;
    return;
  }
  const bool keeps_offset = design->has_aim && !batches->at[last].is_probe;
  if (keeps_offset) {
    ikm_wide_combine(space, offset, 1, ikm_last_part(space, batches, IKM_POINT),
                     stable, ikm_last_part(space, batches, IKM_RESIDUAL));
    ikm_wide_combine(space, offset, 1, offset, -1, choice);
  }
  ikm_take_step(space, model, estimator->estimate.data, choice);
  ikm_wide_combine(space, offset, 1, choice,
                   keeps_offset ? fmin(sqrt(noise), 1) : 0,
                   keeps_offset ? offset : choice);
  design->has_aim = true;
}

// KM steps suit a slope of about 1, so a residual in far smaller or larger
// units than x is converted. The batches have mostly seen the slow directions,
// which calls for a margin.
static double step_unit_for(const ikm_regression *model) {
  const double slope = steepest_slope(model);
  return 1 / fmax(model->mu, slope * SMALL_UNITS < 1 ? 2 * slope : 1);
}

// A plateau looks like small units, but only until the residual falls.
static bool knows_step_unit(const ikm_noise_estimator *estimator,
                            const ikm_regression *model) {
  const ikm_batches *batches = &estimator->batches;
  const ikm_batch *last = &batches->at[batches->count - 1];
  return step_unit_for(model) <= 1 ||
         (!ikm_noise_is_in_doubt(model) &&
          (last->level < batches->first_level / 4 ||
           ikm_is_mostly_noise(last, estimator->sigma)));
}

static void begin_steps(ikm_run *run, ikm_batches *batches, ikm_fit *fit) {
  batches->step_unit = step_unit_for(&fit->model);
  ikm_keep_few_batches(&run->space, batches);
  ikm_contrasts_drop(&run->space, &batches->contrasts);
  ikm_gram_of(run, &fit->gram, batches,
              ikm_last_part(&run->space, batches, IKM_POINT));
}

// A run that was rebuilt from a few large batches needs more of them before it
// can measure anything, so it starts with small ones again.
double ikm_batch_calls(const ikm_noise_estimator *estimator, double share) {
  const ikm_batches *batches = &estimator->batches;
  const bool is_sparse =
      !estimator->variance.has_steps &&
      batches->count < fmin(batches->capacity, IKM_FEW_BATCHES) / 2;
  return fmin(share * estimator->variance.calls,
              is_sparse ? exp2(batches->count / 3.0) : INFINITY);
}

void ikm_design_repeats(const ikm_run *run, ikm_design *design, double calls) {
  design->round = fmax(run->config.queries, 1);
  design->calls = design->left = design->round * ceil(calls / design->round);
  design->made = 0;
  design->stays = true;
}

void ikm_design_batch(ikm_run *run, ikm_design *design,
                      ikm_noise_estimator *estimator, ikm_fit *fit,
                      double calls, const ikm_probes *probes) {
  ikm_batches *batches = &estimator->batches;
  const ikm_variance *variance = &estimator->variance;
  const bool had_steps = design->relaxation > 0;
  ikm_design_repeats(run, design,
                     fmax(ikm_batch_calls(estimator, BATCH_SHARE),
                          had_steps ? SHORT_BATCH * design->round
                                    : 1 + ikm_noise_is_in_doubt(&fit->model)));
  watch_stability(design, batches);
  design->stays =
      !had_steps && !(wants_steps(&run->space, design, estimator, probes) &&
                      knows_step_unit(estimator, &fit->model));
  if (!had_steps)
    aim(run, design, estimator, &fit->model);
  if (!design->stays && !had_steps)
    begin_steps(run, batches, fit);
  else if (!design->stays && !variance->has_steps)
    ikm_gram_of(run, &fit->gram, batches,
                ikm_last_part(&run->space, batches, IKM_POINT));
  if (!design->stays) {
    const double steepest = IKM_LONGEST_STEP / design->round;
    design->relaxation = fmin(
        next_relaxation(design, &fit->gram, &estimator->slow, calls), steepest);
    if (design->acceleration.momentum == 0)
      ikm_wide_clear(&run->space, design->velocity.data);
    if (had_steps)
      ikm_accelerate(&run->space, &design->acceleration, &fit->gram,
                     design->relaxation == steepest, design->iterate.data);
  }
  begin_point(design);
}

void ikm_design_restart(const ikm_space *space, ikm_design *design,
                        const double *point) {
  ikm_wide_copy(space, design->iterate.data, point);
  design->has_aim = false;
  design->acceleration = (ikm_acceleration){0};
}

bool ikm_design_step(const ikm_space *space, ikm_design *design,
                     ikm_batches *batches, bool answered) {
  design->made++;
  design->left--;
  ikm_batch *batch = batches->at + batches->count - (batches->count > 0);
  if (answered && !design->stays) {
    double *x = design->iterate.data;
    const double *f = batches->last_residual.data;
    const double momentum = design->acceleration.momentum;
    double step = design->relaxation;
    // The first call of a pair adds only what keeps the step stable.
    if (design->left > 0 && design->round == 1)
      step = fmin(step, design->longest - step);
    ikm_wide_combine(space, x, 1, x, step * batches->step_unit, f);
    if (momentum > 0) {
      ikm_wide_mix(space, design->velocity.data, INTAKE / (INTAKE + momentum),
                   f);
      ikm_wide_combine(space, x, 1, x, step * batches->step_unit * momentum,
                       design->velocity.data);
    }
    batch->flow += step * (1 + momentum);
  }
  if (design->stays || design->left > 0)
    return false;
  // Steps that blow up must not run to the end of the batch.
  if (batches->count > 1 && batch->level > 4 * batch[-1].level)
    design->calls = design->made;
  begin_point(design);
  return true;
}
