// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options: one table, from which come parsing, defaults and optimset.

#ifndef IKM_GLUE_OPTIONS_H
#define IKM_GLUE_OPTIONS_H

#include <array>
#include <initializer_list>

#include <octave/oct-map.h>

#include "../core/ikm.h"
#include "arguments.h"

namespace ikm {

// In the order of the table.
enum option_id {
  opt_method,
  opt_tuning,
  opt_relaxation,
  opt_damping,
  opt_step_size,
  opt_average,
  opt_schedule,
  opt_previous,
  opt_batch_size,
  opt_memory,
  opt_pass_iteration,
  opt_exact,
  opt_tol_fun,
  opt_max_fun_evals,
  opt_max_iter,
  opt_history,
  opt_keep_iterates,
  opt_output_fcn,
  opt_display,
  option_count,
  schedule_option_count = opt_average // ikm_schedule takes the first few
};

class options {
public:
  // Reads args(first), ...: structs, then name-value pairs. Only the first
  // `known` options of the table are allowed.
  options(caller who, const octave_value_list &args, int first, int known);

  static octave_scalar_map defaults();
  static const char *name(option_id id);

  bool given(option_id id) const { return m_values.at(id).is_defined(); }
  const octave_value &value(option_id id) const { return m_values.at(id); }
  void set(option_id id, const octave_value &value);

  // These return the table's default for an option that is not given.
  double number(option_id id) const;
  bool flag(option_id id) const;
  // The index in `words`, or `otherwise`.
  int choice(option_id id, std::initializer_list<const char *> words,
             int otherwise) const;

  // `value` if it is in the range of the option; `k` is for the message.
  double checked(option_id id, const octave_value &value, double k = 0) const;

  // Raises an error for an option that this run would ignore.
  void refuse_unused(ikm_method_id method, double horizon) const;

  [[noreturn]] void reject(option_id id, const std::string &requirement) const;

  const caller who;

private:
  void read_struct(const octave_value &fields);
  int find(const std::string &name) const;
  [[noreturn]] void reject_name(const std::string &name) const;

  int m_known;
  std::array<octave_value, option_count> m_values;
  std::array<bool, option_count> m_from_struct{};
};

} // namespace ikm

#endif
