// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "options.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <vector>

#include <octave/parse.h>

namespace ikm {
namespace {

constexpr unsigned bit(ikm_method_id method) { return 1U << method; }

constexpr unsigned none = 0;
constexpr unsigned any = bit(IKM_METHOD_COUNT) - 1;
constexpr unsigned softplus = bit(IKM_METHOD_IKM);
constexpr unsigned km = bit(IKM_METHOD_KM);
constexpr unsigned fastkm = bit(IKM_METHOD_FASTKM);
constexpr unsigned custom = bit(IKM_METHOD_CUSTOM);
constexpr unsigned adaptive = bit(IKM_METHOD_ANDERSON) | bit(IKM_METHOD_AUTO);

struct range {
  const char *text;
  bool (*holds)(double);
};

bool whole(double v) { return v == std::floor(v); }

constexpr range unchecked{nullptr, nullptr};
constexpr range boolean{"true or false",
                        [](double v) { return v == 0 || v == 1; }};
constexpr range positive{"a positive number",
                         [](double v) { return v > 0 && std::isfinite(v); }};
constexpr range nonnegative{"a number >= 0", [](double v) { return v >= 0; }};
constexpr range fraction{"a number in (0, 1]",
                         [](double v) { return v > 0 && v <= 1; }};
constexpr range above_two{"a number > 2",
                          [](double v) { return v > 2 && std::isfinite(v); }};
constexpr range batch{"a whole number >= 1", [](double v) {
                        return v >= 1 && v <= IKM_MAX_HORIZON && whole(v);
                      }};
constexpr range history_length{"a whole number from 0 to 10000", [](double v) {
                                 return v >= 0 && v <= IKM_MAX_MEMORY &&
                                        whole(v);
                               }};
constexpr range call_budget{"a whole number >= 1, or Inf",
                            [](double v) { return v >= 1 && whole(v); }};
constexpr range step_budget{"a whole number >= 0, or Inf",
                            [](double v) { return v >= 0 && whole(v); }};

struct option {
  const char *name;
  const range *allowed;
  double standard; // NaN where the default is not one number
  unsigned with_horizon, without_horizon; // the methods that use it
};

const std::array<option, option_count> table{{
    // clang-format off
    {"Method",        &unchecked,      NAN,      any,             any},
    {"Tuning",        &positive,       NAN,      softplus,        softplus},
    {"Relaxation",    &fraction,       0.5,      km,              km},
    {"Damping",       &above_two,      10,       fastkm,          fastkm},
    {"StepSize",      &fraction,       1,        fastkm,          fastkm},
    {"Average",       &boolean,        0,        any & ~adaptive, none},
    {"Schedule",      &unchecked,      NAN,      custom,          custom},
    {"Previous",      &unchecked,      NAN,      softplus | custom | fastkm,
                                                 softplus | custom},
    {"BatchSize",     &batch,          1,        any,             none},
    {"Memory",        &history_length, NAN,      adaptive,        adaptive},
    {"PassIteration", &boolean,        0,        any,             any},
    {"Exact",         &unchecked,      NAN,      any,             any},
    {"TolFun",        &nonnegative,    NAN,      any,             any},
    {"MaxFunEvals",   &call_budget,    1e5,      none,            any},
    {"MaxIter",       &step_budget,    INFINITY, none,            any},
    {"History",       &boolean,        0,        any,             any},
    {"KeepIterates",  &boolean,        0,        any,             any},
    {"OutputFcn",     &unchecked,      NAN,      any,             any},
    {"Display",       &unchecked,      NAN,      any,             any},
    // clang-format on
}};

std::size_t edit_distance(const std::string &a, const std::string &b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); j++) {
      const bool differs = std::tolower(letter) != std::tolower(b[j]);
      const std::size_t replaced = diagonal + (differs ? 1 : 0);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

// The index of the row, or of the paper's symbol for it, most like `name`.
int nearest_option(const std::string &name, int known) {
  const std::pair<const char *, option_id> other_names[] = {
      {"a", opt_tuning},         {"lambda", opt_relaxation},
      {"tol", opt_tol_fun},      {"tolerance", opt_tol_fun},
      {"TolX", opt_tol_fun},     {"x0", opt_previous},
      {"algorithm", opt_method}, {"MaxIterations", opt_max_iter},
      {"verbose", opt_display}};
  for (const auto &other : other_names)
    if (other.second < known && same_ignoring_case(name, other.first))
      return other.second;
  const auto cost = [&name](const option &row) {
    const std::string full = row.name;
    return edit_distance(name, full) +
           edit_distance(name, full.substr(0, name.size()));
  };
  return static_cast<int>(
      std::min_element(table.begin(), table.begin() + known,
                       [&cost](const option &a, const option &b) {
                         return cost(a) < cost(b);
                       }) -
      table.begin());
}

bool belongs_to_another_solver(const std::string &name) {
  const Array<std::string> registered =
      octave::feval("__all_opts__", octave_value_list(), 1)(0).cellstr_value();
  for (octave_idx_type i = 0; i < registered.numel(); i++)
    if (same_ignoring_case(name, registered(i).c_str()))
      return true;
  return false;
}

std::string method_list(unsigned methods) {
  std::string text;
  for (int m = 0; m < IKM_METHOD_CUSTOM; m++) {
    const auto method = static_cast<ikm_method_id>(m);
    if ((methods & bit(method)) != 0)
      text += (text.empty() ? "\"" : " or \"") +
              std::string(ikm_method_name(method)) + '"';
  }
  return text;
}

} // namespace

options::options(caller who_calls, const octave_value_list &args, int first,
                 int known)
    : who(who_calls), m_known(known) {
  const auto count = static_cast<int>(args.length());
  int i = first;
  for (; i < count && !args(i).is_string() &&
         (args(i).isstruct() || args(i).isempty());
       i++)
    read_struct(args(i));
  for (; i < count; i += 2) {
    if (!is_text(args(i)))
      who.fail("invalid-option",
               "argument " + std::to_string(i + 1) +
                   " must be an option's name, not " + describe(args(i)) +
                   "; give options as pairs, such as \"Tuning\", 2, after any "
                   "options struct");
    const std::string key = args(i).string_value();
    const int index = find(key);
    if (index < 0)
      reject_name(key);
    if (i + 1 == count)
      who.fail("invalid-option", "option \"" + key +
                                     "\" has no value; give options as pairs "
                                     "of a name and a value");
    set(static_cast<option_id>(index), args(i + 1));
  }
}

void options::set(option_id id, const octave_value &value) {
  m_values.at(id) = value.isempty() ? octave_value() : value;
  m_from_struct.at(id) = false;
}

void options::read_struct(const octave_value &fields) {
  if (fields.isempty())
    return;
  if (fields.numel() != 1)
    who.fail("invalid-option",
             "the options must be one struct, not " + describe(fields) +
                 "; struct () makes an array from a cell value");
  const octave_scalar_map map = fields.scalar_map_value();
  for (auto field = map.begin(); field != map.end(); field++) {
    const octave_value &content = map.contents(field);
    if (content.isempty())
      continue;
    const int index = find(map.key(field));
    if (index >= 0) {
      m_values.at(index) = content;
      m_from_struct.at(index) = true;
    } else if (!belongs_to_another_solver(map.key(field))) {
      reject_name(map.key(field));
    }
  }
}

int options::find(const std::string &name) const {
  for (int i = 0; i < m_known; i++)
    if (same_ignoring_case(name, table.at(i).name))
      return i;
  return -1;
}

void options::reject_name(const std::string &name) const {
  std::string hint =
      std::string("did you mean \"") +
      table.at(nearest_option(name.substr(0, 64), m_known)).name + "\"?";
  if (same_ignoring_case(name, "alpha") || same_ignoring_case(name, "beta"))
    hint = "alpha and beta are fields of ikm_solve's option \"Schedule\"";
  if (same_ignoring_case(name, "K"))
    hint = "K is an argument of its own, before the options";
  for (int m = 0; m < IKM_METHOD_CUSTOM; m++)
    if (same_ignoring_case(name,
                           ikm_method_name(static_cast<ikm_method_id>(m))))
      hint = "did you mean \"Method\", \"" + name + "\"?";
  who.fail("unknown-option", "unknown option \"" + name + "\"; " + hint);
}

octave_scalar_map options::defaults() {
  octave_scalar_map map;
  for (const option &row : table) {
    if (row.allowed == &boolean)
      map.assign(row.name, row.standard != 0);
    else if (std::isnan(row.standard))
      map.assign(row.name, Matrix());
    else
      map.assign(row.name, row.standard);
  }
  map.assign(name(opt_display), "notify");
  return map;
}

const char *options::name(option_id id) { return table.at(id).name; }

void options::reject(option_id id, const std::string &requirement) const {
  who.fail("invalid-option", std::string(name(id)) + " must be " + requirement +
                                 ", not " + describe(value(id)));
}

double options::checked(option_id id, const octave_value &value,
                        double k) const {
  const range &allowed = *table.at(id).allowed;
  const double figure = real_number(value);
  if (!allowed.holds(figure))
    who.fail("invalid-option",
             std::string(name(id)) + " must be " + allowed.text + ", not " +
                 describe(value) +
                 (k > 0 ? " (at k = " + number_text(k, 16) + ")" : ""));
  return figure;
}

double options::number(option_id id) const {
  return given(id) ? checked(id, value(id)) : table.at(id).standard;
}

bool options::flag(option_id id) const {
  if (given(id) && is_text(value(id)))
    return choice(id, {"off", "on", "false", "true"}, 0) % 2 == 1;
  return number(id) != 0;
}

int options::choice(option_id id, std::initializer_list<const char *> words,
                    int otherwise) const {
  if (!given(id))
    return otherwise;
  const std::string word = is_text(value(id)) ? value(id).string_value() : "";
  int index = 0;
  for (const char *candidate : words) {
    if (same_ignoring_case(word, candidate))
      return index;
    index++;
  }
  std::string list;
  for (const char *candidate : words)
    list +=
        (list.empty() ? "one of \"" : ", \"") + std::string(candidate) + '"';
  reject(id, list);
}

void options::refuse_unused(ikm_method_id method, double horizon) const {
  for (int i = 0; i < m_known; i++) {
    const auto id = static_cast<option_id>(i);
    const option &row = table.at(id);
    const unsigned users = horizon > 0 ? row.with_horizon : row.without_horizon;
    if (!given(id) || (users & bit(method)) != 0)
      continue;
    // A struct from optimset carries defaults, and budgets that never bind.
    const double figure = real_number(value(id));
    const bool budget = row.with_horizon == none;
    if ((row.allowed == &boolean && !flag(id)) ||
        (id == opt_batch_size && figure == 1) ||
        (m_from_struct.at(id) &&
         (figure == row.standard || (budget && figure >= horizon))))
      continue;
    const std::string start =
        std::string("option \"") + row.name + "\" would be ignored ";
    if (budget)
      who.fail("unused-option",
               start +
                   "with a horizon K, which is the budget; drop one of them");
    if (users == none || (row.with_horizon & bit(method)) != 0)
      who.fail("unused-option",
               start + "without a horizon; give K, or drop the option");
    who.fail("unused-option",
             start +
                 (method == IKM_METHOD_CUSTOM
                      ? "with a Schedule; drop one of them"
                      : std::string("by method \"") + ikm_method_name(method) +
                            "\"; drop it, or set \"Method\" to " +
                            method_list(users)));
  }
}

} // namespace ikm
