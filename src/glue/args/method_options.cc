// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/method_options.h"

#include <cmath>

#include "glue/host/memory.h"

namespace ikm {
namespace {

NDArray read_coefficients(caller who, const std::string &name,
                          const octave_value &value, double needed,
                          bool is_relaxation) {
  if (!is_real_array(value) || value.isempty() ||
      !value.dims().is_nd_vector()) {
    if (std::isnan(real_number(value)))
      who.fail("invalid-option", name +
                                     " must be a real number or vector, not " +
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
  for (octave_idx_type k = 0; k < values.numel(); k++) {
    const double v = values(k);
    if (is_relaxation ? !(v > 0 && v <= 1) : !(v >= 0 && std::isfinite(v)))
      who.fail("invalid-option",
               name + " must be " +
                   (is_relaxation ? "in (0, 1]" : "finite and >= 0") +
                   ", not " + number_text(v) +
                   (count > 1 ? " (entry " + std::to_string(k + 1) + ")" : ""));
  }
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

custom_schedule read_schedule(const options &opts, double needed) {
  const octave_value &value = opts.value(opt_schedule);
  if (!value.isstruct() || value.numel() != 1)
    opts.reject(opt_schedule,
                "a struct with the fields alpha, beta and lambda");
  const octave_scalar_map fields = value.scalar_map_value();
  const auto read = [&](const char *name, bool is_relaxation) {
    for (auto field = fields.begin(); field != fields.end(); field++)
      if (same_ignoring_case(fields.key(field), name))
        return read_coefficients(opts.who, std::string("Schedule.") + name,
                                 fields.contents(field), needed, is_relaxation);
    opts.who.fail("invalid-option", std::string("Schedule has no field ") +
                                        name +
                                        "; it needs alpha, beta and lambda");
  };
  return {read("alpha", false), read("beta", false), read("lambda", true)};
}

ikm_sequence as_sequence(const NDArray &values) {
  return {values.data(), static_cast<std::size_t>(values.numel())};
}

} // namespace ikm
