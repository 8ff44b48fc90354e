// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The ends of "auto" under noise.

#include <cmath>

#include "glue/args/caller.h"
#include "glue/report/ending.h"

namespace ikm {
namespace {

// The estimate, set apart from the noise.
std::string noisy_finding(const facts &run) {
  const ikm_status &status = run.status;
  const std::string estimate = number_text(status.residual_estimate, 2);
  return (run.has_exact
              ? "the residual under Exact is " + number_text(run.residual, 3) +
                    " (estimated without it: " + estimate + ")"
              : "the residual is about " + estimate) +
         " after " + run.calls_text() + ", each with noise of about " +
         number_text(status.sigma, 2);
}

bool has_tolerance(const facts &run) { return run.config.tolerance >= 0; }

std::string noisy_outlook(const facts &run) {
  const ikm_status &status = run.status;
  if (!has_tolerance(run))
    return status.drifting ? "; x is still moving, and ikm_resume can go on"
                           : "";
  const std::string goal = "TolFun " + number_text(run.config.tolerance, 3);
  if (std::isnan(status.calls_needed))
    return "; ikm_resume can go on to " + goal;
  if (!(status.calls_needed < IKM_MAX_HORIZON))
    return "; " + goal + " is out of reach under this noise, so raise it";
  return (status.residual_estimate > run.config.tolerance ? "; to reach "
                                                          : "; to confirm ") +
         goal + " would take about " + number_text(status.calls_needed, 2) +
         " more calls, which ikm_resume can make" +
         (status.drifting ? ", unless T has no fixed point: x is still moving"
                          : "");
}

std::string noisy_message(const facts &run) {
  const std::string finding = noisy_finding(run);
  switch (run.status.outcome) {
  case IKM_CONVERGED:
    return "converged to the tolerance " +
           number_text(run.status.tolerance, 3) + ": " + finding;
  case IKM_COMPLETED:
    return "completed the horizon: " + finding + noisy_outlook(run);
  case IKM_STOPPED:
    return "stopped by OutputFcn: " + finding + noisy_outlook(run);
  default:
    return "the budget ran out: " + finding + noisy_outlook(run);
  }
}

std::string noisy_bias_message(const facts &run) {
  return "T seems to meet the tolerance " +
         number_text(run.status.tolerance, 3) + ", but " + noisy_finding(run) +
         "; T is biased, or this is one of the few runs that noise misleads, "
         "which ikm_resume would mend";
}

} // namespace

ending noise_ending(const facts &run) {
  ending end = common_ending(run);
  const ikm_outcome outcome = run.status.outcome;
  if (outcome == IKM_CONVERGED)
    end.message = end.info == 1 ? noisy_message : noisy_bias_message;
  if (outcome == IKM_COMPLETED || outcome == IKM_STOPPED ||
      outcome == IKM_OUT_OF_BUDGET)
    end.message = noisy_message;
  // To spend the budget is all that a run without TolFun was asked to do.
  if (outcome == IKM_OUT_OF_BUDGET && !has_tolerance(run))
    end.warning_id = nullptr;
  return end;
}

} // namespace ikm
