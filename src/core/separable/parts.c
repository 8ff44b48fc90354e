// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs one ordinary solver, called a part, for each problem.

#include "separable/separable.h"

#include <math.h>
#include <string.h>

// What a part takes besides its vectors: its structs, and the allocator's
// bookkeeping.
enum { PART_OVERHEAD = sizeof(ikm_solver) + 8192 };

// After its end, the mean of a noisy problem's answers shows a residual if it
// exceeds the tolerance by this many standard errors, over this many answers.
// The margin is wide, since thousands of problems may each take the test.
enum { RECHECK_ERRORS = 6, LEAST_RECHECKS = 16 };

// Each row of the table `rechecks` has these, and then the sum of T(x) - x.
enum { COUNT, SQUARES, SUMS };

static size_t part_bytes(const ikm_run *run) {
  return ikm_part_length(run) * run->space.kernels->element_size;
}

static const void *rows(const ikm_run *run, const void *vector, size_t index) {
  return (const char *)vector + index * part_bytes(run);
}

static void *writable_rows(const ikm_run *run, void *vector, size_t index) {
  return (char *)vector + index * part_bytes(run);
}

static double *rechecks_of(const ikm_run *run, size_t index) {
  return (double *)ikm_separable_of(run)->rechecks.data +
         index * (SUMS + ikm_part_length(run));
}

double ikm_parts_workspace(const ikm_run *run) {
  const ikm_config config = ikm_part_config(run, 0);
  return (double)run->config.problems *
         (ikm_workspace_bytes(&config) + PART_OVERHEAD +
          sizeof(double) * (double)ikm_part_knowledge_size(run));
}

void ikm_parts_reserve(ikm_run *run) {
  ikm_space *space = &run->space;
  ikm_reserve_table(space, &ikm_separable_of(run)->rechecks,
                    run->config.problems * SUMS + run->config.length);
  ikm_reserve_table(space, &ikm_separable_of(run)->sigmas,
                    run->config.problems);
  if (space->counting)
    space->bytes += ikm_parts_workspace(run);
  else if (!space->failed)
    space->failed = !ikm_create_parts((ikm_solver *)run);
}

// The noise and the residual of the whole are the norms of those of the parts.
static void sum_up(ikm_run *run) {
  ikm_status *whole = &run->status;
  whole->sigma = whole->residual_estimate = 0;
  whole->calls_needed = NAN;
  whole->speculative = false;
  for (size_t i = 0; i < run->config.problems; i++) {
    const ikm_problem *problem = &ikm_problems_of(run)[i];
    const ikm_status *status = ikm_report(ikm_parts_of(run)[i]);
    whole->speculative |=
        problem->outcome == IKM_RUNNING && status->speculative;
    if (status->sigma == 0 || problem->outcome == IKM_NOT_FINITE ||
        ikm_separable_of(run)->is_coupled)
      continue;
    whole->sigma = hypot(whole->sigma, status->sigma);
    whole->residual_estimate =
        hypot(whole->residual_estimate, problem->residual);
    if (problem->outcome != IKM_CONVERGED)
      whole->calls_needed = fmax(whole->calls_needed, status->calls_needed);
  }
}

// Until a query is repeated, first_answer holds x_1.
static void start_parts(ikm_run *run, const double *sigmas, void *query) {
  const void *x1 = ikm_separable_of(run)->first_answer.data;
  for (size_t i = 0; i < run->config.problems; i++) {
    ikm_problems_of(run)[i] = (ikm_problem){.residual = NAN};
    void *own_query = writable_rows(run, query, i);
    if (sigmas &&
        ikm_recall_part(run, i, rows(run, x1, i), sigmas[i], own_query))
      ikm_separable_of(run)->is_noisy = true;
    else
      ikm_start(ikm_parts_of(run)[i], rows(run, x1, i), NULL, own_query);
  }
  sum_up(run);
}

void ikm_parts_start(ikm_run *run, void *query) {
  ikm_copy(&run->space, ikm_separable_of(run)->first_answer.data, query);
  start_parts(run, NULL, query);
}

// Observations are means, so the noise of each problem is stored beside them.
void ikm_parts_list_state(ikm_run *run, ikm_state *state) {
  if (!ikm_parts_of(run) ||
      !(run->status.sigma > 0 || run->config.warm.observations.count > 0))
    return;
  double *sigmas = ikm_separable_of(run)->sigmas.data;
  for (size_t i = 0; i < run->config.problems; i++)
    sigmas[i] = ikm_report(ikm_parts_of(run)[i])->sigma;
  ikm_list_numbers(state, "sigmas", sigmas, run->config.problems);
}

// A solver recalls in place of its start, so the parts are made anew.
bool ikm_parts_resume(ikm_run *run, void *query) {
  if (!ikm_parts_of(run) || run->config.warm.observations.count == 0)
    return true;
  ikm_free_parts((ikm_solver *)run);
  if (!ikm_create_parts((ikm_solver *)run))
    return false;
  start_parts(run, ikm_separable_of(run)->sigmas.data, query);
  return true;
}

static bool is_noisy(const ikm_solver *part) {
  const ikm_status *status = ikm_report(part);
  return status->sigma != 0 || status->outcome == IKM_NOISY;
}

// Entries that stay infinite count as settled.
static bool recheck(ikm_run *run, size_t index, const void *query,
                    const void *answer) {
  const size_t width = ikm_part_length(run);
  double *sums = rechecks_of(run, index);
  double residual = 0;
  double size = 0;
  for (size_t i = 0; i < width; i++) {
    const double x = ikm_entry(run, query, i);
    const double image = ikm_entry(run, answer, i);
    residual = image == x ? residual : fmax(residual, fabs(image - x));
    size = isfinite(x) ? fmax(size, fabs(x)) : size;
  }
  // The squares are taken in units of the largest entry, and so cannot
  // overflow.
  const double unit = residual > 0 && isfinite(residual) ? residual : 1;
  double squares = 0;
  for (size_t i = 0; i < width; i++) {
    const double x = ikm_entry(run, query, i);
    const double image = ikm_entry(run, answer, i);
    const double change = image == x ? 0 : (image - x) / unit;
    squares += change * change;
  }
  residual = unit * sqrt(squares);
  if (!is_noisy(ikm_parts_of(run)[index]) || ikm_separable_of(run)->is_coupled)
    return ikm_recheck(run, &ikm_problems_of(run)[index], residual, size);
  if (!isfinite(residual))
    return false;
  sums[COUNT]++;
  sums[SQUARES] += residual * residual;
  for (size_t i = 0; i < width; i++)
    sums[SUMS + i] += ikm_entry(run, answer, i) - ikm_entry(run, query, i);
  return false;
}

void ikm_parts_judge_rechecks(ikm_run *run) {
  const ikm_config *config = &run->config;
  // Without TolFun, an error of TolX explains a residual of twice that.
  const double allowed =
      config->tolerance >= 0 ? config->tolerance : 2 * config->tolerance_x;
  for (size_t i = 0; i < config->problems; i++) {
    ikm_problem *problem = &ikm_problems_of(run)[i];
    const double *sums = rechecks_of(run, i);
    if (problem->outcome != IKM_CONVERGED || sums[COUNT] < LEAST_RECHECKS)
      continue;
    const double mean =
        ikm_norm(run->space.double_kernels, ikm_part_length(run), sums + SUMS) /
        sums[COUNT];
    const double variance = fmax(sums[SQUARES] / sums[COUNT] - mean * mean, 0);
    if (mean > allowed + RECHECK_ERRORS * sqrt(variance / sums[COUNT])) {
      problem->outcome = IKM_STALLED;
      problem->residual = mean;
      problem->changed = true;
    }
  }
}

// Hands on what the caller has seen of T.
static void pass_on_evidence(const ikm_run *run, ikm_solver *part) {
  if (run->draws_random_numbers)
    ikm_note_random_draws(part);
  if (run->epsilon > run->space.kernels->epsilon)
    ikm_note_single_answers(part);
}

static void advance(ikm_run *run, size_t index, const void *query,
                    const void *answer, void *next, bool last) {
  ikm_solver *part = ikm_parts_of(run)[index];
  const ikm_status *status = ikm_report(part);
  ikm_problem *problem = &ikm_problems_of(run)[index];
  pass_on_evidence(run, part);
  if (last && (run->stop_requested || !ikm_is_at_limit(part)))
    ikm_stop(part);
  // T does not say which problem it has refused, so all guesses are withdrawn.
  const ikm_request request = answer || status->speculative
                                  ? ikm_tell(part, query, answer, next)
                                  : IKM_ASK_AGAIN;
  if (request == IKM_ASK_AGAIN)
    memcpy(next, query, part_bytes(run));
  if (request != IKM_DONE) {
    problem->residual = ikm_residual_so_far(part);
    return;
  }
  *problem =
      (ikm_problem){.residual = status->residual,
                    .tolerance = fmax(status->tolerance, 0),
                    .outcome = (uint8_t)status->outcome,
                    .repelling = status->repelling,
                    .unchecked = !is_noisy(part) &&
                                 memcmp(next, query, part_bytes(run)) != 0};
}

ikm_progress_report ikm_parts_tell(ikm_run *run, const void *query,
                                   const void *answer, void *next, bool last) {
  ikm_progress_report report = {0};
  for (size_t i = 0; i < run->config.problems; i++) {
    const ikm_problem *problem = &ikm_problems_of(run)[i];
    const void *own_query = rows(run, query, i);
    const void *own_answer = answer ? rows(run, answer, i) : NULL;
    void *own_next = writable_rows(run, next, i);
    if (problem->outcome == IKM_RUNNING) {
      advance(run, i, own_query, own_answer, own_next, last);
      report.saw_noise |= is_noisy(ikm_parts_of(run)[i]) &&
                          problem->outcome != IKM_NOT_FINITE &&
                          !isnan(problem->residual);
    } else {
      report.changed |= answer && recheck(run, i, own_query, own_answer);
      memcpy(own_next, own_query, part_bytes(run));
    }
    report.running += problem->outcome == IKM_RUNNING;
    report.unchecked |= problem->unchecked;
  }
  sum_up(run);
  return report;
}

void ikm_parts_results(const ikm_run *run, const void *query, void *results) {
  for (size_t i = 0; i < run->config.problems; i++)
    if (ikm_problems_of(run)[i].outcome == IKM_RUNNING)
      ikm_result_so_far(ikm_parts_of(run)[i], rows(run, query, i),
                        writable_rows(run, results, i));
    else if (results != query)
      memcpy(writable_rows(run, results, i), rows(run, query, i),
             part_bytes(run));
}

// A problem that was solved without noise has no standard error.
static double error_without_noise(const ikm_run *run, size_t index) {
  const ikm_outcome outcome = ikm_problems_of(run)[index].outcome;
  return outcome == IKM_CONVERGED ? 0 : NAN;
}

void ikm_parts_standard_error(const ikm_run *run, void *errors) {
  const size_t width = ikm_part_length(run);
  for (size_t i = 0; i < run->config.problems; i++) {
    const ikm_solver *part = ikm_parts_of(run) ? ikm_parts_of(run)[i] : NULL;
    if (part && ikm_has_standard_error(part))
      ikm_standard_error(part, writable_rows(run, errors, i));
    else
      for (size_t j = i * width; j < (i + 1) * width; j++)
        ikm_set_entry(run, errors, j, error_without_noise(run, i));
  }
}

// The noise of two problems may be correlated, and no part sees that. So only
// the blocks on the diagonal are written, and the rest stays NaN. Each block is
// first put at the start of its own columns, and then spread out.
void ikm_parts_covariance(const ikm_run *run, double *covariance) {
  const size_t length = run->config.length;
  const size_t width = ikm_part_length(run);
  for (size_t i = 0; ikm_parts_of(run) && i < run->config.problems; i++) {
    double *columns = covariance + i * width * length;
    if (!ikm_has_standard_error(ikm_parts_of(run)[i]))
      continue;
    ikm_covariance(ikm_parts_of(run)[i], columns);
    for (size_t k = width * width; k-- > 0;) {
      const double entry = columns[k];
      columns[k] = NAN;
      columns[k / width * length + i * width + k % width] = entry;
    }
  }
}
