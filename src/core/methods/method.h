// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A method chooses the next query. To add one, write a file that defines an
// ikm_method, and add a row to table.c.

#ifndef IKM_METHOD_H
#define IKM_METHOD_H

#include "run/run.h"
#include "run/state.h"

// These hooks are for a method whose iterate x_k lags behind its query.
typedef struct {
  bool (*query_leads)(const ikm_run *run);
  // The first writes x_k for the history or an average, and the second writes
  // it as the result.
  void (*iterate)(const ikm_run *run, const void *query, void *iterate);
  void (*result)(const ikm_run *run, const void *query, void *result);
  // After the step to the horizon: turns the query into x_K.
  void (*arrive)(ikm_run *run, void *query);
  // Returns the last finite iterate, after a step that was not finite.
  const void *(*last_finite)(const ikm_run *run);
} ikm_lag;

// Every hook but `step` may be NULL.
struct ikm_method {
  const char *name;
  unsigned traits;
  size_t state_size;
  // Reserves vectors, without touching their data.
  void (*reserve)(ikm_run *run);
  // Writes the first query, which is otherwise x_1.
  void (*start)(ikm_run *run, const void *x1, const void *previous,
                void *query);
  // Writes the next query, which may overwrite the answer, and tells whether it
  // is finite. Sets status.speculative when the query is a guess.
  bool (*step)(ikm_run *run, const ikm_sample *sample, void *next);
  // Writes another query in place of a guess that failed.
  void (*retreat)(ikm_run *run, void *next);
  // From its next step on, it measures each entry in units of run->scales.
  void (*rescale)(ikm_run *run);
  // Returns how far x may be from the fixed point for each unit of residual, as
  // far as the method knows.
  double (*amplification)(ikm_run *run);
  // Adds to the status what it knows of the point that the run ends at.
  void (*conclude)(ikm_run *run);
  // Lists what a run of K steps needs to be resumed, beyond what `start` sets.
  void (*list_state)(ikm_run *run, ikm_state *state);

  // With IKM_HAS_EXTRAPOLATIONS: writes y_K and z_K, given the K-th iterate.
  // Without the hook, both are that iterate.
  void (*extrapolations)(const ikm_run *run, const void *iterate, void *y,
                         void *z);
  // Returns the coefficients of step k. Every method with IKM_HAS_SCHEDULE has
  // this hook, except iKM.
  ikm_coefficients (*coefficients)(const ikm_config *config, int64_t k);
  const ikm_lag *lag;
};

#endif
