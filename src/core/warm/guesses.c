// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/guesses.h"
#include "vector/scaling.h"
#include "warm/doubts.h"

#include <math.h>

// Secants of its own that a run has room for, before old ones are dropped.
enum { ROOM = 24 };

// The guesses end after so many in a row have not halved the residual, plus one
// for each halving so far. An unrelated T thus costs about two calls.
enum { PATIENCE = 2 };

// The halvings of the residual that make the best guess worth keeping.
enum { FEWEST_HALVINGS = 3 };

// A prediction has failed if its relative error is this large. This is the
// bound on the contraction in Deuflhard's test of Newton's method.
#define LARGE_ERROR 0.5

// A leap is a guess that is so many times as long as a plain step.
#define LEAP 2.0

// The entries get weights if their sizes typically differ by this factor. With
// weights always, bench_sequences needs 5% more calls.
#define WORTH_WEIGHTING 10.0

// No entry's size is taken to be less than this share of a step.
#define LEAST_SIZE 1e-12

void ikm_guesses_reserve(ikm_run *run, ikm_guesses *guesses) {
  ikm_space *space = &run->space;
  ikm_fit_reserve(space, &guesses->fit,
                  (int)run->config.warm.secants.count + ROOM);
  ikm_last_call_reserve(space, &guesses->last);
  ikm_reserve_wide(space, &guesses->work, 1);
  ikm_reserve_wide(space, &guesses->weights, 1);
  ikm_reserve_stored(space, &guesses->first);
  ikm_reserve_stored(space, &guesses->best);
}

// The secants of the run before have the age 1, and so on. T is not linear, so
// a secant is also older by this much if it was measured at the start of its
// run, and by less as the residual falls. With 1, bench_sequences needs 4% more
// calls.
#define AGE_OF_START 0.3

// The oldest run may have started cold, and so this many times further away.
// Otherwise the change of its slope on the way would pass for a steep trend.
#define COLD_DISTANCE 20.0

static double extra_age(double residual, double first_residual) {
  return AGE_OF_START * fmin(residual / first_residual, 1);
}

// Appends the given secants from `begin` up to `end`, which are of one run.
// Returns how many were of use.
static int recall_run(const ikm_run *run, ikm_secant_fit *fit, size_t begin,
                      size_t end, double rounding) {
  const ikm_space *space = &run->space;
  const ikm_secants *given = &run->config.warm.secants;
  const double age = given->ages[begin] - given->ages[given->count - 1] + 1;
  const double distance = begin == 0 ? COLD_DISTANCE : 1;
  const int count = fit->count;
  double largest = 0;
  for (size_t j = begin; j < end; j++)
    largest =
        fmax(largest, ikm_wide_norm(space, given->changes + j * space->length));
  for (size_t j = begin; j < end; j++) {
    const ikm_wide *change = given->changes + j * space->length;
    const double norm = ikm_wide_norm(space, change);
    if (!isnormal(norm))
      continue;
    ikm_wide_copy(space, ikm_fit_next_change(space, fit), change);
    ikm_wide_copy(space, ikm_fit_next_step(space, fit),
                  given->steps + j * space->length);
    ikm_fit_append(space, fit, age + distance * extra_age(norm / 2, largest),
                   fmin(rounding / norm, IKM_MOST_ROUNDING));
  }
  return fit->count - count;
}

static void weigh(const ikm_space *space, const ikm_guesses *guesses,
                  ikm_wide *vector) {
  const ikm_wide *weights = guesses->weights.data;
  for (size_t i = 0; guesses->weighted && i < space->length; i++)
    vector[i] *= weights[i];
}

static void unweigh(const ikm_space *space, const ikm_guesses *guesses,
                    ikm_wide *vector) {
  const ikm_wide *weights = guesses->weights.data;
  for (size_t i = 0; guesses->weighted && i < space->length; i++)
    vector[i] /= weights[i];
}

static double residual_of(const ikm_space *space, const ikm_guesses *guesses,
                          ikm_sample sample) {
  ikm_wide_subtract(space, guesses->work.data, sample.point, sample.answer);
  weigh(space, guesses, guesses->work.data);
  return ikm_wide_norm(space, guesses->work.data);
}

// The weights become the inverses of the sizes, which are in `work`.
static void take_sizes(const ikm_space *space, ikm_guesses *guesses) {
  ikm_wide *factors = guesses->work.data;
  ikm_wide *weights = guesses->weights.data;
  for (size_t i = 0; i < space->length; i++) {
    const double weight = 1 / factors[i];
    factors[i] = guesses->weighted ? weight / weights[i] : weight;
    weights[i] = weight;
  }
  guesses->weighted = true;
  ikm_fit_scale(space, &guesses->fit, factors);
}

// The secants carry the scales over: those are the usual sizes of the entries
// in their steps.
static void balance(const ikm_space *space, ikm_guesses *guesses) {
  ikm_wide *sizes = guesses->work.data;
  ikm_wide_clear(space, sizes);
  for (size_t j = 0; j < (size_t)guesses->fit.count; j++) {
    const ikm_wide *step = ikm_column(space, guesses->fit.steps, j);
    const double weight = 1 / ikm_wide_norm(space, step);
    for (size_t i = 0; i < space->length; i++)
      sizes[i] += weight * fabs(step[i]);
  }
  if (!(ikm_spread(space, sizes) > WORTH_WEIGHTING))
    return;
  for (size_t i = 0; i < space->length; i++)
    sizes[i] = sizes[i] > 0 ? fmax(sizes[i], LEAST_SIZE) : 1;
  take_sizes(space, guesses);
}

bool ikm_guesses_start(const ikm_run *run, ikm_guesses *guesses,
                       const void *x1) {
  const ikm_space *space = &run->space;
  const ikm_secants *given = &run->config.warm.secants;
  ikm_secant_fit *fit = &guesses->fit;
  const double rounding =
      run->epsilon * ikm_norm(space->kernels, space->length, x1);
  int of_last_run = 0;
  for (size_t begin = 0, end = 1; end <= given->count; end++)
    if (end == given->count || given->ages[end] != given->ages[begin]) {
      of_last_run = recall_run(run, fit, begin, end, rounding);
      begin = end;
    }
  if (fit->count == 0)
    return false;
  balance(space, guesses);
  ikm_fit_rebuild(space, fit);
  guesses->may_repel = !run->config.warm.attracts;
  return !(guesses->may_repel && ikm_secants_repel(fit, of_last_run));
}

void ikm_guesses_rescale(const ikm_run *run, ikm_guesses *guesses) {
  const ikm_space *space = &run->space;
  ikm_widen(space, guesses->work.data, run->scales.data);
  take_sizes(space, guesses);
  ikm_fit_rebuild(space, &guesses->fit);
  if (!guesses->last.exists)
    return;
  guesses->first_residual =
      residual_of(space, guesses, ikm_sample_of(&guesses->first));
  guesses->last_residual = guesses->best_residual =
      residual_of(space, guesses, ikm_sample_of(&guesses->best));
  guesses->stall = (ikm_stall){0};
}

static double halvings(const ikm_guesses *guesses) {
  return floor(log2(guesses->first_residual / guesses->best_residual));
}

ikm_guess_verdict ikm_guesses_end(const ikm_guesses *guesses) {
  return halvings(guesses) >= FEWEST_HALVINGS ? IKM_KEEP_BEST_GUESS
                                              : IKM_TAKE_BACK;
}

// Adds the secant that has just been written. Returns false if it shows that
// the guesses may be heading for the wrong fixed point.
static bool learn(const ikm_run *run, ikm_guesses *guesses, double age) {
  const ikm_space *space = &run->space;
  ikm_secant_fit *fit = &guesses->fit;
  ikm_wide *step = ikm_fit_next_step(space, fit);
  ikm_wide *change = ikm_fit_next_change(space, fit);
  const double rounding =
      run->epsilon * guesses->last.size / ikm_wide_norm(space, change);
  weigh(space, guesses, step);
  weigh(space, guesses, change);
  ikm_fit_append(space, fit, age, rounding);
  ikm_fit_update(space, fit);
  const int count = ++guesses->own_secants;
  const double error = ikm_fit_last_error(fit);
  // A leap can land near another fixed point by chance. The slope that the next
  // guess finds there then gives it away.
  if (guesses->leapt && count <= 2 && !(error < LARGE_ERROR * count))
    return false;
  // The test for repulsion raises false alarms if the derivative is far from
  // symmetric. An eigenvalue cannot change its sign while predictions hold.
  guesses->may_repel |= !(error < LARGE_ERROR);
  return !(guesses->may_repel && ikm_secants_repel(fit, count));
}

ikm_guess_verdict ikm_guesses_take(const ikm_run *run, ikm_guesses *guesses,
                                   const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  const double residual = residual_of(space, guesses, *sample);
  if (!guesses->last.exists) {
    ikm_store(space, &guesses->first, sample);
    guesses->first_residual = residual;
  }
  if (!guesses->last.exists || residual < guesses->best_residual) {
    ikm_store(space, &guesses->best, sample);
    guesses->best_residual = residual;
  }
  const double age = extra_age((guesses->last_residual + residual) / 2,
                               guesses->first_residual);
  guesses->last_residual = residual;
  if (ikm_last_call_replace(run, &guesses->last, sample,
                            ikm_fit_next_step(space, &guesses->fit),
                            ikm_fit_next_change(space, &guesses->fit)) &&
      !learn(run, guesses, age))
    return IKM_TAKE_BACK;
  ikm_stall_record(&guesses->stall, residual);
  const bool gains = residual > 0 && (double)guesses->stall.steps <
                                         PATIENCE + halvings(guesses);
  return gains ? IKM_GUESS_AGAIN : ikm_guesses_end(guesses);
}

static bool opposes_residual(const ikm_space *space, const ikm_guesses *guesses,
                             const ikm_wide *step) {
  // That column is free until the next answer.
  ikm_wide *residual = ikm_fit_next_change(space, &guesses->fit);
  ikm_wide_copy(space, residual, guesses->last.residual.data);
  weigh(space, guesses, residual);
  return ikm_wide_cosine(space, step, ikm_wide_norm(space, step), residual,
                         guesses->last_residual) < 0;
}

bool ikm_guess(const ikm_run *run, ikm_guesses *guesses, void *next) {
  const ikm_space *space = &run->space;
  const double residual = guesses->last_residual;
  ikm_wide *step = guesses->work.data;
  ikm_wide_copy(space, step, guesses->last.residual.data);
  weigh(space, guesses, step);
  ikm_fit_predict(space, &guesses->fit,
                  extra_age(residual / 2, guesses->first_residual), step);
  guesses->leapt |= ikm_wide_norm(space, step) >
                    LEAP * fmin(guesses->fit.damping, 1) * residual;
  // A first guess that goes against iteration is heading for a point that
  // repels, and may reach it at once.
  if (guesses->own_secants == 0 && opposes_residual(space, guesses, step))
    return false;
  unweigh(space, guesses, step);
  ikm_wide_combine(space, step, 1, guesses->last.point.data, -1, step);
  return ikm_narrow(space, next, 1, step);
}
