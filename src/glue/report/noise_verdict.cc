// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The ends of "auto" under noise.

#include <cmath>

#include "glue/args/caller.h"
#include "glue/report/ending.h"

namespace ikm {
namespace {

bool counts_samples(const facts &run) { return run.config.samples > 0; }

// The estimate, set apart from the noise.
std::string noisy_finding(const facts &run) {
  const ikm_status &status = run.status;
  const std::string estimate = number_text(status.residual_estimate, 2);
  return (run.has_exact
              ? "the residual under Exact is " + number_text(run.residual, 3) +
                    " (the estimate from T alone is " + estimate + ")"
              : "the residual is about " + estimate) +
         " after " + run.calls_text() +
         (counts_samples(run) ? ", each sample" : ", each") +
         " with noise of about " + number_text(status.sigma, 2) +
         (status.contradicted ? "; the new calls show that T has changed, so "
                                "the calls of the earlier run were dropped"
                              : "");
}

// Empty without a tolerance.
std::string noisy_goal(const facts &run) {
  const ikm_config &config = run.config;
  std::string goal;
  if (config.tolerance >= 0)
    goal = "TolFun " + number_text(config.tolerance, 3);
  if (config.tolerance_x >= 0)
    goal += (goal.empty() ? "TolX " : " and TolX ") +
            number_text(config.tolerance_x, 3);
  return goal;
}

std::string noisy_outlook(const facts &run) {
  const ikm_status &status = run.status;
  const std::string goal = noisy_goal(run);
  if (goal.empty())
    return status.drifting ? "; x is still moving, so go on with ikm_resume"
                           : "";
  const std::string doubt =
      status.drifting ? "; but x is still moving, so T may have no fixed point"
                      : "";
  if (std::isnan(status.calls_needed))
    return "; use ikm_resume to go on until x meets " + goal + doubt;
  if (!(status.calls_needed < IKM_MAX_HORIZON))
    return "; " + goal + " is out of reach under this noise, so raise it";
  return "; to meet " + goal + " would take about " +
         number_text(status.calls_needed, 2) +
         (counts_samples(run) ? " more samples, which ikm_resume can draw"
                              : " more calls, which ikm_resume can make") +
         doubt;
}

std::string missing_bars(const facts &run) {
  switch (run.status.missing_bars) {
  case IKM_TOO_FEW_CALLS:
    return "; standardError is NaN, since too few calls were made near x";
  case IKM_STILL_MOVING:
    return "; standardError is NaN, since x has not settled";
  case IKM_SLOW_DIRECTION:
    return "; standardError is NaN for the entries that T was not seen to pull "
           "back to one value: either they converge too slowly for this many "
           "calls, or the fixed point is not unique";
  case IKM_NO_NOISE_SEEN:
    return "; standardError is NaN, since T draws random numbers but has given "
           "no two different answers at one point";
  default:
    return "";
  }
}

std::string noisy_message(const facts &run) {
  const std::string finding = noisy_finding(run);
  if (run.status.outcome == IKM_CONVERGED)
    return "converged to " +
           (run.config.tolerance_x >= 0
                ? noisy_goal(run)
                : "the tolerance " + number_text(run.config.tolerance, 3)) +
           ": " + finding + missing_bars(run);
  const char *end = "the budget ran out: ";
  if (run.status.outcome == IKM_COMPLETED)
    end = "completed all K steps: ";
  if (run.status.outcome == IKM_STOPPED)
    end = "stopped by OutputFcn: ";
  return end + finding + noisy_outlook(run) + missing_bars(run);
}

std::string noisy_bias_message(const facts &run) {
  return "T seems to meet the tolerance " +
         number_text(run.status.tolerance, 3) + ", but " + noisy_finding(run) +
         "; either T is biased, or the noise has misled this run, which is "
         "rare; in the second case, more calls with ikm_resume will correct x" +
         missing_bars(run);
}

std::string noisy_failure_message(const facts &run) {
  return common_ending(run).message(run) + missing_bars(run);
}

} // namespace

ending noise_ending(const facts &run) {
  ending end = common_ending(run);
  const ikm_outcome outcome = run.status.outcome;
  end.message = noisy_failure_message;
  if (outcome == IKM_CONVERGED)
    end.message = end.info == 1 ? noisy_message : noisy_bias_message;
  if (outcome == IKM_COMPLETED || outcome == IKM_STOPPED ||
      outcome == IKM_OUT_OF_BUDGET)
    end.message = noisy_message;
  // To spend the budget is all that a run without TolFun was asked to do.
  if (outcome == IKM_OUT_OF_BUDGET && noisy_goal(run).empty())
    end.warning_id = nullptr;
  return end;
}

} // namespace ikm
