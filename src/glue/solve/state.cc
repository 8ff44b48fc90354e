// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/state.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "glue/value/checksum.h"

namespace ikm {
namespace {

constexpr const char *format_name = "ikm state";
constexpr double format_version = 1;

[[noreturn]] void reject_damaged(caller who, const std::string &evidence) {
  who.fail("damaged-state",
           "output.state is damaged: " + evidence +
               "; load it again, as saved in full precision, or start "
               "ikm_solve from the x that you have");
}

bool is_scalar_struct(const octave_value &value) {
  return value.isstruct() && value.numel() == 1;
}

bool is_array_field(const ikm_field &field) {
  return field.kind == IKM_FIELD_TABLE || field.kind == IKM_FIELD_VECTOR ||
         field.kind == IKM_FIELD_WIDE;
}

layout layout_of(const ikm_field &field, const layout &vectors) {
  if (field.kind == IKM_FIELD_TABLE)
    return {dim_vector(1, static_cast<octave_idx_type>(field.count)), false,
            false};
  return {vectors.dims(), vectors.single() && field.kind == IKM_FIELD_VECTOR,
          vectors.complex()};
}

octave_scalar_map solver_fields(const run &ended) {
  ikm_state listed;
  ended.list_state(listed);
  octave_scalar_map fields;
  for (std::size_t i = 0; i < listed.count; i++) {
    const ikm_field &field = listed.fields[i];
    if (!is_array_field(field)) {
      fields.assign(field.name, ikm_get_scalar(&field));
      continue;
    }
    const layout shape = layout_of(field, ended.vectors());
    octave_value copy = shape.allocate();
    std::memcpy(shape.writable(copy), field.address, shape.bytes());
    fields.assign(field.name, shape.narrowed(copy));
  }
  return fields;
}

// Those that shape the run. A run that was cut short keeps what is left of its
// budget, and one that has spent it gets the same again.
octave_scalar_map stored_options(const job &task, const run &ended) {
  octave_scalar_map stored;
  for (int i = 0; i < option_count; i++) {
    const auto id = static_cast<option_id>(i);
    if (!task.opts.given(id) || !option_at(id).is_stored ||
        !is_used(id, task.config.method, task.horizon))
      continue;
    octave_value value = task.opts.value(id);
    if (is_function(value) && !is_text(value))
      value = stored_handle;
    else if (id == opt_schedule)
      value = task.schedule();
    else if (id == opt_typical_x)
      value = task.typical;
    else if (id == opt_max_fun_evals && ended.was_cut_short())
      value = std::max(real_number(value) - ended.own_calls(), 1.0);
    else if (id == opt_max_iter && ended.was_cut_short())
      value = std::max(real_number(value) - ended.own_updates(), 0.0);
    else if (is_real_array(value))
      value = value.array_value();
    stored.assign(options::name(id), value);
  }
  stored.assign(options::name(opt_method), ikm_method_name(task.config.method));
  return stored;
}

void restore_field(caller who, const ikm_field &field, const layout &vectors,
                   const octave_value &value) {
  const layout shape = layout_of(field, vectors);
  const bool fits = is_array_field(field)
                        ? is_array_of_numbers(value) &&
                              value.dims() == shape.dims() &&
                              (shape.complex() || !value.iscomplex())
                        : is_real_array(value) && value.numel() == 1 &&
                              ikm_set_scalar(&field, real_number(value));
  if (!fits)
    reject_damaged(who, std::string(field.name) + " is missing or wrong");
  if (is_array_field(field))
    std::memcpy(field.address, shape.data(shape.convert(value)), shape.bytes());
}

} // namespace

octave_scalar_map write_state(const job &task, const run &ended,
                              const octave_value &x) {
  const bool cut_short = ended.was_cut_short();
  const bool stepwise = ended.is_stepwise();
  const checkpoint place = ended.place();
  octave_scalar_map state;
  state.assign("format", format_name);
  state.assign("version", format_version);
  state.assign("driver", ended.driver());
  state.assign("finished", !cut_short);
  state.assign("horizon", task.horizon > 0 && cut_short && !stepwise
                              ? std::max(task.horizon - ended.own_calls(), 2.0)
                              : task.horizon);
  state.assign("options", stored_options(task, ended));
  state.assign("calls", place.calls);
  state.assign("iterations", ended.updates());
  state.assign("offset", task.past.iterations);
  state.assign("sigma", ended.status().sigma);
  state.assign("complex", ended.vectors().complex());
  state.assign("x", x);
  if (cut_short || !stepwise)
    state.assign("solver", solver_fields(ended));
  if (cut_short && stepwise) {
    state.assign("query", ended.vectors().narrowed(place.query));
    if (place.answer.is_defined())
      state.assign("answer", ended.vectors().narrowed(place.answer));
  }
  state.assign("checksum", checksum(state));
  return state;
}

octave_scalar_map read_state(caller who, const octave_value &output) {
  octave_value candidate = output;
  if (is_scalar_struct(output) && output.scalar_map_value().isfield("state"))
    candidate = output.scalar_map_value().contents("state");
  octave_scalar_map state;
  if (is_scalar_struct(candidate))
    state = candidate.scalar_map_value();
  const octave_value format = state.getfield("format");
  if (!is_text(format) || format.string_value() != format_name)
    who.fail("invalid-state",
             "output is " + describe(output) +
                 " with no state of ikm's in it; pass the fourth output of "
                 "ikm_solve or ikm_resume, or the second of ikm_last, from "
                 "release 0.2.0 or later, or start ikm_solve from your x");
  const double version = real_number(state.getfield("version"));
  if (version > format_version)
    who.fail("newer-state",
             "output.state has format version " + number_text(version) +
                 ", from a newer release; this one reads up to "
                 "version " +
                 number_text(format_version) + ", so update ikm");
  const double sum = real_number(state.getfield("checksum"));
  state.rmfield("checksum");
  if (sum != checksum(state))
    reject_damaged(who, "its checksum does not match");
  return state;
}

void restore_solver(caller who, ikm_solver *solver, const layout &vectors,
                    const inheritance &past, void *query) {
  if (!ikm_prepare_to_resume(solver, past.driver.c_str()))
    who.fail("out-of-memory", "out of memory; free some, and resume again");
  const octave_scalar_map stored = past.fields.scalar_map_value();
  for (const bool vectors_too : {false, true}) {
    ikm_state listed;
    ikm_list_state(solver, &listed);
    for (std::size_t i = 0; i < listed.count; i++) {
      const ikm_field &field = listed.fields[i];
      if (vectors_too || (!is_array_field(field) && stored.isfield(field.name)))
        restore_field(who, field, vectors, stored.getfield(field.name));
    }
  }
  if (!ikm_resume(solver, query))
    reject_damaged(who, "its numbers do not fit together");
}

} // namespace ikm
