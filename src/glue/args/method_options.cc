// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/method_options.h"

#include <cmath>

#include "glue/host/memory.h"

namespace ikm {
namespace {

struct schedule_field {
  const char *name, *full_name;
  NDArray custom_schedule::*values;
  bool is_relaxation;
};

constexpr std::array<schedule_field, 3> schedule_fields{
    {{"alpha", "Schedule.alpha", &custom_schedule::alpha, false},
     {"beta", "Schedule.beta", &custom_schedule::beta, false},
     {"lambda", "Schedule.lambda", &custom_schedule::lambda, true}}};

bool is_coefficient(double value, bool is_relaxation) {
  return is_relaxation ? value > 0 && value <= 1
                       : value >= 0 && std::isfinite(value);
}

[[noreturn]] void reject_coefficient(caller who, const std::string &name,
                                     bool is_relaxation,
                                     const std::string &given) {
  who.fail("invalid-option",
           name + " must be " +
               (is_relaxation ? "in (0, 1]" : "finite and >= 0") + ", not " +
               given);
}

octave_value find_coefficients(caller who, const octave_scalar_map &fields,
                               const char *name) {
  for (auto field = fields.begin(); field != fields.end(); field++)
    if (same_ignoring_case(fields.key(field), name))
      return fields.contents(field);
  who.fail("invalid-option", std::string("Schedule has no field ") + name +
                                 "; it needs alpha, beta and lambda");
}

NDArray read_coefficients(caller who, const std::string &name,
                          const octave_value &value, double needed,
                          bool is_relaxation) {
  if (!is_real_array(value) || value.isempty() ||
      !value.dims().is_nd_vector()) {
    if (std::isnan(real_number(value)))
      who.fail("invalid-option",
               name +
                   " must be a real number, a vector or a handle of k, not " +
                   describe(value));
  }
  const auto count = static_cast<double>(value.numel());
  if (count > 1 && count < needed)
    who.fail("schedule-too-short",
             name + " is too short: it has " + number_text(count, 16) +
                 " entries, and " + number_text(needed, 16) +
                 " are needed; lengthen it, or lower K");
  if (value.is_range() || value.issparse())
    require_memory(who, count * sizeof(double), name.c_str(), "shorten it");
  const NDArray values = value.array_value();
  for (octave_idx_type k = 0; k < values.numel(); k++)
    if (!is_coefficient(values(k), is_relaxation))
      reject_coefficient(
          who, name, is_relaxation,
          number_text(values(k)) +
              (count > 1 ? " (entry " + std::to_string(k + 1) + ")" : ""));
  return values;
}

} // namespace

double read_tuning(const options &opts, double horizon) {
  if (!opts.given(opt_tuning))
    return horizon > 0 ? ikm_default_tuning(horizon) : IKM_DEFAULT;
  if (horizon == 0)
    return opts.number(opt_tuning);
  return check_tuning(opts.who, "Tuning", horizon, opts.value(opt_tuning));
}

NDArray read_relaxation(const options &opts, double needed) {
  if (!opts.given(opt_relaxation))
    return {dim_vector(1, 1), opts.number(opt_relaxation)};
  return read_coefficients(opts.who, "Relaxation", opts.value(opt_relaxation),
                           needed, true);
}

void custom_schedule::evaluate(caller who, double k) {
  for (std::size_t i = 0; i < handles.size(); i++) {
    if (!handles.at(i))
      continue;
    const schedule_field &field = schedule_fields.at(i);
    const octave_value value = handles.at(i)(ovl(k));
    const double figure = real_number(value);
    if (!is_coefficient(figure, field.is_relaxation))
      reject_coefficient(who, field.full_name, field.is_relaxation,
                         describe(value) + " (at k = " + number_text(k, 16) +
                             ")");
    (this->*field.values).xelem(0) = figure;
  }
}

custom_schedule read_schedule(octave::interpreter &interpreter,
                              const options &opts, double needed) {
  const octave_value &value = opts.value(opt_schedule);
  if (!value.isstruct() || value.numel() != 1)
    opts.reject(opt_schedule,
                "a struct with the fields alpha, beta and lambda");
  const octave_scalar_map fields = value.scalar_map_value();
  custom_schedule schedule;
  for (std::size_t i = 0; i < schedule_fields.size(); i++) {
    const schedule_field &field = schedule_fields.at(i);
    const octave_value given = find_coefficients(opts.who, fields, field.name);
    if (is_function(given) && !is_text(given)) {
      schedule.handles.at(i) =
          callback(interpreter, opts.who, field.full_name, given);
      schedule.*field.values = NDArray(dim_vector(1, 1), 1);
    } else {
      schedule.*field.values = read_coefficients(
          opts.who, field.full_name, given, needed, field.is_relaxation);
    }
  }
  return schedule;
}

ikm_sequence as_sequence(const NDArray &values) {
  return {values.data(), static_cast<std::size_t>(values.numel())};
}

} // namespace ikm
