// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/value/layout.h"

#include <octave/ov-cx-mat.h>
#include <octave/ov-flt-cx-mat.h>
#include <octave/ov-flt-re-mat.h>
#include <octave/ov-re-mat.h>

#include "glue/host/memory.h"

namespace ikm {

struct layout::operations {
  int (*type_id)();
  const dim_vector &(*dims)(const octave_value &);
  const void *(*data)(const octave_value &);
  void *(*writable)(octave_value &);
  octave_value (*allocate)(const dim_vector &);
  octave_value (*convert)(const octave_value &, const dim_vector &);
};

namespace {

template <typename Holder, typename NdArray,
          NdArray (octave_value::*extract)(bool) const>
struct typed {
  static const NdArray &array(const octave_value &vector) {
    return static_cast<const Holder &>(vector.get_rep()).matrix_ref();
  }

  static const dim_vector &dims(const octave_value &vector) {
    return array(vector).dims();
  }

  static const void *data(const octave_value &vector) {
    return array(vector).data();
  }

  static void *writable(octave_value &vector) {
    if (vector.get_count() > 1)
      return nullptr;
    // This matrix_ref also drops what Octave has cached about the contents.
    NdArray &own = static_cast<Holder *>(vector.internal_rep())->matrix_ref();
    return own.is_shared() ? nullptr : own.fortran_vec();
  }

  static octave_value hold(const NdArray &contents) {
    octave_base_value *holder = new Holder(contents);
    return octave_value(holder);
  }

  static octave_value allocate(const dim_vector &shape) {
    return hold(unfilled_array<typename NdArray::element_type>(shape));
  }

  static octave_value convert(const octave_value &value,
                              const dim_vector &shape) {
    const octave_value full = value.issparse() ? value.full_value() : value;
    return hold((full.*extract)(false).reshape(shape));
  }

  static constexpr layout::operations table() {
    return {Holder::static_type_id, dims, data, writable, allocate, convert};
  }
};

const layout::operations operations_by_type[2][2] = {
    {typed<octave_matrix, NDArray, &octave_value::array_value>::table(),
     typed<octave_complex_matrix, ComplexNDArray,
           &octave_value::complex_array_value>::table()},
    {typed<octave_float_matrix, FloatNDArray,
           &octave_value::float_array_value>::table(),
     typed<octave_float_complex_matrix, FloatComplexNDArray,
           &octave_value::float_complex_array_value>::table()}};

} // namespace

layout::layout(const dim_vector &dims, bool single, bool complex)
    : m_dims(dims), m_single(single), m_complex(complex),
      m_length(static_cast<std::size_t>(dims.safe_numel()) * (complex ? 2 : 1)),
      m_operations(&operations_by_type[single ? 1 : 0][complex ? 1 : 0]),
      m_type_id(m_operations->type_id()) {}

bool same_shape(const dim_vector &a, const dim_vector &b) {
  return a == b || (a.isvector() && b.isvector() && a.numel() == b.numel());
}

bool layout::is_vector(const octave_value &value) const {
  return value.type_id() == m_type_id && m_operations->dims(value) == m_dims;
}

octave_value layout::allocate() const { return m_operations->allocate(m_dims); }

octave_value layout::convert(const octave_value &value) const {
  return is_vector(value) ? value : m_operations->convert(value, m_dims);
}

const void *layout::data(const octave_value &vector) const {
  return m_operations->data(vector);
}

void *layout::writable(octave_value &vector) const {
  return vector.is_defined() ? m_operations->writable(vector) : nullptr;
}

bool layout::may_narrow(const octave_value &vector) const {
  if (!m_complex)
    return m_length == 1;
  const void *parts = data(vector);
  return m_length == 2 ||
         (m_single ? static_cast<const float *>(parts)[1]
                   : static_cast<const double *>(parts)[1]) == 0;
}

octave_value layout::narrowed(const octave_value &vector) const {
  octave_value value = vector;
  if (may_narrow(vector))
    value.maybe_mutate();
  return value;
}

} // namespace ikm
