// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/caller.h"

#include <cmath>
#include <cstdio>

#include <octave/oct-string.h>

#include "core/ikm.h"

namespace ikm {

void caller::fail(const char *id, const std::string &text) const {
  error_with_id((std::string("ikm:") + id).c_str(), "%s: %s", name,
                text.c_str());
}

void caller::warn(const char *id, const std::string &text) const {
  warning_with_id((std::string("ikm:") + id).c_str(), "%s: %s", name,
                  text.c_str());
}

std::string number_text(double value, int digits) {
  if (std::isnan(value))
    return "NaN";
  if (std::isinf(value))
    return value > 0 ? "Inf" : "-Inf";
  char text[32];
  (void)std::snprintf(text, sizeof text, "%.*g", digits, value);
  return text;
}

std::string describe(const octave_value &value) {
  if (is_text(value))
    return '"' + value.string_value() + '"';
  if (value.is_function_handle())
    return "a function handle";
  if (value.isnumeric() && is_real_array(value) && value.numel() == 1)
    return number_text(real_number(value), 16);
  return "a " + value.dims().str() + (value.iscomplex() ? " complex " : " ") +
         value.class_name();
}

bool is_array_of_numbers(const octave_value &value) {
  return value.isnumeric() || value.islogical();
}

bool is_real_array(const octave_value &value) {
  return is_array_of_numbers(value) && !value.iscomplex();
}

bool is_text(const octave_value &value) {
  return value.is_string() && value.ndims() == 2 && value.rows() == 1;
}

bool same_ignoring_case(const std::string &a, const char *b) {
  return octave::string::strcmpi(a, b);
}

double real_number(const octave_value &value) {
  if (!is_real_array(value) || value.numel() != 1)
    return NAN;
  return value.double_value();
}

double element_count(const octave_value &value) {
  const dim_vector dims = value.dims();
  double count = 1;
  for (int i = 0; i < dims.ndims(); i++)
    count *= static_cast<double>(dims(i));
  return count;
}

bool is_horizon(double value) {
  return value >= 2 && value <= IKM_MAX_HORIZON && value == std::floor(value);
}

double check_horizon(caller who, const octave_value &value) {
  const double horizon = real_number(value);
  if (!is_horizon(horizon))
    who.fail("invalid-horizon",
             "K must be a whole number from 2 to flintmax, not " +
                 describe(value));
  return horizon;
}

double check_tuning(caller who, const char *name, double horizon,
                    const octave_value &value) {
  const double tuning = real_number(value);
  if (!ikm_tuning_is_admissible(horizon, tuning))
    who.fail("invalid-tuning",
             std::string(name) + " must be a number with 0 < a <= " +
                 number_text(ikm_tuning_limit(horizon)) +
                 " for K = " + number_text(horizon, 16) + ", not " +
                 describe(value) + "; [] gives the default");
  return tuning;
}

} // namespace ikm
