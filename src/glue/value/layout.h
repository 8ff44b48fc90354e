// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The shape and type of a run's vectors, and Octave values that have them.

#ifndef IKM_GLUE_LAYOUT_H
#define IKM_GLUE_LAYOUT_H

#include <octave/ov.h>

namespace ikm {

// The same, or a row where a column is due, or the reverse.
bool same_shape(const dim_vector &a, const dim_vector &b);

// A "vector" here is a value that holds a full array of exactly this layout,
// even where Octave would narrow it to a scalar or to a real array.
class layout {
public:
  layout(const dim_vector &dims, bool single, bool complex);

  const dim_vector &dims() const { return m_dims; }
  bool single() const { return m_single; }
  bool complex() const { return m_complex; }
  // In floats or doubles, as the core counts.
  std::size_t length() const { return m_length; }
  std::size_t bytes() const { return m_length * (m_single ? 4 : 8); }

  bool is_vector(const octave_value &value) const;

  octave_value allocate() const;
  // `value` must be numeric, of as many elements, and real unless complex().
  octave_value convert(const octave_value &value) const;

  const void *data(const octave_value &vector) const;
  // Null when anything else can see the data.
  void *writable(octave_value &vector) const;

  // As Octave itself would hold it.
  octave_value narrowed(const octave_value &vector) const;
  bool may_narrow(const octave_value &vector) const;

  struct operations;

private:
  dim_vector m_dims;
  bool m_single, m_complex;
  std::size_t m_length;
  const operations *m_operations;
  int m_type_id;
};

} // namespace ikm

#endif
