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

#include "ikm_status.h"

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

// Fills only the steps from `first` to `last`, so that a caller can pause
// between pieces.
void ikm_fill_schedule(double horizon, double tuning, int64_t first,
                       int64_t last, const ikm_schedule_columns *columns);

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

// The first returns the sample size of call `index` (from 0) out of `calls`, in
// a run of fixed steps. The second returns the horizon that suits so many
// samples.
double ikm_equal_share(double samples, double calls, double index);
double ikm_sampling_horizon(double samples, double least_samples);

// Methods

typedef struct ikm_method ikm_method;

enum {
  // The parts of the configuration that a method reads.
  IKM_TAKES_TUNING = 1 << 0,
  IKM_TAKES_RELAXATION = 1 << 1,
  IKM_TAKES_DAMPING = 1 << 2, // and step_size
  IKM_TAKES_SCHEDULE = 1 << 3,
  IKM_TAKES_PREVIOUS = 1 << 4,
  IKM_QUERIES_PREVIOUS = 1 << 5, // only in a run to a horizon
  // The method chooses its steps from the answers of T, so a horizon is only
  // its budget.
  IKM_ADAPTIVE = 1 << 6,
  IKM_ADAPTS_TO_NOISE = 1 << 7,
  IKM_HAS_SCHEDULE = 1 << 8,      // of alpha, beta and lambda
  IKM_HAS_EXTRAPOLATIONS = 1 << 9 // y_K and z_K
};

// Returns a list of all methods, which ends with NULL.
const ikm_method *const *ikm_methods(void);
const char *ikm_method_name(const ikm_method *method);
unsigned ikm_method_traits(const ikm_method *method);

// Solving

// Values for steps 1, 2, ...; the last one holds from then on. They are read
// when a step needs them, so the caller may change them between steps.
typedef struct {
  const double *values;
  size_t count;
} ikm_sequence;

#define IKM_DEFAULT (-1)
#define IKM_MAX_MEMORY 10000

typedef enum { IKM_TO_HORIZON, IKM_TO_TOLERANCE } ikm_goal;

// What runs have learnt about T, as data that any release can use. The matrices
// have `count` columns of config.length doubles, oldest first. The age of a
// column is 0 if it is about the T of this run, 1 if it is about the T of the
// run before, and so on.

// Under noise: points, and the mean of the answers at each.
typedef struct {
  size_t count;
  double *points, *answers;
  // How many samples each answer is a mean of. With separate problems, each
  // column has a weight for each problem, which is 0 where it has no answer.
  double *weights;
  double *ages; // NULL if all are 0
} ikm_observations;

// For an exact T: a secant is the difference between two calls.
typedef struct {
  size_t count;
  double *steps;   // the changes of x
  double *changes; // the changes of x - T(x)
  double *ages;
} ikm_secants;

// What a run begins with. The caller keeps the arrays, and the core only reads
// them.
typedef struct {
  ikm_secants secants;
  ikm_observations observations; // of earlier runs only
  bool exact;    // a run of the chain has converged, and found no noise
  bool attracts; // the last run converged to a point that seems to attract
  bool wanted;   // the run is part of a chain, if only as the first
} ikm_warm_start;

typedef struct {
  const ikm_method *method;
  size_t length;
  bool single, is_complex;
  // The number of separate problems, or 0 if x is one problem. Each problem has
  // length / problems consecutive numbers.
  size_t problems;
  ikm_goal goal;
  int64_t horizon;    // for IKM_TO_HORIZON
  double tolerance;   // on the residual, or IKM_DEFAULT
  double tolerance_x; // on the distance to the fixed point, or IKM_DEFAULT
  int64_t max_calls, max_updates;
  bool budget_is_given; // the user chose one of those two, and it is finite
  double tuning;        // or IKM_DEFAULT
  double damping, step_size;
  ikm_sequence alpha, beta, lambda; // KM reads lambda alone
  int memory;                       // or IKM_DEFAULT
  bool average;
  bool batches; // ikm_batch_add will be used
  // The usual size of each real number in x, or NULL. The caller keeps it.
  const double *typical;
  int noisy;   // 1 or 0 if the user knows, and otherwise IKM_DEFAULT
  int queries; // the most that the caller would have under way at once
  // What the sample sizes may add up to, and the least one. 0 if T takes none.
  double samples, least_samples;
  ikm_warm_start warm;
  bool keeps_secants; // ikm_secants_of will be called
  bool is_stored;     // after every few calls, by ikm_tell or a checkpoint
  bool zeroed;        // its blocks start as zeros, which a snapshot leaves out
} ikm_config;

// Returns the coefficients of step k, for a method that has a schedule and
// takes no tuning.
ikm_coefficients ikm_method_coefficients(const ikm_config *config, int64_t k);

typedef enum {
  IKM_ASK_NEXT,  // query the point written to `next`
  IKM_ASK_AGAIN, // query the same point; `next` is untouched
  IKM_DONE       // `next` holds the result
} ikm_request;

typedef struct ikm_solver ikm_solver;

// The bytes that ikm_create would allocate, and Anderson's history length.
double ikm_workspace_bytes(const ikm_config *config);
int ikm_memory(const ikm_config *config);

// Returns NULL if memory runs out.
ikm_solver *ikm_create(const ikm_config *config);
void ikm_destroy(ikm_solver *solver);

// Writes the first query. `previous` is x_0, or NULL for x_1.
void ikm_start(ikm_solver *solver, const void *x1, const void *previous,
               void *query);

// Tells the solver T's answer at `query`. `next` may be the same vector as
// `answer`, but not as `query`. If the query is a guess at which T has failed,
// pass NULL as the answer.
ikm_request ikm_tell(ikm_solver *solver, const void *query, const void *answer,
                     void *next);

// The queries after the current one that are already decided, so that T can be
// called at all of them at once. Their answers are still told one by one.
int ikm_queries_ahead(const ikm_solver *solver);
// Writes the one that is `index` + 1 ahead, and returns its sample size.
double ikm_query_ahead(const ikm_solver *solver, int index, void *query);

// The returned status is kept up to date for as long as the solver exists.
const ikm_status *ikm_report(const ikm_solver *solver);

// Returns the name of the driver, which decides when to stop. Examples are
// "horizon", "tolerance" and "budget".
const char *ikm_driver_name(const ikm_solver *solver);

// What has been told since the start, as the limits of the config count it.
typedef struct {
  double calls, updates, samples;
} ikm_effort;

ikm_effort ikm_spent(const ikm_solver *solver);
// Whether a limit or a stop may end the run at the next ikm_tell.
bool ikm_is_at_limit(const ikm_solver *solver);

// Makes the next ikm_tell bring the run to an end.
void ikm_stop(ikm_solver *solver);

// These pass on evidence about T that only the caller can see.
void ikm_note_random_draws(ikm_solver *solver);
void ikm_note_single_answers(ikm_solver *solver);
// Takes back the note of random draws, when they turn out not to be T's.
void ikm_forget_random_draws(ikm_solver *solver);

// Turns the run's vectors complex, with `typical` as the new config.typical. It
// returns false if memory runs out, and then only ikm_destroy may follow.
bool ikm_turn_complex(ikm_solver *solver, const double *typical);

// The first tells whether the iterate x_k is another point than the query. If
// so, the second writes x_k.
bool ikm_iterate_differs(const ikm_solver *solver);
void ikm_iterate(const ikm_solver *solver, const void *query, void *iterate);

// What the run would return if it ended here, without another call.
void ikm_result_so_far(const ikm_solver *solver, const void *query,
                       void *result);

// Returns the residual of that point, or NaN if it is unknown.
double ikm_residual_so_far(const ikm_solver *solver);

// Writes y_K and z_K after the run has ended, for a method with
// IKM_HAS_EXTRAPOLATIONS. Returns false if the run did not reach a horizon.
bool ikm_extrapolations(const ikm_solver *solver, const void *result, void *y,
                        void *z);

// The standard error of each real number in the result. It is NaN where the run
// cannot tell.
bool ikm_has_standard_error(const ikm_solver *solver);
void ikm_standard_error(const ikm_solver *solver, void *errors);

// The covariance of the result's error has length by length numbers, which are
// NaN where the run cannot tell. It exists only if there are standard errors,
// and only up to this length.
enum { IKM_MAX_COVARIANCE = 500 };
void ikm_covariance(const ikm_solver *solver, double *covariance);

// The mean of the answers added since the last mean was taken.
void ikm_batch_add(ikm_solver *solver, const void *answer);
void ikm_batch_mean(ikm_solver *solver, void *mean);
double ikm_batch_count(const ikm_solver *solver);

// With config.problems: how one of the problems has ended, or how it stands.
typedef struct {
  ikm_outcome outcome;
  double residual, tolerance;
  bool repelling; // plain iteration moves away from its result
  bool coupled;   // its answer changed while only other problems moved
} ikm_problem_status;

ikm_problem_status ikm_report_problem(const ikm_solver *solver, size_t index);

// Snapshots: a whole run as bytes, for builds with the same ikm_build_id

const char *ikm_build_id(void);

// What the solver has allocated, less the log of its secants.
double ikm_reserved_bytes(const ikm_solver *solver);
// Returns the size, a multiple of 8. Only counts if `bytes` is NULL.
size_t ikm_take_snapshot(ikm_solver *solver, void *bytes);

typedef struct {
  const char *driver;
  const void *bytes;
  size_t size;
} ikm_snapshot;

// Tells whether the run in the snapshot can continue under `config`, whose
// limits may be higher than before.
bool ikm_snapshot_fits(const ikm_config *config, ikm_snapshot snapshot);
// If so, call this in place of ikm_start. If it returns false, only ikm_destroy
// may follow.
bool ikm_restore(ikm_solver *solver, ikm_snapshot snapshot);
// The first tells whether the run could continue after its end. The second
// makes a restored run do so. `query` holds the result, and gets the next
// query.
bool ikm_can_reopen(const ikm_solver *solver);
void ikm_reopen(ikm_solver *solver, void *query);

// Secants: what a run on an exact T has learnt, for any release

// Returns how many there are, and writes them unless `room` is NULL.
size_t ikm_secants_of(const ikm_solver *solver, const ikm_secants *room);

// Observations: what a run under noise has learnt, for any release

// `work` has room for two columns. With room for fewer than all, neighbours are
// merged into their means; but with separate problems there must be room for
// all.
size_t ikm_count_observations(const ikm_solver *solver, double *work);
void ikm_observations_of(const ikm_solver *solver, ikm_observations room,
                         double *work);

bool ikm_can_recall(const ikm_config *config);
// If so, call this in place of ikm_start. If it returns false, only ikm_destroy
// may follow.
bool ikm_recall(ikm_solver *solver, const void *x, ikm_observations known,
                double sigma, double first_residual, void *query);

// Named fields, for any release

typedef enum {
  IKM_FIELD_NUMBER,
  IKM_FIELD_COUNT,
  IKM_FIELD_FLAG,
  IKM_FIELD_TABLE, // of doubles
  IKM_FIELD_VECTOR,
  IKM_FIELD_WIDE // a vector in double precision, whatever config.single says
} ikm_field_kind;

typedef struct {
  const char *name;
  ikm_field_kind kind;
  void *address; // inside the solver; for a vector, of its data
  size_t count;  // of a table
} ikm_field;

enum { IKM_MAX_FIELDS = 64 };

typedef struct {
  size_t count;
  ikm_field fields[IKM_MAX_FIELDS];
} ikm_state;

// These fields are all that a run of fixed steps needs to continue. To read
// them back, create and start a solver with the same driver. List the fields
// and set the scalars. Then list them again, copy the arrays in, and call
// ikm_resume.
void ikm_list_state(ikm_solver *solver, ikm_state *state);
double ikm_get_scalar(const ikm_field *field);
// False if the field cannot hold the value.
bool ikm_set_scalar(const ikm_field *field, double value);

// `query` holds the start, and gets the next query. False if the state makes no
// sense.
bool ikm_resume(ikm_solver *solver, void *query);

// Vectors

// The 2-norm of a - b, free of overflow and underflow.
double ikm_distance(const void *a, const void *b, size_t length, bool single);

bool ikm_all_finite(const void *vector, size_t length, bool single);

// The first tells whether a real vector lies between the bounds. The second
// moves it to the nearest point that does.
bool ikm_is_within(const void *vector, const double *lower, const double *upper,
                   size_t length, bool single);
void ikm_project(void *vector, const double *lower, const double *upper,
                 size_t length, bool single);

// Asks the system for large pages under a large block, where it has them.
void ikm_advise_large_pages(void *block, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
