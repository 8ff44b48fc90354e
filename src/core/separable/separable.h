// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A run of many separate problems that share each call of T.
//
// driver.c decides when the run ends. It hands each answer to one of two kinds
// of search. entries.c runs a compact search for each real number of an exact
// T. parts.c runs an ordinary solver, called a part, for each problem of any
// other kind.
//
// A problem that has ended stays at its result while the others go on. So each
// later call measures its residual again, and the last call is at the result of
// the whole run. That is how noise is seen, and a T that is not separable.

#ifndef IKM_SEPARABLE_H
#define IKM_SEPARABLE_H

#include "separable/problem.h"
#include "solver.h"

typedef struct {
  ikm_vector problems; // a table of ikm_problem
  ikm_vector searches; // a table of ikm_scalar_search, until there are parts
  ikm_vector rechecks; // for parts: a table of sums over their later answers
  ikm_vector sigmas;   // for parts: a table of their noise, as it is stored

  int64_t calls_before_parts;
  bool has_ended_problem;
  int64_t disturbances; // calls in which the answer of an ended problem changed
  int refusals;         // answers in a row that T has refused

  // A query is repeated to tell noise from the effect of the other problems.
  ikm_vector first_answer;
  bool wants_repeat, repeating;
  bool saw_noise;  // some part has
  bool is_noisy;   // T is known to be
  bool is_coupled; // T is known not to be separable
} ikm_separable;

// What one answer has done to the problems.
typedef struct {
  size_t running;
  bool unchecked; // the run must not end before another call
  bool changed;   // the answer of a problem that had ended has changed
  bool saw_noise; // a part has got two different answers at one point
} ikm_progress_report;

static inline ikm_separable *ikm_separable_of(const ikm_run *run) {
  return run->driver_state;
}

static inline ikm_problem *ikm_problems_of(const ikm_run *run) {
  return ikm_separable_of(run)->problems.data;
}

// The run is the first member of its solver.
static inline ikm_solver **ikm_parts_of(const ikm_run *run) {
  return ((const ikm_solver *)run)->parts;
}

static inline size_t ikm_part_length(const ikm_run *run) {
  return run->config.length / run->config.problems;
}

static inline double ikm_entry(const ikm_run *run, const void *vector,
                               size_t i) {
  return run->config.single ? ((const float *)vector)[i]
                            : ((const double *)vector)[i];
}

static inline void ikm_set_entry(const ikm_run *run, void *vector, size_t i,
                                 double value) {
  if (run->config.single)
    ((float *)vector)[i] = (float)value;
  else
    ((double *)vector)[i] = value;
}

// Takes the new residual of a problem that has ended on an exact T, at a point
// of this size. It tells whether the residual has changed.
bool ikm_recheck(const ikm_run *run, ikm_problem *problem, double residual,
                 double size);

// The functions of both kinds have the same meaning. A NULL answer is a
// refusal. `next` may be the answer. `results` writes what the problems that
// are still running would return, and may write over the query.

void ikm_entries_reserve(ikm_run *run);
void ikm_entries_start(ikm_run *run);
ikm_progress_report ikm_entries_tell(ikm_run *run, const void *query,
                                     const void *answer, void *next);
void ikm_entries_results(const ikm_run *run, const void *query, void *results);
// Of a search that is still running.
double ikm_entries_residual(const ikm_run *run, size_t index);
size_t ikm_entries_secants(const ikm_run *run, const ikm_secants *room);

// The memory that parts would need.
double ikm_parts_workspace(const ikm_run *run);
// Sets space.failed if memory runs out.
void ikm_parts_reserve(ikm_run *run);
void ikm_parts_start(ikm_run *run, void *query);
void ikm_parts_list_state(ikm_run *run, ikm_state *state);
bool ikm_parts_resume(ikm_run *run, void *query);
// With `last`, the parts wind up.
ikm_progress_report ikm_parts_tell(ikm_run *run, const void *query,
                                   const void *answer, void *next, bool last);
void ikm_parts_results(const ikm_run *run, const void *query, void *results);
// Marks the parts whose noisy answers after their end show a residual.
void ikm_parts_judge_rechecks(ikm_run *run);
void ikm_parts_standard_error(const ikm_run *run, void *errors);
void ikm_parts_covariance(const ikm_run *run, double *covariance);

// part_knowledge.c. A part's share of config.warm is written to `numbers`,
// which has room for ikm_part_knowledge_size of them.
size_t ikm_part_knowledge_size(const ikm_run *run);
ikm_warm_start ikm_deal_knowledge(const ikm_run *run, size_t index,
                                  double *numbers);
// Starts a part from the observations of the run that is resumed, if it has
// any.
bool ikm_recall_part(const ikm_run *run, size_t index, const void *x,
                     double sigma, void *query);
size_t ikm_parts_secants(const ikm_run *run, const ikm_secants *room);
size_t ikm_parts_observations(const ikm_run *run, const ikm_observations *room);

// part_storage.c makes the parts, and serves the driver's hooks for them.
bool ikm_create_parts(ikm_solver *solver);
ikm_config ikm_part_config(const ikm_run *run, size_t index);
void ikm_free_parts(ikm_solver *solver);
double ikm_parts_bytes(const ikm_solver *solver);
size_t ikm_store_parts(ikm_solver *solver, void *bytes);
bool ikm_restore_parts(ikm_solver *solver, const void *bytes, size_t size);

#endif
