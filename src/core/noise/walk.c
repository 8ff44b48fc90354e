// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/walk.h"

#include <math.h>

#define ORBIT 1.5

enum {
  PAIR_INTERVAL = 16, // in calls, where a pair would slow the steps down
  // What the driver and the walk hold besides the entries.
  OTHER_VECTORS =
      IKM_SAMPLER_VECTORS + 2 * IKM_LANDMARKS + IKM_WORK_COLUMNS + 10
};

static int capacity(const ikm_config *config) {
  const double columns =
      IKM_HISTORY_BYTES / (sizeof(double) * (double)config->length);
  const double wanted =
      config->memory >= 0 ? config->memory : (columns - OTHER_VECTORS) / 2;
  return (int)fmin(fmax(wanted, IKM_FEWEST_ENTRIES), IKM_MOST_ENTRIES);
}

void ikm_walk_reserve(ikm_run *run, ikm_walk *walk) {
  ikm_space *space = &run->space;
  ikm_sampler_reserve(space, &walk->sampler);
  ikm_ledger_reserve(space, &walk->ledger, capacity(&run->config));
  ikm_reserve_wide(space, &walk->origin, 1);
  ikm_reserve_wide(space, &walk->iterate, 1);
  ikm_reserve_wide(space, &walk->answer, 1);
  ikm_reserve_wide(space, &walk->leap.takeoff, 1);
  ikm_reserve_wide(space, &walk->pull.mean, 1);
  ikm_step_begin(&walk->step, 1, 0); // as without noise, until that is known
}

void ikm_walk_begin(const ikm_run *run, ikm_walk *walk, double first_sigma) {
  const ikm_status *status = &run->status;
  ikm_widen(&run->space, walk->iterate.data, run->best.point.data);
  walk->ledger.window.sigma = status->sigma;
  ikm_step_begin(&walk->step, status->first_residual,
                 fmax(status->sigma, first_sigma));
}

// Whether the last block's residual is much larger than the window's, in which
// it cancels. At a bend, the centre of such an orbit need not be a fixed point,
// and only a walk from there finds out.
static bool circles(const ikm_space *space, const ikm_ledger *ledger) {
  const int last = ledger->count - 1;
  const double noise =
      ikm_ledger_noise(ledger, ledger->entries[last].tally.calls);
  return ikm_wide_norm(space, ikm_ledger_residual(space, ledger, last)) >
         ORBIT * hypot(ledger->window.estimate, noise);
}

static double way_come(const ikm_space *space, const ikm_walk *walk) {
  return ikm_wide_distance(space, walk->answer.data, walk->origin.data);
}

// From further off than x has come, a T with small features looks straight too.
static bool is_straight(const ikm_space *space, const ikm_walk *walk) {
  const double reach = walk->ledger.straight_reach;
  return reach > 0 && IKM_FAR_WING * reach <= way_come(space, walk);
}

void ikm_walk_open(const ikm_space *space, ikm_walk *walk, double length,
                   bool may_leap) {
  const ikm_ledger *ledger = &walk->ledger;
  double *iterate = walk->iterate.data;
  walk->length = length;
  if (may_leap && walk->has_news && ikm_step_sees_sharp_bend(&walk->step) &&
      circles(space, ledger) &&
      !ikm_leap_turns_back(space, ledger, walk->answer.data)) {
    ikm_wide_copy(space, iterate, walk->answer.data);
    walk->has_news = false;
    walk->leap.speed = 0;
  }
  if (may_leap)
    ikm_leap_try(space, &walk->leap, ledger, length, iterate, &walk->pull);
  if (walk->leap.kind != IKM_PUSH)
    ikm_pull_stop(&walk->pull);
  if (may_leap && !walk->leap.kind && !ikm_window_drifts(&ledger->window) &&
      is_straight(space, walk))
    ikm_pull_against_drift(space, &walk->pull, ledger, length);
  ikm_sampler_open(space, &walk->sampler, iterate);
}

bool ikm_walk_take(const ikm_space *space, ikm_walk *walk,
                   const ikm_sample *sample) {
  ikm_sampler *sampler = &walk->sampler;
  const ikm_tally *tally = &sampler->tally;
  const ikm_window *window = &walk->ledger.window;
  ikm_step *step = &walk->step;
  // Two calls and a double step are as good as two steps, and show the noise.
  const bool paired = walk->length - tally->calls >= 2 &&
                      (2 * step->length <= step->most || tally->pairs == 0 ||
                       (tally->calls >= PAIR_INTERVAL * tally->pairs &&
                        !ikm_window_drifts(window)));
  const double length = fmin(step->most, (paired ? 2 : 1) * step->length);
  if (!ikm_sampler_take(space, sampler, sample, paired, walk->iterate.data,
                        length))
    return false;
  if (!sampler->awaits_twin)
    ikm_pull_apply(space, &walk->pull, sampler->latest.data, length,
                   walk->iterate.data);
  ikm_ledger_watch_for_event(&walk->ledger, sampler);
  if (!walk->leap.kind) {
    ikm_step_watch_growth(step, sampler->latest_norm, window->sigma);
    return true;
  }
  return sampler->awaits_twin ||
         !ikm_leap_is_hopeless(&walk->leap,
                               ikm_wide_norm(space, sampler->residual.data) /
                                   tally->calls,
                               ikm_ledger_noise(&walk->ledger, tally->calls));
}

// Momentum can carry x out of T's domain in the last step of a block.
bool ikm_walk_is_on_trial(const ikm_walk *walk) {
  return walk->leap.kind || walk->leap.was_pushed;
}

void ikm_walk_retreat(const ikm_space *space, ikm_walk *walk) {
  const ikm_ledger *ledger = &walk->ledger;
  if (walk->leap.kind) {
    ikm_leap_take_back(space, &walk->leap, walk->iterate.data);
    return;
  }
  ikm_wide_copy(space, walk->iterate.data,
                ikm_ledger_point(space, ledger, ledger->count - 1));
  walk->leap.was_pushed = false;
  walk->leap.speed = 0;
}

void ikm_walk_renew_answer(const ikm_space *space, ikm_walk *walk) {
  ikm_ledger *ledger = &walk->ledger;
  ikm_ledger_choose_window(space, ledger);
  ikm_ledger_reweigh(space, ledger);
  ikm_window_mean(space, ledger, ledger->points, walk->answer.data);
}

static void enter_block(const ikm_space *space, ikm_walk *walk) {
  const ikm_sampler *sampler = &walk->sampler;
  const ikm_entry entry = {.tally = sampler->tally,
                           .relaxation = walk->step.length};
  ikm_ledger_append(space, &walk->ledger, &entry, sampler->point.data,
                    sampler->residual.data);
  ikm_walk_renew_answer(space, walk);
  walk->has_news = true;
}

// The way that x has come, in first residuals: about how many full steps its
// slowest part takes to settle.
static double slowness(const ikm_run *run, const ikm_walk *walk) {
  return way_come(&run->space, walk) /
         (run->status.first_residual + walk->ledger.window.sigma);
}

// Whether even the longest steps leave a drift, and one too large for scatter
// at a bend to have made it.
static bool travels(const ikm_space *space, const ikm_walk *walk) {
  const ikm_window *window = &walk->ledger.window;
  return walk->step.length >= walk->step.most &&
         window->drift > 2 * window->noise &&
         (is_straight(space, walk) ||
          window->drift > ikm_ledger_kick(&walk->ledger) / 2);
}

void ikm_walk_close(const ikm_run *run, ikm_walk *walk, double calls) {
  const ikm_space *space = &run->space;
  const ikm_ledger *ledger = &walk->ledger;
  const ikm_tally *tally = &walk->sampler.tally;
  const double residual = ikm_sampler_close(space, &walk->sampler);
  if (walk->leap.kind &&
      !ikm_leap_passes(&walk->leap, residual,
                       ikm_ledger_noise(ledger, tally->calls),
                       ikm_tally_level(tally))) {
    ikm_leap_take_back(space, &walk->leap, walk->iterate.data);
    return;
  }
  ikm_leap_keep(&walk->leap);
  if (tally->pairs == 0)
    return;
  enter_block(space, walk);
  ikm_step_adapt(space, &walk->step, ledger, slowness(run, walk), calls);
  ikm_leap_steer(space, &walk->leap, ledger, walk->iterate.data,
                 travels(space, walk), calls);
}

void ikm_walk_restart(const ikm_space *space, ikm_walk *walk) {
  walk->ledger.count = walk->ledger.fresh = 0;
  walk->ledger.event_size = walk->leap.speed = 0;
  ikm_wide_copy(space, walk->iterate.data, walk->sampler.point.data);
  enter_block(space, walk);
}

double ikm_walk_wing_reach(const ikm_space *space, const ikm_walk *walk) {
  return IKM_WINGSPAN *
         ikm_wide_distance(space, walk->iterate.data, walk->answer.data);
}

void ikm_walk_note_shape(const ikm_space *space, ikm_walk *walk,
                         bool straight) {
  walk->ledger.straight_reach = straight ? ikm_walk_wing_reach(space, walk) : 0;
  ikm_step_note_shape(&walk->step, straight, is_straight(space, walk));
}

bool ikm_walk_has_mixed(const ikm_run *run, const ikm_walk *walk) {
  return ikm_step_mixes(&walk->step, walk->ledger.window.calls,
                        slowness(run, walk));
}
