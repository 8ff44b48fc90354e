// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Words the end of a run of iKM, or of another method that makes K fixed steps.

#include <cmath>
#include <cstring>

#include "glue/args/caller.h"
#include "glue/args/methods.h"
#include "glue/report/ending.h"

namespace ikm {
namespace {

bool runs_method(const facts &run, const char *name) {
  return std::strcmp(ikm_method_name(run.config.method), name) == 0;
}

std::string noisy_horizon_message(const facts &run) {
  const ikm_status &status = run.status;
  const std::string start =
      (status.outcome == IKM_STOPPED ? "stopped by OutputFcn after "
                                     : "completed all K steps in ") +
      run.calls_text() + ": ";
  const std::string sample = number_text(run.residual, 3);
  const std::string noise =
      std::isnan(status.sigma)
          ? "the run could not measure how noisy T is, if at all"
          : "T has noise of about " + number_text(status.sigma, 2);
  if (run.has_exact)
    return start + "the residual under Exact is " + sample + "; " + noise;
  if (std::isnan(status.residual_estimate))
    return start + "one sample of the residual is " + sample + ", and " +
           noise +
           "; this method cannot separate the residual from noise, so use "
           "Method \"auto\" if you need that";
  const bool averaged = run.config.average && status.outcome == IKM_COMPLETED;
  return start + "the noise-free residual is about " +
         number_text(status.residual_estimate, 2) +
         (averaged ? " if T is linear, but it can be far larger if T has a kink"
                   : "") +
         "; one sample of the residual is " + sample + ", and " + noise;
}

std::string divergence_cause(const facts &run) {
  const bool noisy = run.status.sigma != 0;
  if (noisy && (runs_method(run, "halpern") || runs_method(run, "fastkm") ||
                runs_method(run, "picard")))
    return "either the noise adds up under this method, or T moves points "
           "apart; use Method "
           "\"auto\" or \"ikm\", which average the noise away, or test T with "
           "ikm_check";
  if (has(run.config.method, IKM_TAKES_SCHEDULE))
    return "either the Schedule has too much inertia, or T moves points apart; "
           "lower alpha, beta or lambda, or test T with ikm_check";
  if (run.status.overshooting)
    return "T is probably too steep, so that each step overshoots; use Method "
           "\"auto\", or shorten the steps, as in @(x) x + 0.1 * (T (x) - x)";
  return "T is probably expansive and pushes x away, or else K is too small "
         "for the residual to start falling; use Method \"auto\", or check the "
         "signs and the step size of T with "
         "ikm_check";
}

std::string divergence_message(const facts &run) {
  return "the iterates diverge: the residual grew from " +
         number_text(run.status.first_residual, 3) + " to " +
         number_text(run.status.residual, 3) + " in " + run.calls_text() +
         "; " + divergence_cause(run);
}

std::string overflow_message(const facts &run) {
  return "the iterates overflowed to Inf or NaN after " + run.calls_text() +
         "; x is the last finite iterate; " + divergence_cause(run);
}

// The user may have meant K as an upper limit, like MaxIter in fzero.
std::string hint_message(const facts &run) {
  return "x is not solved yet: its residual is " +
         number_text(run.residual, 3) + " after K = " + run.calls_text() +
         "; T seems exact, so leave K out: x = ikm_solve (T, x1) runs until x "
         "is accurate (this hint is given only once)";
}

// One sample of a noisy residual says little, so the estimate is judged.
bool misses_tolerance(const facts &run) {
  const double residual = run.has_exact || run.status.sigma == 0
                              ? run.residual
                              : run.status.residual_estimate;
  return run.status.outcome == IKM_COMPLETED && run.config.tolerance >= 0 &&
         !(residual <= run.config.tolerance);
}

std::string missed_tolerance_message(const facts &run) {
  const std::string tolerance =
      "TolFun " + number_text(run.config.tolerance, 3);
  if (run.status.sigma != 0)
    return "x is not known to meet " + tolerance + "; the run has " +
           noisy_horizon_message(run) +
           "; to go on until TolFun is met, leave K out and use Method "
           "\"auto\"";
  return "x does not meet " + tolerance + ": its residual is " +
         number_text(run.residual, 3) + " after K = " + run.calls_text() +
         "; raise K, or leave K out to go on until TolFun is met";
}

} // namespace

ending horizon_ending(const facts &run) {
  static bool hinted = false;
  ending end = common_ending(run);
  const ikm_outcome outcome = run.status.outcome;
  if (run.status.diverging)
    return {end.info, "diverging", divergence_message};
  if (misses_tolerance(run))
    return {end.info, "tolerance-not-met", missed_tolerance_message};
  if (!hinted && run.bare_call && run.status.unsolved) {
    hinted = true;
    return {end.info, "unsolved", hint_message};
  }
  if (outcome == IKM_OVERFLOWED)
    end.message = overflow_message;
  if (run.status.sigma != 0 &&
      (outcome == IKM_COMPLETED || outcome == IKM_STOPPED))
    end.message = noisy_horizon_message;
  return end;
}

} // namespace ikm
