// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The work of ikm_schedule.

#include <algorithm>

#include "glue/args/callback.h"
#include "glue/args/method_options.h"
#include "glue/entries.h"
#include "glue/host/memory.h"

namespace ikm {
namespace {

// Between pieces, Ctrl-C is heard.
constexpr int64_t schedule_piece = 1 << 20;

double *add_column(octave_scalar_map &schedule, const char *name,
                   int64_t length) {
  NDArray column = unfilled_array<double>(dim_vector(length, 1));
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
  for (int64_t first = 1; first <= steps; first += schedule_piece) {
    octave_quit();
    ikm_fill_schedule(static_cast<double>(steps), tuning, first,
                      std::min(steps, first + schedule_piece - 1), &columns);
  }
}

void fill_from_method(octave::interpreter &interpreter, const options &opts,
                      const ikm_method *method,
                      const ikm_schedule_columns &columns, int64_t steps) {
  ikm_config config{};
  config.method = method;
  config.damping = opts.number(opt_damping);
  config.step_size = opts.number(opt_step_size);
  callback relaxation;
  NDArray lambda(dim_vector(1, 1));
  if (is_function(opts.value(opt_relaxation)))
    relaxation = callback(interpreter, opts.who, "Relaxation",
                          opts.value(opt_relaxation));
  else
    lambda = read_relaxation(opts, static_cast<double>(steps - 1));
  config.lambda = as_sequence(lambda);
  for (int64_t i = 0; i < steps; i++) {
    octave_quit();
    const auto k = static_cast<double>(i + 1);
    if (relaxation)
      lambda.xelem(0) = opts.checked(opt_relaxation, relaxation(ovl(k)), k);
    const ikm_coefficients step = ikm_method_coefficients(&config, i + 1);
    columns.alpha[i] = step.alpha;
    columns.beta[i] = step.beta;
    columns.lambda[i] = step.lambda;
  }
}

} // namespace

octave_value_list schedule(octave::interpreter &interpreter,
                           const octave_value_list &args, int outputs) {
  constexpr caller who{"ikm_schedule"};
  if (args.length() < 1 || outputs > 1)
    who.fail("invalid-call", "call it as s = ikm_schedule (K), ikm_schedule "
                             "(K, a) or ikm_schedule (K, name, value, ...)");
  const ignored_outputs_shield shield(interpreter);
  const double horizon = check_horizon(who, args(0));
  const bool has_tuning =
      args.length() > 1 && !args(1).is_string() && !args(1).isstruct();
  options opts(who, args, has_tuning ? 2 : 1, schedule_option_count);
  if (has_tuning && !args(1).isempty()) {
    if (opts.given(opt_tuning))
      who.fail("invalid-call", "a and Tuning are the same; give one of them");
    opts.set(opt_tuning, check_tuning(who, "a", horizon, args(1)));
  }
  const ikm_method *method = opts.method(IKM_HAS_SCHEDULE, "ikm");
  const bool softplus = has(method, IKM_TAKES_TUNING);
  opts.refuse_unused(method, horizon);
  const double tuning = read_tuning(opts, horizon);
  require_memory(who, (softplus ? 7 : 3) * horizon * sizeof(double),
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
  if (softplus)
    fill_softplus(schedule, columns, steps, tuning);
  else
    fill_from_method(interpreter, opts, method, columns, steps);
  return ovl(schedule);
}

} // namespace ikm
