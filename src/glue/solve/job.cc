// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/job.h"

#include <algorithm>
#include <cmath>

#include "glue/host/memory.h"

namespace ikm {
namespace {

const ikm_method *choose_method(const options &opts, double horizon) {
  const bool scheduled = opts.given(opt_schedule);
  const bool inertial = scheduled || (horizon > 0 && !opts.given(opt_samples));
  const ikm_method *method = opts.method(any_method, inertial ? "ikm" : "auto");
  if (!scheduled)
    return method;
  if (!has(method, IKM_TAKES_TUNING))
    opts.who.fail(
        "unused-option",
        std::string("option \"Schedule\" would be ignored by method \"") +
            ikm_method_name(method) + "\"; drop one of them");
  return method_named("custom");
}

int64_t whole_count(double figure) {
  return static_cast<int64_t>(std::min(figure, IKM_MAX_HORIZON));
}

} // namespace

// As a vector with the shape and precision of the start.
octave_value job::read_point(const std::string &name,
                             const octave_value &given) const {
  const octave_value value = form.pack("invalid-start", name, given);
  const octave_value &like = start.is_defined() ? start : value;
  if (!is_array_of_numbers(value) || value.dims().any_zero())
    who.fail("invalid-start",
             name +
                 " must be a numeric array that is not empty, or a struct "
                 "or cell of arrays, not " +
                 describe(value));
  if (!value.is_matrix_type() || value.issparse() || value.is_range() ||
      value.is_diag_matrix() || value.is_perm_matrix())
    require_memory(who, element_count(value) * sizeof(double),
                   "a full array of the size of x1", "use a smaller problem");
  if (!same_shape(like.dims(), value.dims()))
    who.fail("invalid-start", name + " is " + value.dims().str() +
                                  ", but must have the size of x1, " +
                                  like.dims().str());
  const layout shape(like.dims(), like.is_single_type(), value.iscomplex());
  octave_value point = shape.convert(value);
  if (!ikm_all_finite(shape.data(point), shape.length(), shape.single()))
    who.fail("invalid-start",
             name + " holds NaN or Inf; start from a finite point");
  return point;
}

// An option with a number for each entry of x, or one for all, as a column.
NDArray job::read_entries(option_id id) const {
  const octave_value &given = opts.value(id);
  const dim_vector column(start.numel(), 1);
  if (is_real_array(given) && given.numel() == 1)
    return {column, given.double_value()};
  // A state holds it as a column.
  const bool stored =
      past.exists && is_real_array(given) && given.dims() == column;
  const octave_value value =
      stored ? given : form.pack("invalid-option", options::name(id), given);
  if (!is_real_array(value) ||
      !(stored || same_shape(start.dims(), value.dims())))
    opts.reject(id, "a real number, or real and of the size of x1, " +
                        start.dims().str());
  return value.array_value().reshape(column);
}

job::job(octave::interpreter &interpreter, const request &asked, int outputs)
    : who(asked.opts.who), opts(asked.opts), past(asked.past),
      T(interpreter, who, "T", asked.T), horizon(asked.horizon),
      form(who, "x1", asked.x1) {
  start = read_point("x1", asked.x1);
  config.method = choose_method(opts, horizon);
  opts.refuse_unused(config.method, horizon);
  if (opts.given(opt_previous))
    previous = read_point("Previous", opts.value(opt_previous));

  const auto function = [&](option_id id) {
    return callback(interpreter, who, options::name(id), opts.value(id));
  };
  if (opts.given(opt_exact))
    exact = function(opt_exact);
  if (opts.given(opt_output_fcn))
    output_function = function(opt_output_fcn);
  if (is_function(opts.value(opt_relaxation)))
    relaxation = function(opt_relaxation);
  if (is_function(opts.value(opt_batch_size)))
    batch_function = function(opt_batch_size);
  else
    batch_size = opts.number(opt_batch_size);
  pass_iteration = opts.flag(opt_pass_iteration);
  // In the order of display_mode, and then a synonym of the first.
  if (opts.given(opt_display))
    display = static_cast<display_mode>(
        opts.choice(opt_display,
                    {"off", "notify", "final", "iter", "progress", "none"}) %
        5);

  read_method();
  read_limits();
  read_noise();
  read_typical();
  read_history();
  check_memory();
  reports_noise =
      outputs > 3 || history.wanted || display > display_mode::notify;
  bare_call = outputs < 2 && asked.bare;
}

octave_scalar_map job::schedule() const {
  octave_scalar_map sequences;
  sequences.assign("alpha", m_coefficients.alpha);
  sequences.assign("beta", m_coefficients.beta);
  sequences.assign("lambda", m_coefficients.lambda);
  return sequences;
}

std::string job::preface() const {
  const std::string method = ikm_method_name(config.method);
  if (!past.exists || past.former_method == method)
    return "";
  return "the \"" + past.former_method + "\" run went on as \"" + method +
         "\"; ";
}

void job::read_method() {
  const bool complex =
      start.iscomplex() || previous.iscomplex() || past.complex;
  config.length = static_cast<std::size_t>(start.numel()) * (complex ? 2 : 1);
  config.single = start.is_single_type();
  config.is_complex = complex;
  config.goal = horizon > 0 ? IKM_TO_HORIZON : IKM_TO_TOLERANCE;
  config.horizon = whole_count(horizon);
  config.tuning = read_tuning(opts, horizon);
  config.damping = opts.number(opt_damping);
  config.step_size = opts.number(opt_step_size);
  config.memory = opts.given(opt_memory)
                      ? static_cast<int>(opts.number(opt_memory))
                      : IKM_DEFAULT;
  config.average = opts.flag(opt_average);
  config.queries = 1;
  config.batches = batch_function || batch_size > 1;

  if (has(config.method, IKM_TAKES_SCHEDULE))
    m_coefficients = read_schedule(opts, horizon - 1);
  else if (has(config.method, IKM_TAKES_RELAXATION) && !relaxation)
    m_coefficients.lambda = read_relaxation(opts, horizon - 1);
  config.alpha = as_sequence(m_coefficients.alpha);
  config.beta = as_sequence(m_coefficients.beta);
  config.lambda = relaxation ? ikm_sequence{&current_relaxation, 1}
                             : as_sequence(m_coefficients.lambda);
}

void job::read_limits() {
  config.tolerance =
      opts.given(opt_tol_fun) ? opts.number(opt_tol_fun) : IKM_DEFAULT;
  config.tolerance_x =
      opts.given(opt_tol_x) && is_used(opt_tol_x, config.method, horizon) &&
              !(horizon > 0 && opts.is_carried_default(opt_tol_x))
          ? opts.number(opt_tol_x)
          : IKM_DEFAULT;
  const double updates = opts.number(opt_max_iter);
  // Either budget, given alone, replaces the default one.
  double calls = std::isfinite(updates) ? INFINITY : default_budget;
  if (opts.given(opt_max_fun_evals))
    calls = opts.number(opt_max_fun_evals);
  config.max_calls = whole_count(calls);
  config.max_updates = whole_count(updates);
  config.budget_is_given =
      std::isfinite(updates) ||
      (opts.given(opt_max_fun_evals) && std::isfinite(calls));
  for (const ikm_sequence &sequence :
       {config.alpha, config.beta, config.lambda})
    if (sequence.count > 1)
      config.max_updates =
          std::min(config.max_updates, static_cast<int64_t>(sequence.count));
}

void job::read_samples() {
  if (!opts.given(opt_samples)) {
    if (opts.number(opt_min_samples) > 1)
      who.fail("unused-option", "option \"MinSamples\" would be ignored "
                                "without \"Samples\"; give both, or neither");
    return;
  }
  config.samples = opts.number(opt_samples);
  config.least_samples = opts.number(opt_min_samples);
  if (config.least_samples > config.samples)
    opts.reject(opt_min_samples,
                "at most Samples, " + number_text(config.samples, 16));
  if (config.batches)
    who.fail("unused-option", "Samples and BatchSize both set how much is "
                              "averaged in a step; drop BatchSize");
  if (std::isfinite(config.samples))
    config.budget_is_given = true;
  else if (config.tolerance < 0 && config.tolerance_x < 0)
    opts.reject(opt_samples, "finite unless TolFun or TolX is given");
}

void job::read_noise() {
  read_samples();
  const bool sampled = config.samples > 0;
  config.noisy = opts.given(opt_noisy) ? static_cast<int>(opts.flag(opt_noisy))
                 : sampled             ? 1
                                       : IKM_DEFAULT;
  if (sampled && config.noisy == 0)
    who.fail("invalid-option", "Samples is for a noisy T, but Noisy is false; "
                               "drop one of them");
  if (config.noisy != 1 || horizon > 0)
    return;
  if (!has(config.method, IKM_ADAPTS_TO_NOISE))
    who.fail("invalid-option",
             std::string("Noisy is true, so method \"") +
                 ikm_method_name(config.method) +
                 "\" cannot tell when to stop; give K, or use \"auto\"");
  if (config.tolerance < 0 && config.tolerance_x < 0 && !config.budget_is_given)
    who.fail("invalid-option", "Noisy is true, so the run needs a goal; give "
                               "K, \"TolFun\" or \"TolX\"");
}

void job::read_typical() {
  if (!opts.given(opt_typical_x) ||
      !is_used(opt_typical_x, config.method, horizon))
    return;
  typical = read_entries(opt_typical_x).abs();
  for (octave_idx_type i = 0; i < typical.numel(); i++)
    if (!(typical(i) > 0 && std::isfinite(typical(i))))
      who.fail("invalid-option",
               "TypicalX must be finite and not 0, but holds " +
                   number_text(typical(i)) +
                   "; give the usual size of each entry of x");
  // Both parts of a complex entry have its size, and a run may turn complex.
  m_typical_parts.resize(2 * typical.numel());
  for (std::size_t i = 0; i < m_typical_parts.size(); i++)
    m_typical_parts[i] = typical(static_cast<octave_idx_type>(i / 2));
  config.typical = typical_sizes(config.is_complex);
}

const double *job::typical_sizes(bool complex) const {
  if (typical.isempty())
    return nullptr;
  return complex ? m_typical_parts.data() : typical.data();
}

void job::read_history() {
  history.iterates = opts.flag(opt_keep_iterates);
  const octave_value &value = opts.value(opt_history);
  const double figure = real_number(value);
  if (!opts.given(opt_history) || is_text(value) || figure == 0 ||
      figure == 1) {
    history.wanted = opts.flag(opt_history) || history.iterates;
    return;
  }
  const char *requirement = "true, false, or whole iteration numbers >= 1";
  if (!value.isnumeric() || value.iscomplex())
    opts.reject(opt_history, requirement);
  require_memory(who, 2 * element_count(value) * sizeof(double),
                 "the History list", "list fewer iterations");
  const NDArray listed = value.array_value();
  std::vector<double> &iterations = history.iterations;
  iterations.assign(listed.data(), listed.data() + listed.numel());
  for (const double k : iterations)
    if (k != 1 && !is_horizon(k))
      opts.reject(opt_history, requirement);
  std::sort(iterations.begin(), iterations.end());
  history.wanted = true;
}

void job::check_memory() {
  const double vector_bytes =
      static_cast<double>(config.length) * (config.single ? 4 : 8);
  // The query, the answer, and one more for T or for the outputs.
  const double run_bytes = ikm_workspace_bytes(&config) + 3 * vector_bytes;
  require_memory(who, run_bytes, "this run",
                 "use a smaller or single-precision x1, or a smaller Memory");
  if (!history.wanted)
    return;

  // Entries are held one by one, and copied into arrays at the end.
  const double entry_bytes =
      120 + (history.iterates ? 2 * vector_bytes + 256 : 0);
  auto entries = static_cast<double>(
      horizon > 0 ? config.horizon
                  : std::min(config.max_calls, config.max_updates + 1));
  if (!history.iterations.empty()) {
    entries = std::min(entries, static_cast<double>(history.iterations.size()));
  } else if (horizon == 0 &&
             (!config.budget_is_given || entries >= IKM_MAX_HORIZON)) {
    // Most such runs end long before their budget, so it shrinks to what fits.
    constexpr double least_useful_budget = 100;
    const double fitting = 0.9 * (available_bytes() - run_bytes) / entry_bytes;
    entries = std::min(entries, std::max(fitting, least_useful_budget));
    config.max_calls = whole_count(entries);
  }
  require_memory(who, run_bytes + entries * entry_bytes,
                 history.iterates ? "KeepIterates" : "History",
                 "set \"History\" to the iteration numbers to record");
}

} // namespace ikm
