// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a method is. A new one is a file that defines an ikm_method, and a row
// in the table of solver.c.

#ifndef IKM_METHOD_H
#define IKM_METHOD_H

#include "ikm.h"
#include "space.h"

// What a method may see of its run.
typedef struct {
  ikm_config config;
  ikm_space space;
  ikm_status status;
  ikm_vector x1;  // kept in a run to a tolerance, from its first sample on
  double epsilon; // of the answers, which may be coarser than the vectors
  void *state;    // the method's own, zeroed at first
} ikm_run;

// A query and its answer. The norms are not measured in a plain horizon run.
typedef struct {
  const void *point, *answer;
  double residual;
  double size; // the norm of the point
} ikm_sample;

typedef struct {
  const char *name;
  // It steers by residuals, so it runs the same way with a horizon as without.
  bool adaptive;
  // Its iterate lags behind its query, and its state begins with an
  // ikm_inertia.
  bool lags;
  size_t state_size;
  // Reserves vectors, without touching their data. May be NULL.
  void (*reserve)(ikm_run *run);
  // Writes the first query. NULL if that is x_1 and there is nothing to do.
  void (*start)(ikm_run *run, const void *x1, const void *previous,
                void *query);
  // Writes the next query, which may overwrite the answer, and tells whether it
  // is finite. Sets status.speculative when the query is a guess.
  bool (*step)(ikm_run *run, const ikm_sample *sample, void *next);
  // Writes another query in place of a guess that failed. NULL if it makes
  // none.
  void (*retreat)(ikm_run *run, void *next);
  // Writes y_K and z_K, given the K-th iterate. NULL if it has none.
  void (*extrapolations)(const ikm_run *run, const void *iterate, void *y,
                         void *z);
} ikm_method;

extern const ikm_method ikm_method_ikm, ikm_method_km, ikm_method_halpern,
    ikm_method_fastkm, ikm_method_anderson, ikm_method_auto, ikm_method_custom;

#endif
