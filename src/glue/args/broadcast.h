// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Real arguments that broadcast against each other, as those of + do.

#ifndef IKM_GLUE_BROADCAST_H
#define IKM_GLUE_BROADCAST_H

#include <vector>

#include "glue/args/caller.h"

namespace ikm {

class broadcast {
public:
  explicit broadcast(caller who) : m_who(who) {}

  // Argument `index`, or `otherwise` where that is absent or []. Operands are
  // numbered in the order added.
  void add(const char *name, const octave_value_list &args, int index,
           const octave_value &otherwise = octave_value());

  // An array for results, of the common size.
  NDArray make_result() const;
  double at(std::size_t operand, octave_idx_type element) const;
  double nonnegative_at(std::size_t operand, octave_idx_type element) const;

private:
  caller m_who;
  dim_vector m_dims{1, 1};
  std::vector<const char *> m_names;
  std::vector<NDArray> m_operands;
};

} // namespace ikm

#endif
