// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs one scalar search for each entry of x.

#include "separable/scalar_group.h"
#include "separable/separable.h"
#include "vector/element.h"

#include <stdatomic.h>
#include <string.h>

// The share of x by which a result may be off. The steps converge so fast that
// the four digits beyond the promised six cost less than one call.
#define DEFAULT_SHARE 1e-10

static ikm_scalar_group *group_of(const ikm_run *run, size_t index) {
  return (ikm_scalar_group *)ikm_separable_of(run)->searches.data +
         index / IKM_GROUP;
}

static ikm_scalar_search search_of(const ikm_run *run, size_t index) {
  return ikm_load_search(group_of(run, index), index % IKM_GROUP);
}

void ikm_entries_reserve(ikm_run *run) {
  const size_t groups = (run->config.problems + IKM_GROUP - 1) / IKM_GROUP;
  ikm_reserve_table(&run->space, &ikm_separable_of(run)->searches,
                    groups * (sizeof(ikm_scalar_group) / sizeof(double)));
}

static bool is_usable(double slope) { return slope < 0 && slope > -1e30; }

// Each entry takes its slope from the newest secant that has moved it.
void ikm_entries_start(ikm_run *run) {
  const ikm_secants *secants = &run->config.warm.secants;
  const size_t length = run->config.length;
  for (size_t j = 0; j < secants->count; j++)
    for (size_t i = 0; i < length; i++) {
      const double slope =
          -secants->changes[j * length + i] / secants->steps[j * length + i];
      if (is_usable(slope))
        group_of(run, i)->known_slope[i % IKM_GROUP] = slope;
    }
}

size_t ikm_entries_secants(const ikm_run *run, const ikm_secants *room) {
  if (!room)
    return 1;
  for (size_t i = 0; i < run->config.length; i++) {
    const double slope = group_of(run, i)->known_slope[i % IKM_GROUP];
    const bool known = is_usable(slope) && !ikm_problems_of(run)[i].repelling;
    room->steps[i] = known;
    room->changes[i] = known ? -slope : 0;
  }
  room->ages[0] = 0;
  return 1;
}

static ikm_scalar_goal goal_of(const ikm_run *run) {
  const ikm_config *config = &run->config;
  // A run with K and no tolerance goes on to the rounding level.
  return (ikm_scalar_goal){run->epsilon, run->space.kernels->largest / 4,
                           config->tolerance, config->tolerance_x,
                           config->goal == IKM_TO_HORIZON ? 0 : DEFAULT_SHARE};
}

// T does not say which entry it has refused, so all of them step back.
static ikm_progress_report retreat(const ikm_run *run, const void *query,
                                   void *next) {
  for (size_t i = 0; i < run->config.length; i++) {
    const ikm_scalar_search search = search_of(run, i);
    ikm_set_entry(run, next, i,
                  ikm_scalar_retreat(&search, ikm_entry(run, query, i)));
  }
  return (ikm_progress_report){.unchecked = true};
}

// One pass over some entries. The batch holds `count` of them, from the index
// `first` on.
typedef struct {
  ikm_batch_results results;
  ikm_scalar_batch batch;
  ikm_run *run;
  ikm_progress_report report;
  size_t first, count;
} entries_pass;

// Returns the batch's entries of a vector, as doubles that fill all its lanes.
// They are written to `room` if need be.
static const double *lanes_of(const entries_pass *pass, const void *vector,
                              bool single, double *room) {
  if (!single && pass->count == IKM_BATCH)
    return (const double *)vector + pass->first;
  for (size_t lane = 0; lane < IKM_BATCH; lane++)
    room[lane] =
        lane < pass->count ? get(single, vector, pass->first + lane) : NAN;
  return room;
}

// Takes an answer that the vectorised loops have left alone.
static void take_lane(entries_pass *pass, size_t lane) {
  ikm_problem *problem = &ikm_problems_of(pass->run)[pass->first + lane];
  ikm_scalar_search search = ikm_load_search(
      group_of(pass->run, pass->first + lane), lane % IKM_GROUP);
  const ikm_reading now = ikm_lane_reading(&pass->batch, lane);
  pass->results.next[lane] = now.x;
  if (search.phase == ENDED) {
    search.residual = now.answer == now.x ? 0 : fabs(now.change);
    pass->report.changed |=
        ikm_recheck(pass->run, problem, search.residual, fabs(now.x));
  } else {
    pass->results.next[lane] = ikm_scalar_tell(&search, problem, &now);
    pass->report.running += search.phase != ENDED;
    pass->report.unchecked |= problem->unchecked;
  }
  ikm_store_search(group_of(pass->run, pass->first + lane), lane % IKM_GROUP,
                   &search);
}

static void take_batch(entries_pass *pass) {
  ikm_scalar_batch *batch = &pass->batch;
  batch->groups = group_of(pass->run, pass->first);
  batch->count = (pass->count + IKM_GROUP - 1) / IKM_GROUP;
  ikm_take_routine_answers(batch, &pass->results);
  int64_t verdicts = 0;
  for (size_t lane = 0; lane < pass->count; lane++) {
    verdicts |= pass->results.verdict[lane];
    pass->report.running += pass->results.verdict[lane] & IKM_LANE_RUNNING;
  }
  if (verdicts <= IKM_LANE_RUNNING)
    return;
  // The lanes are listed first, which spares a branch that cannot be predicted.
  uint8_t listed[IKM_BATCH + 1];
  size_t count = 0;
  for (size_t lane = 0; lane < pass->count; lane++) {
    listed[count] = (uint8_t)lane;
    count += pass->results.verdict[lane] > IKM_LANE_RUNNING;
  }
  ikm_problem *problems = ikm_problems_of(pass->run) + pass->first;
  for (size_t j = 0; j < count; j++) {
    const size_t lane = listed[j];
    const ikm_reading now = ikm_lane_reading(batch, lane);
    if (pass->results.verdict[lane] == IKM_LANE_CONVERGED)
      ikm_scalar_succeed(problems + lane, &now);
    else
      take_lane(pass, lane);
  }
}

// What the threads that share out the entries have in common.
typedef struct {
  ikm_run *run;
  const void *query, *answer;
  void *next;
  atomic_size_t *running;
  atomic_bool *unchecked, *changed;
} entries_task;

static bool take_piece(const void *context, size_t begin, size_t end) {
  const entries_task *task = context;
  ikm_run *run = task->run;
  entries_pass pass = {
      .batch = {.goal = goal_of(run), .is_first = run->calls == 1},
      .run = run,
      .first = begin};
  static const double no_sizes[IKM_BATCH];
  double room[3][IKM_BATCH];
  for (; pass.first < end; pass.first += IKM_BATCH) {
    pass.count = end - pass.first < IKM_BATCH ? end - pass.first : IKM_BATCH;
    pass.batch.x = lanes_of(&pass, task->query, run->config.single, room[0]);
    pass.batch.answer =
        lanes_of(&pass, task->answer, run->config.single, room[1]);
    pass.batch.typical =
        run->config.typical
            ? lanes_of(&pass, run->config.typical, false, room[2])
            : no_sizes;
    take_batch(&pass);
    run->space.kernels->narrow(
        pass.count,
        (char *)task->next + pass.first * run->space.kernels->element_size,
        pass.results.next, 1);
  }
  atomic_fetch_add(task->running, pass.report.running);
  if (pass.report.unchecked)
    atomic_store(task->unchecked, true);
  if (pass.report.changed)
    atomic_store(task->changed, true);
  return true;
}

// Threads take whole batches, about 2 MB of them at a time.
enum { PIECE_LENGTH = 128 * IKM_BATCH };

ikm_progress_report ikm_entries_tell(ikm_run *run, const void *query,
                                     const void *answer, void *next) {
  if (!answer)
    return retreat(run, query, next);
  const ikm_config *config = &run->config;
  atomic_size_t running = 0;
  atomic_bool unchecked = false;
  atomic_bool changed = false;
  const entries_task task = {run,      query,      answer,  next,
                             &running, &unchecked, &changed};
  // This is the run's only loop, so it may count as any kind.
  ikm_run_loop(&run->space, IKM_LOOP_SUM,
               config->length / IKM_GROUP * sizeof(ikm_scalar_group),
               (ikm_loop){take_piece, &task, config->length, PIECE_LENGTH});
  // Noise shows only once some problem has been asked twice about one point.
  ikm_separable *state = ikm_separable_of(run);
  const bool is_confirmed =
      state->has_ended_problem || config->noisy == 0 || config->warm.exact;
  state->has_ended_problem = running < config->problems;
  return (ikm_progress_report){.running = running,
                               .unchecked = unchecked || !is_confirmed,
                               .changed = changed};
}

void ikm_entries_results(const ikm_run *run, const void *query, void *results) {
  for (size_t i = 0; i < run->config.length; i++) {
    const ikm_scalar_search search = search_of(run, i);
    ikm_set_entry(run, results, i,
                  ikm_scalar_result(&search, ikm_entry(run, query, i)));
  }
}

double ikm_entries_residual(const ikm_run *run, size_t index) {
  const ikm_scalar_search search = search_of(run, index);
  return search.phase <= RESTARTING ? NAN : search.residual;
}
