// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The ends that all drivers have, and those of the search under an exact T.

#include <cstring>

#include "glue/args/caller.h"
#include "glue/report/ending.h"

namespace ikm {
namespace {

// T's residual met the tolerance, and Exact's did not.
bool is_biased(const facts &run) {
  return run.has_exact && run.status.outcome == IKM_CONVERGED &&
         !(run.residual <= run.status.tolerance);
}

bool asks_for_accuracy(const facts &run) {
  return run.config.tolerance >= 0 || run.config.tolerance_x >= 0;
}

std::string remark_on_result(const ikm_status &status) {
  if (status.unreached && status.repelling)
    return "; this fixed point repels iteration, and iteration from x1 seems "
           "to reach no fixed point at all, even with short steps";
  if (status.unreached)
    return "; the run could not follow iteration from x1 to a fixed point, so "
           "this may be one that repels";
  return status.repelling ? "; this fixed point repels plain iteration, which "
                            "overshoots it, but not damped iteration"
                          : "";
}

std::string remark_on_distance(const facts &run) {
  if (run.config.tolerance_x < 0 || run.status.distance == 0)
    return "";
  return "; the distance to the fixed point is estimated at " +
         number_text(run.status.distance, 2) + " or less" +
         (run.status.outcome == IKM_CONVERGED &&
                  run.status.distance > run.config.tolerance_x
              ? ", but because of rounding it is not known whether x is within "
                "TolX"
              : "");
}

// For a run that returns a substitute for a fixed point, however it ended.
std::string substitute_message(const facts &run) {
  if (run.status.substitute == IKM_FLIPPING_POINT)
    return "T flips the sign or phase of x at every step, and changes nothing "
           "else; apart from that flip, x is a fixed point after " +
           run.calls_text() +
           "; to stop the flips, let T return y * conj (sign (x' * y)) in "
           "place of its answer y (for a matrix, do this for each column)";
  return "T is rough: it jumps at the solution or is very steep there, so the "
         "residual cannot fall to 0; x is the point at which the answers of T "
         "from both sides balance; it was found by averaging in " +
         run.calls_text() + ", and its residual is " +
         number_text(run.residual, 3) +
         (run.config.goal == IKM_TO_HORIZON
              ? "; more calls make it more accurate"
              : "; for more accuracy, give the number of calls K, as in "
                "ikm_solve (T, "
                "x1, "
                "K, \"Method\", \"auto\")");
}

std::string remark_on_departure(const ikm_status &status) {
  return status.abandoned ? "; iteration moves away from x, and has not yet "
                            "found a better point"
                          : "";
}

std::string budget_message(const facts &run) {
  const ikm_status &status = run.status;
  const std::string start = "the budget ran out after " + run.calls_text() +
                            ": the best residual is " +
                            number_text(run.residual, 3);
  const std::string advice =
      remark_on_departure(status) +
      (status.drifting &&
               (ikm_method_traits(run.config.method) & IKM_ADAPTS_TO_NOISE) == 0
           ? "; the iterates drift, so T may have no fixed point; Method "
             "\"auto\" finds that out most quickly"
           : "; raise MaxFunEvals or MaxIter, or go on with ikm_resume");
  if (!status.unsettled)
    return start + ", above the tolerance " + number_text(status.tolerance, 3) +
           advice;
  return start +
         (run.config.tolerance_x >= 0
              ? ", but x is not yet known to be within TolX"
              : ", but some entries of x are not yet accurate (give a TolFun "
                "if a small residual is enough)") +
         advice;
}

std::string common_message(const facts &run) {
  const ikm_status &status = run.status;
  const std::string residual = number_text(run.residual, 3);
  const std::string tolerance = number_text(status.tolerance, 3);
  const std::string calls = run.calls_text();
  const std::string kept = std::strcmp(run.driver, "horizon") == 0
                               ? "x is the last finite iterate"
                               : "x is the best point measured";
  if (is_biased(run))
    return "x is a fixed point of T within " + tolerance +
           ", but its residual under Exact is " + residual +
           ": T is biased or noisy; raise TolFun, or give the number of steps "
           "K and no TolFun";
  if (status.substitute != IKM_NO_SUBSTITUTE && status.outcome != IKM_STOPPED)
    return substitute_message(run);
  switch (status.outcome) {
  case IKM_CONVERGED:
    return "converged: the residual is " + residual +
           (run.config.tolerance >= 0 ? ", within the tolerance " + tolerance
            : status.unsettled
                ? ", but the entries of x have stopped improving, and some may "
                  "have fewer than six digits"
                : ", and the entries of x have settled") +
           ", after " + calls + remark_on_distance(run) +
           remark_on_result(status);
  case IKM_COMPLETED:
    return "completed all K steps: the residual is " + residual + " after " +
           calls +
           (status.residual <= status.tolerance ? remark_on_result(status)
                                                : remark_on_departure(status)) +
           (asks_for_accuracy(run)
                ? "; x does not meet the tolerance, so raise K, or leave K out"
                : "");
  case IKM_STOPPED:
    return "stopped by OutputFcn after " + calls;
  case IKM_NOT_FINITE:
    return "T returned NaN or Inf after " + calls + "; " + kept +
           "; check that T is defined everywhere";
  case IKM_OVERFLOWED:
    return "the iterates overflowed to Inf or NaN after " + calls + "; " +
           kept +
           "; T may be expansive, that is, it may move points apart; test that "
           "with ikm_check";
  case IKM_AT_ROUNDING_LEVEL:
    return "no further progress is possible: the residual " + residual +
           " is at the rounding level of x; raise TolFun, which is " +
           tolerance;
  case IKM_STALLED:
    if (status.jump > 0)
      return "no further progress: T is rough, and jumps by about " +
             number_text(status.jump, 2) +
             " near x, perhaps because of an inner solver or of single "
             "precision; so the residual cannot fall below about " +
             residual + ", which it reached within " + calls +
             "; make T more accurate, or set TolFun to " +
             number_text(2 * run.residual, 1) + " or more" +
             remark_on_distance(run);
    return "no further progress: the residual has stalled at " + residual +
           " after " + calls +
           ", and T itself may be no more accurate than that; raise TolFun";
  case IKM_NOISY:
    return "T is noisy: two calls at one point differ by " +
           number_text(status.noise, 3) +
           ", so no residual can be trusted; call ikm_solve (T, x1, K, "
           "\"Method\", \"auto\") with as many calls K as you can afford, or "
           "with a TolFun in place of K; to keep this method, give the number "
           "of steps K";
  case IKM_NONE_FOUND:
    return "no fixed point was found in " + calls +
           ", and there may be none: the best residual is " + residual +
           ", and neither iteration nor Newton's method lowers it any further; "
           "check that the problem has a solution, or try another x1";
  case IKM_NO_FIXED_POINT:
    return "T seems to have no fixed point: the iterates drift while the "
           "residual stays at " +
           residual + "; if T is nonexpansive, there is none within about " +
           number_text(status.empty_radius, 2) +
           " of x1; check that the problem is feasible and bounded";
  case IKM_DIVERGED:
    return std::string(status.drifting ? "the iterates drift away"
                                       : "the iterates diverge or wander") +
           ", and the best residual was " + residual +
           ": T may be expansive or have no fixed point near x1; test T with "
           "ikm_check, or try another x1; if T is x - f (x) for an equation f "
           "(x) = 0, try x + f (x)";
  case IKM_OUT_OF_MEMORY:
    return "memory ran out after " + calls + "; " + kept +
           "; use a smaller or single-precision x1, or a smaller Memory";
  default:
    return budget_message(run);
  }
}

} // namespace

ending common_ending(const facts &run) {
  if (is_biased(run))
    return {-3, "biased-operator", common_message};
  switch (run.status.outcome) {
  case IKM_CONVERGED:
    return {1, nullptr, common_message};
  case IKM_COMPLETED:
    return {2, asks_for_accuracy(run) ? "tolerance-not-met" : nullptr,
            common_message};
  case IKM_STOPPED:
    return {-1, nullptr, common_message};
  case IKM_NOT_FINITE:
  case IKM_OVERFLOWED:
    return {-2, "not-finite", common_message};
  case IKM_NOISY:
    return {-3, "noisy-operator", common_message};
  case IKM_NO_FIXED_POINT:
  case IKM_NONE_FOUND:
    return {-3, "no-fixed-point", common_message};
  case IKM_AT_ROUNDING_LEVEL:
  case IKM_STALLED:
  case IKM_DIVERGED:
    return {-3, "no-progress", common_message};
  case IKM_OUT_OF_MEMORY:
    return {-3, "out-of-memory", common_message};
  default:
    return {0, "budget-exhausted", common_message};
  }
}

} // namespace ikm
