// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/broadcast.h"

#include <algorithm>
#include <cmath>

#include "glue/host/memory.h"

namespace ikm {

void broadcast::add(const char *name, const octave_value_list &args, int index,
                    const octave_value &otherwise) {
  const bool absent = index >= args.length() || args(index).is_zero_by_zero();
  const octave_value &value =
      absent && otherwise.is_defined() ? otherwise : args(index);
  if (!is_real_array(value))
    m_who.fail("invalid-argument", std::string(name) +
                                       " must be a real number or array, not " +
                                       describe(value));
  const auto rank =
      static_cast<int>(std::max(m_dims.ndims(), value.dims().ndims()));
  const dim_vector dims = value.dims().redim(rank);
  dim_vector common = m_dims.redim(rank);
  double count = 1;
  for (int i = 0; i < rank; i++) {
    if (common(i) == 1)
      common(i) = dims(i);
    else if (dims(i) != 1 && dims(i) != common(i))
      m_who.fail("nonconformant",
                 std::string(name) + " is " + value.dims().str() +
                     ", and the arguments before it are " + m_dims.str() +
                     "; give scalars or arrays of matching sizes");
    count *= static_cast<double>(common(i));
  }
  require_memory(m_who, 3 * count * sizeof(double), "the result",
                 "pass smaller arrays");
  m_dims = common;
  m_names.push_back(name);
  m_operands.push_back(value.array_value());
}

NDArray broadcast::make_result() const {
  return unfilled_array<double>(m_dims);
}

double broadcast::at(std::size_t operand, octave_idx_type element) const {
  const NDArray &array = m_operands.at(operand);
  octave_idx_type offset = 0;
  octave_idx_type stride = 1;
  for (int i = 0; i < array.ndims(); i++) {
    if (array.dims()(i) > 1)
      offset += element % m_dims(i) * stride;
    element /= m_dims(i);
    stride *= array.dims()(i);
  }
  return array(offset);
}

double broadcast::nonnegative_at(std::size_t operand,
                                 octave_idx_type element) const {
  const double value = at(operand, element);
  if (!(value >= 0 && std::isfinite(value)))
    m_who.fail("invalid-argument", std::string(m_names.at(operand)) +
                                       " must be finite and >= 0, not " +
                                       number_text(value));
  return value;
}

} // namespace ikm
