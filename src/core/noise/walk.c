// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/walk.h"

#include <math.h>

// Below 1, so that rotations and reflections die out.
#define LONGEST_STEP 0.8

#define DRIFT_GAIN 1.5

// The steps of a run add up to this many times its slowness, within a limit.
#define MIXING 10.0
#define MOST_MIXING 100.0
// Noise above this share of the first residual calls for a shorter first step.
#define LOUD 0.2
// How a straight T's least step changes as the calls double.
#define TRUSTED_GROWTH 2.0
#define DOUBTED_GROWTH 0.6
// A jump must promise, and then deliver, this share of the estimate.
#define PROMISED_GAIN 0.7
#define DELIVERED_GAIN 0.9
#define HISTORY_BYTES 0.9e9

enum {

  PAIR_INTERVAL = 8, // in calls, where a pair would slow the steps down
  UNSTABLE_DOUBLINGS = 4,
  UNSTABLE_NOISE = 4,
  MOST_CUTS = 10,
  OTHER_VECTORS = IKM_SAMPLER_VECTORS + 2 * IKM_LANDMARKS + 12
};

static int capacity(const ikm_config *config) {
  const double columns =
      HISTORY_BYTES / (sizeof(double) * (double)config->length);
  const double wanted =
      config->memory >= 0 ? config->memory : (columns - OTHER_VECTORS) / 2;
  return (int)fmin(fmax(wanted, IKM_FEWEST_ENTRIES), IKM_MOST_ENTRIES);
}

void ikm_walk_reserve(ikm_run *run, ikm_walk *walk) {
  ikm_space *space = &run->space;
  ikm_sampler_reserve(space, &walk->sampler);
  ikm_ledger_reserve(space, &walk->ledger, capacity(&run->config));
  ikm_reserve_wide(space, &walk->digest.means, 4);
  ikm_reserve_wide(space, &walk->origin, 1);
  ikm_reserve_wide(space, &walk->iterate, 1);
  ikm_reserve_wide(space, &walk->answer, 1);
  ikm_reserve_wide(space, &walk->takeoff, 1);
  walk->relaxation = walk->least_relaxation = walk->most_relaxation =
      LONGEST_STEP;
}

void ikm_walk_begin(const ikm_run *run, ikm_walk *walk) {
  const ikm_status *status = &run->status;
  const double signal =
      fmin(fmax(LOUD * status->first_residual / status->sigma, LOUD), 1);
  ikm_widen(&run->space, walk->iterate.data, run->best.point.data);
  walk->ledger.window.sigma = status->sigma;
  walk->loudest = fmax(status->first_residual, status->sigma);
  walk->relaxation = walk->least_relaxation = LONGEST_STEP * signal * signal;
}

// One block must be able to tell whether the jump has helped.
static bool jump(const ikm_space *space, ikm_walk *walk) {
  const ikm_ledger *ledger = &walk->ledger;
  const double goal = PROMISED_GAIN * ledger->window.estimate;
  const double noise = ledger->window.sigma / sqrt(walk->length);
  double *landing = ledger->work.data;
  if (ledger->count < 3 || !(noise < goal) ||
      !(hypot(ikm_ledger_extrapolate(space, ledger, landing), noise) < goal))
    return false;
  ikm_wide_copy(space, walk->takeoff.data, walk->iterate.data);
  ikm_wide_copy(space, walk->iterate.data, landing);
  return true;
}

void ikm_walk_open(const ikm_space *space, ikm_walk *walk, double length,
                   bool may_jump) {
  walk->length = length;
  if (walk->rest > 0)
    walk->rest--;
  else
    walk->jumped = may_jump && jump(space, walk);
  ikm_sampler_open(space, &walk->sampler, walk->iterate.data);
}

static void shorten_steps(ikm_walk *walk) {
  walk->cuts++;
  walk->relaxation /= 2;
  walk->most_relaxation = fmax(walk->relaxation, walk->most_relaxation / 4);
}

// A nonexpansive T never lets KM's residual grow, and noise does not keep
// doubling it. A T that overshoots does, and shorter steps cure that.
static void watch_growth(ikm_walk *walk) {
  const double norm = walk->sampler.latest_norm;
  if (norm > 2 * walk->record) {
    walk->record = norm;
    walk->doublings += !(norm <= 4 * walk->ledger.window.sigma);
  } else if (norm < walk->record / 2) {
    walk->record = norm;
    walk->doublings = 0;
  }
  if (walk->doublings > UNSTABLE_DOUBLINGS) {
    walk->doublings = 0;
    shorten_steps(walk);
  }
}

bool ikm_walk_take(const ikm_space *space, ikm_walk *walk,
                   const ikm_sample *sample) {
  ikm_sampler *sampler = &walk->sampler;
  const ikm_tally *tally = &sampler->tally;
  // Two calls and a double step are as good as two steps, and show the noise.
  const bool paired =
      walk->length - tally->calls >= 2 &&
      (2 * walk->relaxation <= walk->most_relaxation || tally->pairs == 0 ||
       (tally->calls >= PAIR_INTERVAL * tally->pairs &&
        !ikm_window_drifts(&walk->ledger.window)));
  const double step =
      fmin(walk->most_relaxation, (paired ? 2 : 1) * walk->relaxation);
  if (!ikm_sampler_take(space, sampler, sample, paired, walk->iterate.data,
                        step))
    return false;
  if (!walk->jumped)
    watch_growth(walk);
  return true;
}

void ikm_walk_return(const ikm_space *space, ikm_walk *walk) {
  ikm_wide_copy(space, walk->iterate.data, walk->takeoff.data);
  walk->jumped = false;
  walk->rest = walk->failures++;
}

void ikm_walk_renew_answer(const ikm_space *space, ikm_walk *walk) {
  ikm_ledger *ledger = &walk->ledger;
  ikm_ledger_choose_window(space, ledger);
  ikm_ledger_mean(space, ledger, ledger->points, ledger->window.first,
                  ledger->count, walk->answer.data);
}

static void enter_block(const ikm_space *space, ikm_walk *walk) {
  const ikm_sampler *sampler = &walk->sampler;
  const ikm_entry entry = {sampler->tally, walk->relaxation, 0};
  ikm_ledger_append(space, &walk->ledger, &entry, sampler->point.data,
                    sampler->residual.data);
  ikm_walk_renew_answer(space, walk);
}

// The way that x has come, in first residuals: about how many full steps its
// slowest part takes to settle.
static double slowness(const ikm_run *run, const ikm_walk *walk) {
  return ikm_wide_distance(&run->space, walk->answer.data, walk->origin.data) /
         (run->status.first_residual + walk->ledger.window.sigma);
}

// The step at which the way between the last two quarters of the run would be
// a mean residual of the size of its noise. It falls like 1 / calls once x has
// settled, and rises while x travels.
static double drift_relaxation(const ikm_space *space,
                               const ikm_ledger *ledger) {
  const double quarter = ikm_ledger_tally(ledger, 0, ledger->count).calls / 4;
  const int middle = ikm_ledger_reach(ledger, ledger->count, quarter);
  if (middle == 0)
    return ledger->entries[ledger->count - 1].relaxation;
  double *newer = ikm_column(space, ledger->work, 0);
  double *older = ikm_column(space, ledger->work, 1);
  const double calls =
      ikm_ledger_mean(space, ledger, ledger->points, middle, ledger->count,
                      newer) +
      ikm_ledger_mean(space, ledger, ledger->points,
                      ikm_ledger_reach(ledger, middle, quarter), middle, older);
  return DRIFT_GAIN * ikm_wide_distance(space, newer, older) /
         (ledger->window.sigma * sqrt(calls / 2));
}

static double next_relaxation(const ikm_run *run, const ikm_walk *walk,
                              double calls) {
  const ikm_window *window = &walk->ledger.window;
  const double mixing =
      fmin(MIXING * slowness(run, walk), fmin(MOST_MIXING, sqrt(calls))) /
      calls;
  const double needed =
      fmax(drift_relaxation(&run->space, &walk->ledger), mixing);
  // An orbit cancels in the means of the quarters, but not in the drift.
  const double held =
      walk->relaxation / (window->drift > window->noise ? 1 : 2);
  return fmin(walk->most_relaxation,
              fmax(needed, fmax(held, walk->least_relaxation)));
}

// Where noise grows with the distance, long steps can feed it. The block is
// then dropped, which biases nothing for long, since the next has to be louder
// still.
static bool feeds_noise(const ikm_space *space, ikm_walk *walk) {
  const double sigma = ikm_tally_sigma(&walk->sampler.tally);
  if (!(sigma > UNSTABLE_NOISE * walk->loudest) || walk->ledger.count == 0)
    return false;
  walk->loudest = sigma;
  shorten_steps(walk);
  ikm_wide_copy(space, walk->iterate.data, walk->answer.data);
  return true;
}

void ikm_walk_close(const ikm_run *run, ikm_walk *walk, double calls) {
  const ikm_space *space = &run->space;
  ikm_ledger *ledger = &walk->ledger;
  const double residual = ikm_sampler_close(space, &walk->sampler);
  if (walk->jumped) {
    if (!(residual <= DELIVERED_GAIN * ledger->window.estimate)) {
      ikm_walk_return(space, walk);
      return;
    }
    walk->jumped = false;
    walk->failures = 0;
    ledger->fresh = ledger->count;
  } else if (walk->sampler.tally.pairs == 0 || feeds_noise(space, walk)) {
    return;
  }
  enter_block(space, walk);
  walk->relaxation = next_relaxation(run, walk, calls);
}

void ikm_walk_restart(const ikm_space *space, ikm_walk *walk) {
  walk->ledger.count = walk->ledger.fresh = 0;
  ikm_wide_copy(space, walk->iterate.data, walk->sampler.point.data);
  enter_block(space, walk);
}

// From further off than x has come, a T with small features looks straight too.
void ikm_walk_note_shape(const ikm_space *space, ikm_walk *walk, bool straight,
                         double span) {
  const double *answer = walk->answer.data;
  const bool is_near =
      span * ikm_wide_distance(space, walk->iterate.data, answer) <=
      ikm_wide_distance(space, walk->origin.data, answer);
  const double growth = is_near ? TRUSTED_GROWTH : DOUBTED_GROWTH;
  walk->least_relaxation = straight ? growth * walk->relaxation : 0;
}

void ikm_walk_calm(ikm_walk *walk) {
  walk->relaxation = walk->most_relaxation = walk->relaxation / 4;
}

bool ikm_walk_diverges(const ikm_walk *walk) { return walk->cuts > MOST_CUTS; }

bool ikm_walk_has_mixed(const ikm_run *run, const ikm_walk *walk) {
  return walk->relaxation * walk->ledger.window.calls >=
         MIXING / 2 * slowness(run, walk);
}
