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
  const bool suits_auto = opts.given(opt_samples) ||
                          opts.given(opt_separable) ||
                          opts.is_named(opt_warm_start);
  const bool inertial = scheduled || (horizon > 0 && !suits_auto);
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

// A method of fixed steps needs a horizon to share its samples out.
double choose_horizon(const request &asked) {
  const options &opts = asked.opts;
  if (asked.horizon > 0 || !opts.given(opt_samples) ||
      has(choose_method(opts, 0), IKM_ADAPTIVE))
    return asked.horizon;
  return ikm_sampling_horizon(opts.number(opt_samples),
                              opts.number(opt_min_samples));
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
  const void *data = shape.data(point);
  if (!ikm_all_finite(data, shape.length(), shape.single())) {
    if (std::isnan(ikm_distance(data, data, shape.length(), shape.single())))
      who.fail("invalid-start",
               name + " holds NaN; start from a point without it");
    if (start.is_defined() ||
        (horizon > 0 && !has(choose_method(opts, horizon), IKM_ADAPTIVE)))
      who.fail("invalid-start",
               name + " holds Inf, which this method cannot start from; use "
                      "finite numbers, or the method \"auto\"");
  }
  return point;
}

job::job(octave::interpreter &interpreter, const request &asked, int outputs)
    : who(asked.opts.who), opts(asked.opts), past(asked.past),
      T(asked.T.is_defined() ? callback(interpreter, who, "T", asked.T)
                             : callback()),
      horizon(choose_horizon(asked)), form(who, "x1", asked.x1) {
  start = read_point("x1", asked.x1);
  config.method = choose_method(opts, horizon);
  if (horizon == 1 && !has(config.method, IKM_ADAPTIVE))
    check_horizon(who, horizon);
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

  read_method(interpreter);
  read_limits();
  read_noise();
  read_typical();
  read_bounds();
  read_concurrency();
  read_history();
  keeps_history = !T || opts.given(opt_checkpoint);
  keeps_state = keeps_history || outputs > 3;
  read_warm_start();
  check_memory();
  if (past.exists) {
    sort_inheritance();
    continue_budget();
  }
  config.warm = warm_start_for_core();
  evaluate_schedule(past.offset + 1);
  config.max_updates =
      std::min(config.max_updates, whole_count(schedule_length()));
  reports_noise =
      keeps_state || history.wanted || display > display_mode::notify;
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
  std::string loss;
  if (past.lost_order)
    loss = "the run went on from its x alone, since the file has lost the "
           "order of x's fields; ";
  if (past.too_large)
    loss = "the run went on without its history, which was too large for "
           "output.state, though not for a Checkpoint; ";
  if (past.lost_observations)
    loss = "the run went on without the calls that the change of the bounds "
           "affects; ";
  if (!past.exists || past.former_method == method)
    return loss;
  return loss + "the \"" + past.former_method + "\" run went on as \"" +
         method + "\"; ";
}

void job::read_method(octave::interpreter &interpreter) {
  const bool complex =
      start.iscomplex() || previous.iscomplex() || past.complex;
  config.length = static_cast<std::size_t>(start.numel()) * (complex ? 2 : 1);
  config.single = start.is_single_type();
  config.is_complex = complex;
  config.goal = horizon > 0 ? IKM_TO_HORIZON : IKM_TO_TOLERANCE;
  config.horizon = whole_count(horizon);
  config.tuning = read_tuning(opts, horizon > 1 ? horizon : 0);
  config.damping = opts.number(opt_damping);
  config.step_size = opts.number(opt_step_size);
  config.memory = opts.given(opt_memory)
                      ? static_cast<int>(opts.number(opt_memory))
                      : IKM_DEFAULT;
  config.average = opts.flag(opt_average);
  config.queries = 1;
  config.batches = batch_function || batch_size > 1;

  if (has(config.method, IKM_TAKES_SCHEDULE))
    m_coefficients = read_schedule(interpreter, opts, horizon - 1);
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
}

double job::schedule_length() const {
  double length = INFINITY;
  for (const ikm_sequence &sequence :
       {config.alpha, config.beta, config.lambda})
    if (sequence.count > 1)
      length = std::min(length, static_cast<double>(sequence.count));
  return length;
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

// A resumed run that has a history of its own has no need of another's.
void job::read_warm_start() {
  config.keeps_secants = keeps_state;
  config.is_stored = keeps_history;
  config.warm.wanted = opts.is_named(opt_warm_start);
  if (opts.given(opt_warm_start) && (!past.exists || past.driver == "horizon"))
    past.warm = warm_start::given(opts, form, start);
  config.warm = warm_start_for_core();
}

void job::check_memory() {
  const double vector_bytes =
      static_cast<double>(config.length) * (config.single ? 4 : 8);
  const double workspace = ikm_workspace_bytes(&config);
  // Zeros touch pages that a run might not, so only one whose snapshot may be
  // taken gets them. Its workspace also counts a driver that may never run.
  config.zeroed = keeps_state &&
                  (horizon == 0 || has(config.method, IKM_ADAPTIVE)) &&
                  (keeps_history || workspace <= 3 * most_copied_bytes);
  // The query, the answer, and one more for T or for the outputs.
  const double run_bytes =
      (keeps_history ? 2 : 1) * workspace + 3 * vector_bytes;
  require_memory(who, run_bytes, "this run",
                 "use a smaller or single-precision x1, or a smaller Memory");
  if (!history.wanted)
    return;

  // Entries are held one by one, and copied into arrays at the end.
  const double entry_bytes =
      120 + (history.iterates ? 2 * vector_bytes + 256 : 0);
  auto entries = static_cast<double>(
      horizon > 0 ? config.horizon
                  : std::min({config.max_calls, config.max_updates + 1,
                              whole_count(schedule_length() + 1)}));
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

bool job::keeps_option(option_id id) const {
  const NDArray now = entries(id);
  const octave_value stored = past.options.getfield(options::name(id));
  const NDArray before = stored.is_defined() ? stored.array_value() : NDArray();
  return std::equal(now.data(), now.data() + now.numel(), before.data(),
                    before.data() + before.numel());
}

// After a change of the bounds.
void job::sort_observations() {
  const auto stored = [&](option_id id, double none) {
    const octave_value bound = past.options.getfield(options::name(id));
    return bound.is_defined() ? bound.array_value()
                              : NDArray(dim_vector(start.numel(), 1), none);
  };
  const auto count = [](const octave_value &table) {
    return table.is_defined()
               ? table.scalar_map_value().getfield("weights").columns()
               : 0;
  };
  const octave_idx_type all = count(past.observations);
  past.observations = observations_under(
      past.observations,
      {stored(opt_lower_bound, -HUGE_VAL), stored(opt_upper_bound, HUGE_VAL)},
      bounds);
  past.lost_observations = count(past.observations) < all;
}

void job::sort_inheritance() {
  // Other bounds make another map.
  const bool same_map =
      keeps_option(opt_lower_bound) && keeps_option(opt_upper_bound);
  if (!same_map && past.observations.is_defined())
    sort_observations();
  const bool exactly = !past.exact.driver.empty() && same_map &&
                       keeps_option(opt_typical_x) &&
                       past.exact.spent.updates < schedule_length() &&
                       ikm_snapshot_fits(&config, past.exact.snapshot());
  if (exactly) {
    past.place = past.exact.place;
    past.warm.drop_secants();
  } else {
    past.exact = {};
    if (config.problems > 0)
      past.warm.add_observations(past.observations);
  }
  if (!ikm_can_recall(&config))
    past.observations = octave_value();
  if (!past.place.query.is_defined())
    past.offset = past.iterations + 1;
  if (past.lost_order && display == display_mode::notify)
    who.warn(
        "lost-order",
        "the run goes on from its x alone, since this state of release "
        "0.2.0 comes from a file that sorts the fields of x, as HDF5 does");
}

// A restored solver counts on, so its limits are totals.
void job::continue_budget() {
  const ikm_effort spent = past.exact.spent;
  // Only an answer in hand can end a run without another call.
  const double fewest = past.place.answered ? 0 : 1;
  const auto total = [](double used, double left, double least, double fresh) {
    return used + (std::isnan(left) ? fresh : std::max(left, least));
  };
  int64_t &calls = horizon > 0 ? config.horizon : config.max_calls;
  calls = whole_count(
      total(spent.calls, past.left.calls, fewest, static_cast<double>(calls)));
  config.max_updates =
      whole_count(total(spent.updates, past.left.updates, 0,
                        static_cast<double>(config.max_updates)));
  if (config.samples > 0)
    config.samples = total(spent.samples, past.left.samples,
                           fewest * config.least_samples, config.samples);
}

} // namespace ikm
