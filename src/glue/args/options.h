// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that one call of ikm_solve, ikm_resume or ikm_schedule was given.

#ifndef IKM_GLUE_OPTIONS_H
#define IKM_GLUE_OPTIONS_H

#include <array>

#include "glue/args/caller.h"
#include "glue/args/option_table.h"

namespace ikm {

// The most calls of T that a run makes when neither K nor a budget is given.
constexpr double default_budget = 1e5;

class options {
public:
  // Reads args(first), ...: structs, then name-value pairs. Only the first
  // `known` options of the table are allowed.
  options(caller who, const octave_value_list &args, int first, int known);

  static const char *name(option_id id) { return option_at(id).name; }

  bool given(option_id id) const { return m_values.at(id).is_defined(); }
  // Whether the call names the option, even as a pair with an empty value.
  bool is_named(option_id id) const { return m_named.at(id); }
  const octave_value &value(option_id id) const { return m_values.at(id); }
  void set(option_id id, const octave_value &value);

  // Whether the option came in a struct, with a default value of optimset's.
  bool is_carried_default(option_id id) const;

  // These return the table's default for an option that is not given.
  double number(option_id id) const;
  bool flag(option_id id) const;
  // Returns the index in `words` of the value of an option that is given.
  int choice(option_id id, const name_list &words) const;
  // Returns the chosen method, which must have one of `traits`.
  const ikm_method *method(unsigned traits, const char *usual) const;

  // Returns `value` if it is in the option's range. The error names step `k`.
  double checked(option_id id, const octave_value &value, double k = 0) const;

  // Refuses, or warns of, each option that this run would ignore. `horizon` is
  // 0 without K.
  void refuse_unused(const ikm_method *chosen, double horizon) const;

  [[noreturn]] void reject(option_id id, const std::string &requirement) const;

  const caller who;

private:
  void expand_averaged_km(bool takes_average);
  bool asks_for_nothing(option_id id, double horizon) const;
  std::string why_unused(option_id id, const ikm_method *chosen,
                         double horizon) const;

  std::array<octave_value, option_count> m_values;
  std::array<bool, option_count> m_from_struct{}, m_named{};
  bool m_names_averaged_km = false;
};

} // namespace ikm

#endif
