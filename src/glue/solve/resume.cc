// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments of ikm_resume: which run follows from a state.

#include <cmath>

#include "glue/solve/checkpoint.h"
#include "glue/solve/request.h"
#include "glue/solve/state.h"

namespace ikm {
namespace {

class resumption {
public:
  resumption(caller who, const octave_value_list &args,
             const octave_scalar_map &output);
  request asked;

private:
  double number(const char *field) const {
    return real_number(m_state.getfield(field));
  }
  octave_value stored(option_id id) const {
    return asked.past.options.getfield(options::name(id));
  }
  bool changes(option_id id) const;
  bool sets_new_goal() const;
  void inherit(std::initializer_list<option_id> ids);
  void inherit_method();
  void inherit_goal(bool has_new_goal);
  void go_on_step_for_step();
  void go_on_from_x(bool has_new_goal);

  const octave_scalar_map m_state;
  const ikm_method *m_method = nullptr;
};

// Whether the call gives the option another value than the stored one.
bool resumption::changes(option_id id) const {
  if (!asked.opts.given(id))
    return false;
  const octave_value &value = asked.opts.value(id);
  if (id == opt_method)
    return asked.opts.method(any_method, "") !=
           (has(m_method, IKM_TAKES_SCHEDULE) ? method_named("ikm") : m_method);
  const double before = stored(id).is_defined() ? real_number(stored(id))
                                                : option_at(id).standard;
  return real_number(value) != before;
}

// The options of the first call may be passed again, a struct for fzero too.
bool resumption::sets_new_goal() const {
  for (const option_id id :
       {opt_tol_fun, opt_tol_x, opt_max_fun_evals, opt_max_iter, opt_samples})
    if (changes(id) && !asked.opts.is_carried_default(id))
      return true;
  return asked.horizon > 0 ||
         (asked.opts.given(opt_samples) && number("finished") != 0);
}

void resumption::inherit(std::initializer_list<option_id> ids) {
  for (const option_id id : ids) {
    const octave_value value = stored(id);
    if (asked.opts.given(id) || !value.is_defined())
      continue;
    if (is_text(value) && value.string_value() == stored_handle)
      asked.opts.who.fail("missing-option",
                          std::string("the run's ") + options::name(id) +
                              " was a handle, which a state cannot hold; give "
                              "that option again");
    asked.opts.set(id, value);
  }
}

void resumption::inherit_method() {
  if (!has(m_method, IKM_TAKES_SCHEDULE))
    inherit({opt_method});
  inherit({opt_tuning, opt_relaxation, opt_damping, opt_step_size, opt_schedule,
           opt_memory, opt_typical_x, opt_separable});
}

void resumption::go_on_step_for_step() {
  for (const option_id id :
       {opt_method, opt_tuning, opt_damping, opt_step_size, opt_average})
    if (changes(id))
      asked.opts.who.fail("invalid-option",
                          std::string(options::name(id)) +
                              " cannot change within a run; drop it, or give "
                              "K to begin another run from this one's x");
  asked.opts.set(opt_previous, octave_value());
  inherit_method();
  inherit({opt_average, opt_batch_size, opt_tol_fun});
  asked.horizon = number("horizon");
  asked.past.fields = m_state.getfield("solver");
  asked.past.place = read_position(m_state);
}

void resumption::inherit_goal(bool has_new_goal) {
  const bool had_horizon = number("horizon") > 0;
  if (!has_new_goal && number("finished") == 0) {
    asked.horizon = number("horizon");
    asked.past.left = read_effort(m_state.getfield("left"));
    inherit({opt_batch_size});
  }
  // More calls for a run that had K and a tolerance are calls to meet it.
  const bool tops_up = had_horizon && asked.past.driver != "horizon" &&
                       number("converged") == 0 && !changes(opt_method);
  if ((asked.horizon == 0 || !has_new_goal || tops_up) &&
      !asked.opts.given(opt_tol_fun) && !asked.opts.given(opt_tol_x))
    inherit({opt_tol_fun, opt_tol_x});
  if (!has_new_goal)
    inherit({opt_max_fun_evals, opt_max_iter});
  if (!has_new_goal && had_horizon && asked.horizon == 0 &&
      !asked.opts.given(opt_tol_fun) && !asked.opts.given(opt_tol_x) &&
      number("sigma") > 0)
    asked.opts.who.fail(
        "invalid-call",
        "this run is finished, and T is noisy; give K more "
        "calls, as in ikm_resume (T, output, K), or \"TolFun\"");
}

void resumption::go_on_from_x(bool has_new_goal) {
  const bool was_stepwise = asked.past.driver == "horizon";
  inherit_goal(has_new_goal);
  if (!was_stepwise && !changes(opt_method) &&
      (asked.horizon == 0 || has(m_method, IKM_ADAPTIVE)))
    inherit_method();
  else if (!asked.opts.given(opt_method) && !asked.opts.given(opt_schedule))
    asked.opts.set(opt_method, "auto");
  if (was_stepwise)
    return;
  asked.past.exact = read_exact(asked.opts.who, m_state);
  asked.past.warm = warm_start::resumed(m_state);
  asked.past.observations = m_state.getfield("observations");
  asked.past.fields = m_state.getfield("solver");
}

resumption::resumption(caller who, const octave_value_list &args,
                       const octave_scalar_map &output)
    : asked{args(0),
            octave_value(),
            args.length() > 2 && real_number(args(2)) == 1
                ? 1
                : read_horizon(who, args),
            options(who, args, has_horizon_argument(args) ? 3 : 2,
                    option_count),
            false,
            {}},
      m_state(read_state(who, output)) {
  inheritance &past = asked.past;
  past.options = m_state.getfield("options").scalar_map_value();
  m_method = method_named(stored(opt_method).string_value());
  if (m_method == nullptr)
    who.fail("newer-state", "output.state is of the method " +
                                describe(stored(opt_method)) +
                                ", from a newer release; update ikm");
  asked.x1 = m_state.getfield("x");
  past.exists = true;
  past.complex = number("complex") != 0;
  past.calls = number("calls");
  past.samples = number("samples");
  past.offset = number("offset");
  past.iterations = number("iterations");
  past.sigma = number("sigma");
  past.first_residual = number("first_residual");
  past.too_large = m_state.isfield("too_large");
  past.lost_order = m_state.isfield("lost_order");
  past.driver = m_state.getfield("driver").string_value();
  past.former_method = ikm_method_name(m_method);
  past.history = output.getfield("history");
  past.checksum = number("checksum");
  past.generators = m_state.getfield("generators");

  const bool has_new_goal = sets_new_goal();
  inherit({opt_pass_iteration, opt_noisy, opt_samples, opt_min_samples,
           opt_lower_bound, opt_upper_bound});
  if (!asked.T.is_defined())
    inherit({opt_queries});
  if (!asked.opts.given(opt_history))
    inherit({opt_history, opt_keep_iterates});
  if (m_state.isfield("query") && !has_new_goal)
    go_on_step_for_step();
  else
    go_on_from_x(has_new_goal);
}

} // namespace

request resume_request(caller who, const octave_value_list &args) {
  if (args.length() < 2 || args(0).isstruct())
    who.fail(
        "invalid-call",
        "call it as ikm_resume (T, output), ikm_resume (T, output, K, ...) or "
        "ikm_resume (T, output, \"TolFun\", tol, ...)");
  bool is_checkpoint = false;
  const octave_value saved =
      is_text(args(1)) ? load_run(who, args(1), is_checkpoint) : args(1);
  request asked = resumption(who, args, find_output(who, saved)).asked;
  if (is_checkpoint && !asked.opts.given(opt_checkpoint))
    asked.opts.set(opt_checkpoint, args(1));
  return asked;
}

} // namespace ikm
