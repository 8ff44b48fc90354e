// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "verdict.h"

#include <algorithm>

namespace ikm {
namespace {

struct ending {
  int info;
  const char *warning_id;
};

ending classify(ikm_outcome outcome) {
  switch (outcome) {
  case IKM_CONVERGED:
    return {1, nullptr};
  case IKM_COMPLETED:
    return {2, nullptr};
  case IKM_STOPPED:
    return {-1, nullptr};
  case IKM_NOT_FINITE:
  case IKM_OVERFLOWED:
    return {-2, "not-finite"};
  case IKM_NOISY:
    return {-3, "noisy-operator"};
  case IKM_NO_FIXED_POINT:
    return {-3, "no-fixed-point"};
  case IKM_AT_ROUNDING_LEVEL:
  case IKM_STALLED:
  case IKM_DIVERGED:
    return {-3, "no-progress"};
  default:
    return {0, "budget-exhausted"};
  }
}

} // namespace

verdict::verdict(const job &task, const run &finished)
    : m_job(task), m_run(finished), m_residual(finished.status().residual) {
  if (!task.exact)
    return;
  const ikm_status &status = finished.status();
  m_residual = finished.exact_residual(finished.result());
  m_biased =
      status.outcome == IKM_CONVERGED && !(m_residual <= status.tolerance);
}

double verdict::updates() const {
  return std::max(static_cast<double>(m_run.status().iteration) - 1, 0.0);
}

int verdict::info() const {
  return m_biased ? -3 : classify(m_run.status().outcome).info;
}

const char *verdict::warning_id() const {
  return m_biased ? "biased-operator"
                  : classify(m_run.status().outcome).warning_id;
}

std::string verdict::message() const {
  const ikm_status &status = m_run.status();
  const std::string residual = number_text(m_residual, 3);
  const std::string tolerance = number_text(status.tolerance, 3);
  const std::string calls = number_text(m_run.calls(), 16) +
                            (m_run.calls() == 1 ? " call of T" : " calls of T");
  const std::string kept = ikm_runs_to_tolerance(&m_job.config)
                               ? "x is the best point measured"
                               : "x is the last finite iterate";
  if (m_biased)
    return "x is a fixed point of T within " + tolerance +
           ", but its residual under Exact is " + residual +
           ": T is biased or noisy; raise TolFun, or give a horizon K alone";
  switch (status.outcome) {
  case IKM_CONVERGED:
    return "converged: the residual is " + residual +
           ", within the tolerance " + tolerance + ", after " + calls;
  case IKM_COMPLETED:
    return "completed the horizon: the residual is " + residual + " after " +
           calls;
  case IKM_STOPPED:
    return "stopped by OutputFcn after " + calls;
  case IKM_NOT_FINITE:
    return "T returned NaN or Inf after " + calls + "; " + kept +
           "; check that T is defined everywhere";
  case IKM_OVERFLOWED:
    return "the iterates overflowed to Inf or NaN after " + calls + "; " +
           kept + "; T may be expansive, which ikm_check tests";
  case IKM_AT_ROUNDING_LEVEL:
    return "no further progress is possible: the residual " + residual +
           " is at the rounding level of x; raise TolFun, which is " +
           tolerance;
  case IKM_STALLED:
    return "no further progress: the residual has stalled at " + residual +
           " after " + calls + ", which may be the accuracy of T; raise TolFun";
  case IKM_NOISY:
    return "T is noisy: two calls at one point differ by " +
           number_text(status.noise, 3) +
           ", so no residual can be trusted; give a horizon K, as in "
           "ikm_solve (T, x1, K), which ikm_horizon helps to choose";
  case IKM_NO_FIXED_POINT:
    return "T seems to have no fixed point: the iterates drift while the "
           "residual stays at " +
           residual + "; if T is nonexpansive, there is none within about " +
           number_text(status.empty_radius, 2) +
           " of x1; check that the problem is feasible and bounded";
  case IKM_DIVERGED:
    return "the iterates diverge, and the best residual was " + residual +
           ": T may be expansive or have no fixed point; ikm_check tests the "
           "first";
  default:
    return "the budget ran out after " + calls + ": the best residual is " +
           residual + ", above the tolerance " + tolerance +
           (status.drifting
                ? "; the iterates drift, so T may have no fixed point; method "
                  "\"auto\" is the quickest to tell"
                : "; raise MaxFunEvals or MaxIter, or start again from x");
  }
}

} // namespace ikm
