// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The whole interface of the numerical core.
//
// The core never calls the operator. It names a point and is told the answer:
//
//   ikm_solver *solver = ikm_create(&config);
//   ikm_start(solver, x1, NULL, query);
//   do {
//     answer = T(query);
//     request = ikm_tell(solver, query, answer, answer);
//     if (request != IKM_ASK_AGAIN)
//       swap(query, answer);
//   } while (request != IKM_DONE);
//   // query is now the result, and ikm_report(solver) describes it.
//   ikm_destroy(solver);
//
// A vector is config.length floats or doubles. Complex data is real data of
// twice the length. The core prints nothing and has no global state.

#ifndef IKM_H
#define IKM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef IKM_BLAS_64
typedef int64_t ikm_blas_int;
#else
typedef int32_t ikm_blas_int;
#endif

// 2^53: beyond it a double no longer holds every whole number.
#define IKM_MAX_HORIZON 9007199254740992.0

// Schedules

double ikm_tuning_limit(double horizon);
double ikm_default_tuning(double horizon);
bool ikm_tuning_is_admissible(double horizon, double tuning);

typedef struct {
  double alpha, beta, lambda;
} ikm_coefficients;

// Entry k - 1 of a column belongs to step k, but omega[k] is omega_k.
typedef struct {
  double *alpha, *beta, *lambda, *r, *u, *mu, *omega;
} ikm_schedule_columns;

// Fills steps first to last, so that a caller can pause between pieces.
void ikm_fill_schedule(double horizon, double tuning, int64_t first,
                       int64_t last, const ikm_schedule_columns *columns);

ikm_coefficients ikm_fastkm_coefficients(double damping, double step_size,
                                         double k);

// Planning

typedef struct {
  double distance; // D, from x_1 to the nearest fixed point
  double noise;    // sigma
  double bias;     // B_K for ikm_bound, B = B_K / sqrt(K) for ikm_plan_horizon
} ikm_oracle_model;

double ikm_bound(double horizon, double tuning, ikm_oracle_model model);

typedef struct {
  double horizon; // infinite when even IKM_MAX_HORIZON is too short
  double tuning;
} ikm_plan;

ikm_plan ikm_plan_horizon(double tolerance, ikm_oracle_model model);

// Solving

typedef enum {
  IKM_METHOD_IKM,
  IKM_METHOD_KM,
  IKM_METHOD_HALPERN,
  IKM_METHOD_FASTKM,
  IKM_METHOD_ANDERSON,
  IKM_METHOD_AUTO,
  IKM_METHOD_CUSTOM,
  IKM_METHOD_COUNT
} ikm_method_id;

const char *ikm_method_name(ikm_method_id method);

// Values for steps 1, 2, ...; the last one holds from then on. They are read
// when a step needs them, so the caller may change them between steps.
typedef struct {
  const double *values;
  size_t count;
} ikm_sequence;

#define IKM_DEFAULT (-1)
#define IKM_MAX_MEMORY 10000

typedef struct {
  ikm_method_id method;
  size_t length;
  bool single;
  int64_t horizon;  // 0 solves to a tolerance
  double tolerance; // or IKM_DEFAULT
  int64_t max_calls, max_updates;
  double tuning; // or IKM_DEFAULT
  double damping, step_size;
  ikm_sequence alpha, beta, lambda; // KM reads lambda alone
  int memory;                       // or IKM_DEFAULT
  bool average;
  bool batches; // ikm_batch_add will be used
} ikm_config;

// Whether the run steers by measured residuals and returns its best point.
bool ikm_runs_to_tolerance(const ikm_config *config);
// Whether a complete run has y_K and z_K.
bool ikm_is_inertial_family(const ikm_config *config);

typedef enum {
  IKM_ASK_NEXT,  // query the point written to `next`
  IKM_ASK_AGAIN, // query the same point; `next` is untouched
  IKM_DONE       // `next` holds the result
} ikm_request;

typedef enum {
  IKM_RUNNING,
  IKM_CONVERGED,
  IKM_COMPLETED,
  IKM_OUT_OF_BUDGET,
  IKM_STOPPED,
  IKM_NOT_FINITE,
  IKM_OVERFLOWED,
  IKM_AT_ROUNDING_LEVEL,
  IKM_STALLED,
  IKM_NOISY,
  IKM_NO_FIXED_POINT,
  IKM_DIVERGED
} ikm_outcome;

typedef struct {
  ikm_outcome outcome;
  int64_t iteration; // the k of the current query; 0 for Fast KM's z_0
  double residual;   // of the result; NaN when it could not be measured
  double tolerance;  // the one in force
  double noise;      // distance between two answers at one point, if T is noisy
  double empty_radius; // IKM_NO_FIXED_POINT: there is none this near
  bool drifting;       // of late the iterates moved and the residual did not
  bool speculative;    // the query is a guess, which may be refused
  bool remeasuring;    // the query only measures an iterate already reached
} ikm_status;

typedef struct ikm_solver ikm_solver;

// The bytes that ikm_create would allocate, and Anderson's history length.
double ikm_workspace_bytes(const ikm_config *config);
int ikm_memory(const ikm_config *config);

// NULL when memory runs out.
ikm_solver *ikm_create(const ikm_config *config);
void ikm_destroy(ikm_solver *solver);

// Writes the first query. `previous` is x_0, or NULL for x_1.
void ikm_start(ikm_solver *solver, const void *x1, const void *previous,
               void *query);

// `next` may be `answer` but not `query`. A NULL answer refuses a speculative
// query.
ikm_request ikm_tell(ikm_solver *solver, const void *query, const void *answer,
                     void *next);

// Valid, and kept current, for the life of the solver.
const ikm_status *ikm_report(const ikm_solver *solver);

// The next ikm_tell winds the run up.
void ikm_stop(ikm_solver *solver);

// Evidence about T that only the caller can see.
void ikm_note_random_draws(ikm_solver *solver);
void ikm_note_single_answers(ikm_solver *solver);

// Goes on with complex vectors. After false (no memory) only ikm_destroy may
// follow.
bool ikm_widen(ikm_solver *solver);

// Whether the iterate x_k is another point than the query, and if so x_k.
bool ikm_iterate_differs(const ikm_solver *solver);
void ikm_iterate(const ikm_solver *solver, const void *query, void *iterate);

// After a horizon run: whether it has y_K and z_K, and those, given the result.
bool ikm_has_extrapolations(const ikm_solver *solver);
void ikm_extrapolations(const ikm_solver *solver, const void *result, void *y,
                        void *z);

// The mean of the answers added since the last mean was taken.
void ikm_batch_add(ikm_solver *solver, const void *answer);
void ikm_batch_mean(ikm_solver *solver, void *mean);

// The 2-norm of a - b, free of overflow and underflow.
double ikm_distance(const void *a, const void *b, size_t length, bool single);

bool ikm_all_finite(const void *vector, size_t length, bool single);

// Asks the system for large pages under a large block, where it has them.
void ikm_advise_large_pages(void *block, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
