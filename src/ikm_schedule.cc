// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <algorithm>
#include <cmath>

#include "glue/callback.h"
#include "glue/memory.h"
#include "glue/method_options.h"

namespace {

constexpr ikm::caller who{"ikm_schedule"};

// Between pieces, Ctrl-C is heard.
constexpr int64_t piece = 1 << 20;

double *add_column(octave_scalar_map &schedule, const char *name,
                   int64_t length) {
  NDArray column = ikm::unfilled_array<double>(dim_vector(length, 1));
  double *data = column.fortran_vec();
  schedule.assign(name, column);
  return data;
}

void fill_softplus(octave_scalar_map &schedule, ikm_schedule_columns columns,
                   int64_t steps, double tuning) {
  schedule.assign("a", tuning);
  columns.r = add_column(schedule, "r", steps);
  columns.u = add_column(schedule, "u", steps);
  columns.mu = add_column(schedule, "mu", steps);
  columns.omega = add_column(schedule, "omega", steps + 1);
  for (int64_t first = 1; first <= steps; first += piece) {
    octave_quit();
    ikm_fill_schedule(static_cast<double>(steps), tuning, first,
                      std::min(steps, first + piece - 1), &columns);
  }
}

template <typename Formula>
void fill(const ikm_schedule_columns &columns, int64_t steps, Formula at) {
  for (int64_t i = 0; i < steps; i++) {
    octave_quit();
    const ikm_coefficients coefficients = at(i);
    columns.alpha[i] = coefficients.alpha;
    columns.beta[i] = coefficients.beta;
    columns.lambda[i] = coefficients.lambda;
  }
}

void fill_km(octave::interpreter &interpreter, const ikm::options &opts,
             const ikm_schedule_columns &columns, int64_t steps) {
  const octave_value &relaxation = opts.value(ikm::opt_relaxation);
  if (ikm::is_function(relaxation)) {
    const ikm::callback lambda(interpreter, who, "Relaxation", relaxation);
    fill(columns, steps, [&](int64_t i) {
      const auto k = static_cast<double>(i + 1);
      return ikm_coefficients{
          0, 0, opts.checked(ikm::opt_relaxation, lambda(ovl(k)), k)};
    });
    return;
  }
  const NDArray values = read_relaxation(opts, static_cast<double>(steps - 1));
  fill(columns, steps, [&](int64_t i) {
    return ikm_coefficients{0, 0,
                            values(std::min<int64_t>(i, values.numel() - 1))};
  });
}

} // namespace

DEFMETHOD_DLD(ikm_schedule, interpreter, args, nargout, R"(-*- texinfo -*-
@deftypefn  {} {@var{s} =} ikm_schedule (@var{K})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{a})
@deftypefnx {} {@var{s} =} ikm_schedule (@var{K}, @var{name}, @var{value}, @dots{})
Compute the coefficients of the inertial Krasnosel'skii-Mann iteration for the
horizon @var{K}.

@example
@c doctest: +SKIP
@group
y(k)   = x(k) + alpha(k) * (x(k) - x(k-1))
z(k)   = x(k) + beta(k) * (x(k) - x(k-1))
x(k+1) = (1 - lambda(k)) * y(k) + lambda(k) * T (z(k))
@end group
@end example

@code{ikm_solve} computes these as it goes.  This function is for looking at
them, and for changing them and passing them as its option @code{Schedule}.

@var{K} is a whole number >= 2.  The tuning parameter has
@code{0 < a <= K * log (2) / log (K) - 1}, and its default is the lesser of 1
and that limit.  A large @var{a} suits an exact operator, and 0.1 to 0.5 heavy
noise.

The options, as pairs or in a struct, mean what they do in @code{ikm_solve}:

@table @code
@item Method
@qcode{"ikm"} (the default), @qcode{"km"} or @qcode{"fastkm"}.

@item Tuning
iKM's @var{a}.

@item Relaxation
KM's lambda: a scalar, a vector or a handle of k.

@item Damping
@itemx StepSize
Fast KM's two parameters.
@end table

@var{s} has the fields @code{alpha}, @code{beta} and @code{lambda} (K by 1),
@code{K} and @code{method}.  For iKM it also has @code{a}, the auxiliary
sequences @code{r}, @code{u} and @code{mu} (K by 1), and @code{omega}, in which
@code{omega(k+1)} belongs to step k, from 0 to K@.  That takes 56 bytes a
step, and a schedule that would not fit in memory is refused.

@example
@group
s = ikm_schedule (4);
s.lambda'
  @result{} 0.114702   0.101872   0.078641   0.052708
@end group
@end example
@seealso{ikm_solve, ikm_plot, ikm_bound}
@end deftypefn)") {
  if (args.length() < 1 || nargout > 1)
    who.fail("invalid-call", "call it as s = ikm_schedule (K), ikm_schedule "
                             "(K, a) or ikm_schedule (K, name, value, ...)");
  const double horizon = ikm::check_horizon(who, args(0));
  const bool has_tuning =
      args.length() > 1 && !args(1).is_string() && !args(1).isstruct();
  ikm::options opts(who, args, has_tuning ? 2 : 1, ikm::schedule_option_count);
  if (has_tuning && !args(1).isempty()) {
    if (opts.given(ikm::opt_tuning))
      who.fail("invalid-call", "a and Tuning are the same; give one of them");
    opts.set(ikm::opt_tuning, ikm::check_tuning(who, "a", horizon, args(1)));
  }
  const std::array<ikm_method_id, 3> methods{IKM_METHOD_IKM, IKM_METHOD_KM,
                                             IKM_METHOD_FASTKM};
  const ikm_method_id method =
      methods.at(opts.choice(ikm::opt_method, {"ikm", "km", "fastkm"}, 0));
  opts.refuse_unused(method, horizon);
  const double tuning = read_tuning(opts, horizon);
  const double damping = opts.number(ikm::opt_damping);
  const double step_size = opts.number(ikm::opt_step_size);
  ikm::require_memory(
      who, (method == IKM_METHOD_IKM ? 7 : 3) * horizon * sizeof(double),
      "a schedule for this K",
      "lower K, or call ikm_solve, which stores no schedule");

  const auto steps = static_cast<int64_t>(horizon);
  octave_scalar_map schedule;
  ikm_schedule_columns columns{};
  columns.alpha = add_column(schedule, "alpha", steps);
  columns.beta = add_column(schedule, "beta", steps);
  columns.lambda = add_column(schedule, "lambda", steps);
  schedule.assign("K", horizon);
  schedule.assign("method", ikm_method_name(method));
  if (method == IKM_METHOD_IKM)
    fill_softplus(schedule, columns, steps, tuning);
  else if (method == IKM_METHOD_KM)
    fill_km(interpreter, opts, columns, steps);
  else
    fill(columns, steps, [&](int64_t i) {
      return ikm_fastkm_coefficients(damping, step_size,
                                     static_cast<double>(i + 1));
    });
  return ovl(schedule);
}

/*
%!test
%! ## The defining formulas, which are accurate at so small a K.
%! K = 10;  a = 2;
%! omega = log (1 + K .^ (a - (a + 1) * (0:K)' / K));
%! r = 2 * (omega(1:K) ./ omega(2:K+1) - 1);
%! s = ikm_schedule (K, a);
%! assert (s.omega, omega, -1e-13);
%! assert (s.beta, [0; 4 ./ (3 * r(1:K-1))], -1e-13);
%!assert (ikm_schedule (3, "Method", "km").lambda, [0.5; 0.5; 0.5])
%!error id=ikm:invalid-horizon ikm_schedule (2.5)
%!error <0 < a <= 1 for K = 4> ikm_schedule (4, 2)

%!demo
%! ## lambda rises to one peak, and beta falls from the second step on.
%! s = ikm_schedule (1000);
%! k = [1, 2, 100:100:1000]';
%! printf ("%6s %10s %10s %10s\n", "k", "alpha", "beta", "lambda");
%! printf ("%6d %10.4f %10.2f %10.2e\n",
%!         [k, s.alpha(k), s.beta(k), s.lambda(k)]');
*/
