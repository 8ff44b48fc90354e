// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A driver decides when to stop and what to return. To add one, write a file
// that defines an ikm_driver, and add a row to table.c.

#ifndef IKM_DRIVER_H
#define IKM_DRIVER_H

#include "methods/method.h"

// Answers that must agree before a point counts as converged, when T is seen
// to draw random numbers. One sampled residual can be 0 far from the solution.
enum { IKM_RANDOM_CONFIRMATIONS = 64 };

typedef struct {
  const char *name; // stored with the state
  size_t state_size;
  bool (*serves)(const ikm_config *config);
  // IKM_RUNNING for a driver that begins runs. Any other takes over a run that
  // has ended with this outcome.
  ikm_outcome follows;

  // Sets its state up and reserves vectors, without touching their data.
  void (*reserve)(ikm_run *run);
  // Takes over a run from another driver. `query` holds the result so far, and
  // gets the next query. The other driver's state is gone, and the status is as
  // that driver left it.
  ikm_request (*take_over)(ikm_run *run, void *query);
  ikm_request (*tell)(ikm_run *run, ikm_sample *sample, void *next);

  // Writes what the run would return now, without another call. It changes
  // nothing else.
  void (*result_so_far)(const ikm_run *run, const void *query, void *result);

  // The remaining hooks may be NULL.

  // `query` holds x_1, and gets the first query.
  void (*start)(ikm_run *run, void *query);
  // For a driver that runs other solvers, which it keeps in solver->parts. It
  // frees them, and adds them to ikm_reserved_bytes and to a snapshot.
  // `store_parts` returns the size, a multiple of 8, and only counts if `bytes`
  // is NULL. `restore_parts` is called once the rest has been restored.
  void (*free_parts)(ikm_solver *solver);
  double (*parts_bytes)(const ikm_solver *solver);
  size_t (*store_parts)(ikm_solver *solver, void *bytes);
  bool (*restore_parts)(ikm_solver *solver, const void *bytes, size_t size);
  // Lists the state. It may be called between any two calls of `tell`, and
  // after the end.
  void (*list_state)(ikm_run *run, ikm_state *state);
  // Continues a run that has ended, and writes its next query. A driver with
  // this hook may be restored under another goal, so it must read the goal from
  // the config.
  void (*reopen)(ikm_run *run, void *query);
  // This is called once the state has been read back. `query` holds the point
  // that the run was started from, and gets the next query. It returns false if
  // the state makes no sense.
  bool (*resume)(ikm_run *run, void *query);
  // The first tells whether the iterate x_k is another point than the query. If
  // so, the second writes x_k.
  bool (*iterate_differs)(const ikm_run *run);
  void (*iterate)(const ikm_run *run, const void *query, void *iterate);
  // Returns the K-th iterate, which may differ from the result, or NULL before
  // step K.
  const void *(*last_iterate)(const ikm_run *run, const void *result);
  // This gets each answer of a batch, before their mean is told. `index` counts
  // from 0.
  void (*observe)(ikm_run *run, const void *answer, double index);
  // These write the standard error of each real number in the result, and the
  // covariance. Both are NaN where the run cannot tell.
  void (*standard_error)(const ikm_run *run, void *errors);
  void (*covariance)(const ikm_run *run, double *covariance);
  // Returns the sample size of the current query, for a driver that does not
  // set status.samples.
  double (*sample_size)(const ikm_run *run);
  // See ikm_queries_ahead.
  int (*queries_ahead)(const ikm_run *run);
  double (*query_ahead)(const ikm_run *run, int index, void *query);

  // What the run has learnt, in a form that any release can use: points, the
  // mean answer at each, and how many samples that is a mean of, oldest first.
  // `held` writes the one of that index and returns its weight, or 0 after the
  // last. `recall` gives one to a new run, before `resume`.
  double (*held)(const ikm_run *run, size_t index, double *point,
                 double *answer);
  void (*recall)(ikm_run *run, const double *point, const double *answer,
                 double weight);

  // For a driver that keeps secants of its own, and so reads config.warm
  // itself. It returns how many it has, and writes them unless `room` is NULL.
  size_t (*secants)(const ikm_run *run, const ikm_secants *room);
  // The same for observations, in place of `held` and `recall`.
  size_t (*observations)(const ikm_run *run, const ikm_observations *room);
} ikm_driver;

// The driver that serves `config` after `outcome`, or NULL.
const ikm_driver *ikm_driver_for(const ikm_config *config, ikm_outcome outcome);
// Returns the driver of that name, if it serves `config`.
const ikm_driver *ikm_driver_named(const ikm_config *config, const char *name);

#endif
