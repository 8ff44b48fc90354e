// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The end of a separable run, which counts how its problems have ended.

#include <array>
#include <cmath>

#include "glue/args/caller.h"
#include "glue/report/ending.h"

namespace ikm {
namespace {

struct problem_wording {
  int info;
  const char *warning_id;
  const char *finding; // follows "in 3 of them"
};

// In the order of problem_end, in which the last that occurs sets the info.
const std::array<problem_wording, problem_end_count> problem_wordings{{
    {1, nullptr, nullptr},
    {1, nullptr, "plain iteration would move away from the fixed point"},
    {2, nullptr, nullptr},
    {0, "budget-exhausted", "the budget ran out, so go on with ikm_resume"},
    {-3, "no-progress",
     "the residual is at the rounding level of x, so TolFun must be raised"},
    {-3, "no-progress",
     "the residual has stalled, as it does where T jumps or is not separable"},
    {-3, "no-fixed-point", "no fixed point was found, and there may be none"},
    {-3, "outside-bounds", "the fixed point seems to lie outside the bounds"},
    {-3, "out-of-memory", "memory ran out"},
    {-2, "not-finite",
     "T returned NaN, Inf or a complex number, or x overflowed"},
    {-3, "noisy-operator",
     "T is noisy, so set \"Noisy\" to true, and give K or \"TolFun\""},
    {-3, "not-separable",
     "the answer of T changed while only other problems moved, so T is not "
     "separable, or is noisy; drop \"Separable\", or set \"Noisy\" to true"},
    {-1, nullptr, "OutputFcn stopped the search"},
}};

std::string count_text(double count) { return number_text(count, 16); }

std::string separable_message(const facts &run) {
  const problem_counts &problems = run.problems;
  const auto all = static_cast<double>(run.config.problems);
  const double converged =
      problems.count[problem_converged] + problems.count[problem_repels];
  const double solved = converged + problems.count[problem_completed];
  std::string text =
      solved < all ? count_text(all - solved) + " of " + count_text(all) +
                         " problems did not converge"
      : converged < all
          ? "completed all K steps in all " + count_text(all) + " problems"
          : "converged in all " + count_text(all) + " problems";
  text += " after " + run.calls_text();
  if (solved == all)
    text +=
        ": the residual of all problems together is " +
        std::string(run.status.sigma > 0 && !run.has_exact ? "about " : "") +
        number_text(run.residual, 3);
  for (int end = problem_end_count - 1; end >= 0; end--)
    if (problems.count.at(end) > 0 &&
        problem_wordings.at(end).finding != nullptr)
      text += "; in " + count_text(problems.count.at(end)) +
              (problems.count.at(end) > 1 ? " (the first is number "
                                          : " (number ") +
              count_text(problems.first.at(end) + 1) + "), " +
              problem_wordings.at(end).finding;
  return solved < all ? text + "; output.blocks has the info of each problem"
                      : text;
}

} // namespace

problem_end end_of_problem(const ikm_problem_status &status, bool outside) {
  const ikm_outcome outcome = status.outcome;
  if (outcome == IKM_STOPPED)
    return problem_stopped;
  if (outcome == IKM_NOISY)
    return problem_noisy;
  if (status.coupled && outcome != IKM_CONVERGED && outcome != IKM_COMPLETED)
    return problem_coupled;
  if (outcome == IKM_NOT_FINITE || outcome == IKM_OVERFLOWED)
    return problem_not_finite;
  if (outside && outcome != IKM_RUNNING)
    return problem_outside;
  switch (outcome) {
  case IKM_CONVERGED:
    return status.repelling ? problem_repels : problem_converged;
  case IKM_COMPLETED:
    return problem_completed;
  case IKM_RUNNING:
  case IKM_OUT_OF_BUDGET:
    return problem_unfinished;
  case IKM_AT_ROUNDING_LEVEL:
    return problem_at_rounding_level;
  case IKM_STALLED:
    return problem_stalled;
  case IKM_OUT_OF_MEMORY:
    return problem_out_of_memory;
  default:
    return problem_without_fixed_point;
  }
}

int info_of(problem_end end) { return problem_wordings.at(end).info; }

ending separable_ending(const facts &run) {
  int worst = problem_end_count - 1;
  while (run.problems.count.at(worst) == 0)
    worst--;
  const problem_wording &wording = problem_wordings.at(worst);
  // Exact may show that T is biased, which the common wording tells.
  if (wording.info == 1 && common_ending(run).info != 1)
    return common_ending(run);
  // To spend the budget is all that a noisy run without a tolerance can do.
  const bool as_asked = worst == problem_unfinished && run.status.sigma > 0 &&
                        run.config.tolerance < 0 && run.config.tolerance_x < 0;
  return {wording.info, as_asked ? nullptr : wording.warning_id,
          separable_message};
}

} // namespace ikm
