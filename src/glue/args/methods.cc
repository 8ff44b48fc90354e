// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/methods.h"

#include "glue/args/caller.h"

namespace ikm {

bool has(const ikm_method *method, unsigned traits) {
  const unsigned own = ikm_method_traits(method);
  const unsigned derived = (own & IKM_ADAPTIVE) != 0 ? 0 : makes_fixed_steps;
  return ((own | derived | any_method) & traits) != 0;
}

name_list method_names(unsigned traits) {
  name_list names;
  // The option Schedule chooses its method.
  for (const ikm_method *const *row = ikm_methods(); *row != nullptr; row++)
    if (has(*row, traits) && !has(*row, IKM_TAKES_SCHEDULE))
      names.emplace_back(ikm_method_name(*row));
  return names;
}

const ikm_method *method_named(const std::string &name) {
  const ikm_method *const *row = ikm_methods();
  while (*row != nullptr && !same_ignoring_case(name, ikm_method_name(*row)))
    row++;
  return *row;
}

} // namespace ikm
