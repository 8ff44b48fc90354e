// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/value/checksum.h"

#include <cmath>
#include <cstring>

#include <octave/oct-map.h>

#include "glue/args/caller.h"
#include "glue/value/layout.h"

namespace ikm {
namespace {

class digest {
public:
  void add(const octave_value &value, int depth);
  double result() const { return static_cast<double>(m_sum >> 11U); }

private:
  void add_word(uint64_t word) {
    m_sum = (m_sum ^ word) * 0x9e3779b97f4a7c15U;
    m_sum ^= m_sum >> 32U;
  }

  void add_text(const std::string &text) {
    for (const unsigned char letter : text)
      add_word(letter);
  }

  template <typename Real> void add_numbers(const void *data, std::size_t n) {
    add_word(sizeof(Real));
    for (std::size_t i = 0; i < n; i++) {
      const double number = static_cast<const Real *>(data)[i] + 0.0;
      uint64_t bits = 0;
      std::memcpy(&bits, &number, sizeof bits);
      add_word(std::isnan(number) ? 1 : bits);
    }
  }

  void add_words(const uint32NDArray &words);
  void add_array(const octave_value &value);
  void add_elements(const Cell &cell, int depth) {
    for (octave_idx_type i = 0; i < cell.numel(); i++)
      add(cell(i), depth + 1);
  }

  uint64_t m_sum = 1;
};

// Two at a time, since a snapshot has many.
void digest::add_words(const uint32NDArray &words) {
  const octave_uint32 *word = words.data();
  const octave_idx_type count = words.numel();
  for (octave_idx_type i = 0; i < count; i += 2) {
    const uint64_t high = i + 1 < count ? word[i + 1].value() : 0;
    add_word(high << 32U | word[i].value());
  }
}

void digest::add_array(const octave_value &value) {
  octave_value array = value;
  array.maybe_mutate();
  const layout shape(array.dims(), array.is_single_type(), array.iscomplex());
  array = shape.convert(array);
  if (shape.single())
    add_numbers<float>(shape.data(array), shape.length());
  else
    add_numbers<double>(shape.data(array), shape.length());
}

void digest::add(const octave_value &value, int depth) {
  // No state is this deep, and the stack has an end.
  constexpr int deepest = 200;
  if (value.isempty() || depth > deepest)
    return;
  const dim_vector dims = value.dims();
  for (int i = 0; i < dims.ndims(); i++)
    add_word(static_cast<uint64_t>(dims(i)));
  if (value.isstruct()) {
    const octave_map map = value.map_value();
    string_vector names = map.keys();
    names.sort();
    for (octave_idx_type i = 0; i < names.numel(); i++) {
      add_text(names(i));
      add_elements(map.contents(names(i)), depth);
    }
  } else if (value.iscell()) {
    add_elements(value.cell_value(), depth);
  } else if (is_text(value)) {
    add_text(value.string_value());
  } else if (value.is_uint32_type()) {
    add_words(value.uint32_array_value());
  } else if (is_array_of_numbers(value)) {
    add_array(value);
  }
}

} // namespace

double checksum(const octave_value &value) {
  digest sum;
  sum.add(value, 0);
  return sum.result();
}

} // namespace ikm
