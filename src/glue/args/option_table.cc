// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/option_table.h"

#include <array>
#include <cmath>

namespace ikm {
namespace {
namespace rows {

bool whole(double v) { return v == std::floor(v); }

const number_range other{nullptr, nullptr, false};
const number_range boolean{"true or false",
                           [](double v) { return v == 0 || v == 1; }, true};
const number_range positive{"a positive number",
                            [](double v) { return v > 0 && std::isfinite(v); },
                            false};
const number_range from_zero{"a number >= 0", [](double v) { return v >= 0; },
                             false};
const number_range fraction{"a number in (0, 1]",
                            [](double v) { return v > 0 && v <= 1; }, false};
const number_range above_two{
    "a number > 2", [](double v) { return v > 2 && std::isfinite(v); }, false};
const number_range batch{
    "a whole number >= 1",
    [](double v) { return v >= 1 && v <= IKM_MAX_HORIZON && whole(v); }, false};
const number_range columns{
    "a whole number from 0 to 10000",
    [](double v) { return v >= 0 && v <= IKM_MAX_MEMORY && whole(v); }, false};
const number_range points{
    "a whole number from 1 to 10000",
    [](double v) { return v >= 1 && v <= 10000 && whole(v); }, false};
const number_range budget{"a whole number >= 1, or Inf",
                          [](double v) { return v >= 1 && whole(v); }, false};
const number_range updates{"a whole number >= 0, or Inf",
                           [](double v) { return v >= 0 && whole(v); }, false};

constexpr double inf = INFINITY;
constexpr unsigned none = 0;
constexpr unsigned any = any_method;
constexpr unsigned tuned = IKM_TAKES_TUNING;
constexpr unsigned relaxed = IKM_TAKES_RELAXATION;
constexpr unsigned damped = IKM_TAKES_DAMPING;
constexpr unsigned scheduled = IKM_TAKES_SCHEDULE;
constexpr unsigned adaptive = IKM_ADAPTIVE;
constexpr unsigned stepping = makes_fixed_steps;
constexpr unsigned automatic = IKM_ADAPTS_TO_NOISE;
constexpr unsigned sampling = automatic | stepping;
constexpr unsigned takes_x0 = IKM_TAKES_PREVIOUS;
constexpr unsigned uses_x0 = IKM_TAKES_PREVIOUS | IKM_QUERIES_PREVIOUS;

const std::array<option_row, option_count> table{{
    // clang-format off
    {"Method",        &other,    NAN, any,       any,       none,  true},
    {"Tuning",        &positive, NAN, tuned,     tuned,     none,  true},
    {"Relaxation",    &fraction, 0.5, relaxed,   relaxed,   none,  true},
    {"Damping",       &above_two, 10,  damped,    damped,    none,  true},
    {"StepSize",      &fraction, 1,   damped,    damped,    none,  true},
    {"Average",       &boolean,  0,   stepping,  none,      none,  true},
    {"Schedule",      &other,    NAN, scheduled, scheduled, none,  true},
    {"Previous",      &other,    NAN, uses_x0,   takes_x0,  tuned, false},
    {"BatchSize",     &batch,    1,   any,       none,      none,  true},
    {"Memory",        &columns,  NAN, adaptive,  adaptive,  none,  true},
    {"TypicalX",      &other,    NAN, automatic, automatic, any,   true},
    {"WarmStart",     &other,    NAN, adaptive,  adaptive,  none,  false},
    {"Separable",     &other,    NAN, automatic, automatic, none,  true},
    {"Noisy",         &boolean,  NAN, any,       any,       none,  true},
    {"Samples",       &budget,   NAN, sampling,  automatic, none,  true},
    {"MinSamples",    &batch,    1,   sampling,  automatic, none,  true},
    {"LowerBound",    &other,    NAN, any,       any,       none,  true},
    {"UpperBound",    &other,    NAN, any,       any,       none,  true},
    {"PassIteration", &boolean,  0,   any,       any,       none,  true},
    {"Exact",         &other,    NAN, any,       any,       none,  false},
    {"TolFun",        &from_zero, NAN, any,       any,       none,  true},
    {"TolX",          &from_zero, NAN, automatic, any,       any,   true},
    {"MaxFunEvals",   &budget,   NAN, none,      any,       none,  true},
    {"MaxIter",       &updates,  inf, none,      any,       none,  true},
    {"History",       &boolean,  0,   any,       any,       none,  true},
    {"KeepIterates",  &boolean,  0,   any,       any,       none,  true},
    {"OutputFcn",     &other,    NAN, any,       any,       none,  false},
    {"Display",       &other,    NAN, any,       any,       none,  false},
    {"Checkpoint",    &other,    NAN, any,       any,       none,  false},
    {"UseParallel",   &other,    NAN, any,       any,       none,  false},
    {"Workers",       &points,   NAN, any,       any,       none,  false},
    {"Queries",       &points,   NAN, any,       any,       none,  true},
    // clang-format on
}};

} // namespace rows
} // namespace

const option_row &option_at(int id) { return rows::table.at(id); }

bool is_used(option_id id, const ikm_method *method, double horizon) {
  const option_row &row = option_at(id);
  return has(method, horizon > 0 ? row.with_horizon : row.without_horizon);
}

name_list option_names(int count) {
  name_list names;
  names.reserve(count);
  for (int id = 0; id < count; id++)
    names.emplace_back(option_at(id).name);
  return names;
}

octave_scalar_map option_defaults() {
  octave_scalar_map map;
  for (const option_row &row : rows::table) {
    if (std::isnan(row.standard))
      map.assign(row.name, Matrix());
    else if (row.allowed->is_flag)
      map.assign(row.name, row.standard != 0);
    else
      map.assign(row.name, row.standard);
  }
  map.assign(option_at(opt_display).name, "notify");
  return map;
}

} // namespace ikm
