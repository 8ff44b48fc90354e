// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The results of a separable run, problem by problem.

#ifndef IKM_GLUE_PROBLEMS_H
#define IKM_GLUE_PROBLEMS_H

#include "glue/report/ending.h"
#include "glue/solve/job.h"

namespace ikm {

class run;

// The residual of a problem at the point that the user gets, and whether its
// fixed point lies beyond the bounds. Both are empty without bounds.
struct bounded_problems {
  NDArray residuals;
  boolNDArray outside;
};

bounded_problems problems_within_bounds(const job &task, const run &solving);

// The 2-norm of the residuals of all problems.
double whole_residual(const job &task, const run &solving);

problem_counts count_problems(const job &task, const run &ended);

// output.blocks
octave_scalar_map problem_results(const job &task, const run &solving);

} // namespace ikm

#endif
