// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/options.h"

#include <cmath>

#include "glue/args/option_list.h"

namespace ikm {

options::options(caller who_calls, const octave_value_list &args, int first,
                 int known)
    : who(who_calls) {
  if (first >= args.length())
    return;
  for (const given_option &given :
       read_option_list(who, args, first, option_names(known))) {
    m_values.at(given.index) = given.value;
    m_from_struct.at(given.index) = given.from_struct;
    m_named.at(given.index) = true;
  }
  if (is_text(value(opt_method)) &&
      same_ignoring_case(value(opt_method).string_value(), averaged_km))
    expand_averaged_km(known > opt_average);
}

// A struct from optimset always carries Average, so only a pair contradicts.
void options::expand_averaged_km(bool takes_average) {
  if (given(opt_average) && !m_from_struct.at(opt_average) &&
      !flag(opt_average))
    who.fail("invalid-option", "method \"km-average\" always averages; drop "
                               "Average, or set \"Method\" to \"km\"");
  set(opt_method, "km");
  if (takes_average)
    set(opt_average, true);
  m_names_averaged_km = true;
}

void options::set(option_id id, const octave_value &value) {
  m_values.at(id) = value.isempty() ? octave_value() : value;
  m_from_struct.at(id) = false;
}

void options::reject(option_id id, const std::string &requirement) const {
  who.fail("invalid-option", std::string(name(id)) + " must be " + requirement +
                                 ", not " + describe(value(id)));
}

double options::checked(option_id id, const octave_value &value,
                        double k) const {
  const number_range &allowed = *option_at(id).allowed;
  const double figure = real_number(value);
  if (!allowed.holds(figure))
    who.fail("invalid-option",
             std::string(name(id)) + " must be " + allowed.text + ", not " +
                 describe(value) +
                 (k > 0 ? " (at k = " + number_text(k, 16) + ")" : ""));
  return figure;
}

double options::number(option_id id) const {
  return given(id) ? checked(id, value(id)) : option_at(id).standard;
}

bool options::flag(option_id id) const {
  if (given(id) && is_text(value(id)))
    return choice(id, {"off", "on", "false", "true"}) % 2 == 1;
  return number(id) != 0;
}

int options::choice(option_id id, const name_list &words) const {
  const int index =
      is_text(value(id)) ? find_name(value(id).string_value(), words) : -1;
  if (index < 0)
    reject(id, "one of " + quoted(words));
  return index;
}

const ikm_method *options::method(unsigned traits, const char *usual) const {
  if (!given(opt_method))
    return method_named(usual);
  name_list names = method_names(traits);
  // The constructor has replaced this name, so it is only listed in the error.
  names.emplace_back(averaged_km);
  return method_named(names.at(choice(opt_method, names)));
}

bool options::is_carried_default(option_id id) const {
  return m_from_struct.at(id) && is_some_default(name(id), value(id));
}

// An option asks for nothing if it is switched off, or if it is a batch of one
// call. So does a default from optimset, and a budget that can never run out.
bool options::asks_for_nothing(option_id id, double horizon) const {
  const double figure = real_number(value(id));
  if (option_at(id).allowed->is_flag)
    return !flag(id);
  if ((id == opt_batch_size || id == opt_min_samples) && figure == 1)
    return true;
  const bool is_budget = id == opt_max_fun_evals || id == opt_max_iter;
  // Release 0.1.0 had the default budget in its optimset.
  if (is_budget)
    return m_from_struct.at(id) &&
           (figure >= horizon ||
            (id == opt_max_fun_evals && figure == default_budget));
  return is_carried_default(id);
}

std::string options::why_unused(option_id id, const ikm_method *chosen,
                                double horizon) const {
  const option_row &row = option_at(id);
  const unsigned users = horizon > 0 ? row.with_horizon : row.without_horizon;
  if (row.with_horizon == 0)
    return "with a horizon K, which is the budget; drop one of them";
  if (users == 0 || has(chosen, row.with_horizon))
    return "without a horizon; give K, or drop the option";
  if (has(chosen, IKM_TAKES_SCHEDULE))
    return "with a Schedule; drop one of them";
  const name_list others = method_names(users);
  return std::string("by method \"") + ikm_method_name(chosen) + "\"; drop it" +
         (others.empty() ? ""
                         : ", or set \"Method\" to " + quoted(others, " or "));
}

void options::refuse_unused(const ikm_method *chosen, double horizon) const {
  for (int i = 0; i < option_count; i++) {
    const auto id = static_cast<option_id>(i);
    if (!given(id))
      continue;
    const option_row &row = option_at(id);
    if (is_used(id, chosen, horizon) || asks_for_nothing(id, horizon))
      continue;
    if (id == opt_average && m_names_averaged_km)
      who.fail("unused-option",
               "method \"km-average\" averages the last half of K calls; give "
               "K, or set \"Method\" to \"km\"");
    const bool tolerated = has(chosen, row.tolerated);
    const std::string text = std::string("option \"") + row.name +
                             (tolerated ? "\" is" : "\" would be") +
                             " ignored " + why_unused(id, chosen, horizon);
    if (!tolerated)
      who.fail("unused-option", text);
    who.warn("unused-option", text);
  }
}

} // namespace ikm
