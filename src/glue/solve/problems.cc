// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/problems.h"

#include <cfloat>
#include <cmath>

#include "glue/host/memory.h"
#include "glue/solve/problem_answers.h"
#include "glue/solve/run.h"

namespace ikm {
namespace {

octave_idx_type problem_count(const job &task) {
  return static_cast<octave_idx_type>(task.config.problems);
}

ikm_problem_status status_of(const run &solving, octave_idx_type index) {
  return ikm_report_problem(solving.solver(), static_cast<std::size_t>(index));
}

bool lies_outside(const bounded_problems &bounded, octave_idx_type index) {
  return !bounded.outside.isempty() && bounded.outside(index);
}

double residual_of(const bounded_problems &bounded, const run &solving,
                   octave_idx_type index) {
  return bounded.residuals.isempty() ? status_of(solving, index).residual
                                     : bounded.residuals(index);
}

// One number for each problem, in the shape of x less its rows.
octave_value in_shape_of_problems(const job &task, const NDArray &column) {
  dim_vector dims = task.start.dims();
  if (problem_count(task) != dims.numel())
    dims(0) = 1;
  return task.form.unpack(column.reshape(dims));
}

} // namespace

bounded_problems problems_within_bounds(const job &task, const run &solving) {
  if (!task.bounds)
    return {};
  const layout &vectors = solving.vectors();
  const auto distances = [&](const octave_value &a, const octave_value &b) {
    return problem_distances(task, vectors, a, b);
  };
  const octave_value raw = solving.unprojected_result();
  const octave_value x = task.bounds.project(vectors, raw);
  const octave_value zero = vectors.convert(NDArray(vectors.dims(), 0));
  const octave_value errors = solving.standard_error();
  const NDArray gaps = distances(x, raw);
  const NDArray sizes = distances(x, zero);
  const NDArray bars = errors.is_defined()
                           ? distances(vectors.convert(errors), zero)
                           : NDArray(gaps.dims(), 0);
  const NDArray &measured = solving.clipped_residuals();
  const octave_value &clipped = solving.last_clipped();
  const NDArray moves =
      clipped.is_defined() ? distances(x, clipped) : NDArray(gaps.dims(), NAN);
  const double epsilon = vectors.single() ? FLT_EPSILON : DBL_EPSILON;
  bounded_problems bounded{NDArray(gaps.dims()), boolNDArray(gaps.dims())};
  for (octave_idx_type i = 0; i < gaps.numel(); i++) {
    const ikm_problem_status status = status_of(solving, i);
    const bool exact = bars(i) == 0;
    double residual = std::hypot(gaps(i), status.residual);
    if (exact && gaps(i) > 0)
      residual = moves(i) == 0 && measured.numel() > i
                     ? measured(i)
                     : gaps(i) + status.residual;
    // A fixed point on a bound is found only as well as any other.
    const double blur =
        exact ? 10 * std::fmax(status.residual, status.tolerance) +
                    100 * epsilon * sizes(i)
              : 3 * (std::isnan(bars(i)) ? status.residual : bars(i));
    const double excess = exact ? residual : gaps(i);
    const bool misses = status.outcome == IKM_CONVERGED &&
                        task.config.tolerance >= 0 &&
                        excess > task.config.tolerance;
    bounded.residuals(i) = residual;
    bounded.outside(i) = gaps(i) > 0 && (excess > blur || misses);
  }
  return bounded;
}

double whole_residual(const job &task, const run &solving) {
  if (solving.is_over() && !task.bounds)
    return solving.status().residual;
  const bounded_problems bounded = problems_within_bounds(task, solving);
  double norm = 0;
  for (octave_idx_type i = 0; i < problem_count(task); i++)
    norm = std::hypot(norm, residual_of(bounded, solving, i));
  return norm;
}

problem_counts count_problems(const job &task, const run &ended) {
  problem_counts counts;
  if (task.config.problems == 0)
    return counts;
  const bounded_problems bounded = problems_within_bounds(task, ended);
  for (octave_idx_type i = 0; i < problem_count(task); i++)
    counts.add(end_of_problem(status_of(ended, i), lies_outside(bounded, i)),
               static_cast<double>(i));
  return counts;
}

octave_scalar_map problem_results(const job &task, const run &solving) {
  const bounded_problems bounded = problems_within_bounds(task, solving);
  const dim_vector column(problem_count(task), 1);
  NDArray infos(unfilled_array<double>(column));
  NDArray residuals(unfilled_array<double>(column));
  for (octave_idx_type i = 0; i < column(0); i++) {
    infos.xelem(i) = info_of(
        end_of_problem(status_of(solving, i), lies_outside(bounded, i)));
    residuals.xelem(i) = residual_of(bounded, solving, i);
  }
  octave_scalar_map blocks;
  blocks.assign("info", in_shape_of_problems(task, infos));
  blocks.assign("residual", in_shape_of_problems(task, residuals));
  return blocks;
}

} // namespace ikm
