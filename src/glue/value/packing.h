// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Unknowns that are structs or cells of arrays, nested, as one column. A plain
// array passes through as it is.

#ifndef IKM_GLUE_PACKING_H
#define IKM_GLUE_PACKING_H

#include <vector>

#include "glue/args/caller.h"

namespace ikm {

class packing {
public:
  // Takes its form from `like`, which messages call `name`.
  packing(caller who, const std::string &name, const octave_value &like);

  bool plain() const { return m_root.kind == part::array; }
  // Whether only some of the arrays are single, so that the column is double.
  bool mixes_precisions() const { return m_has_single && m_has_double; }

  // `value` must have the form, or the error `id` names the path at fault.
  octave_value pack(const char *id, const std::string &name,
                    const octave_value &value,
                    bool *saw_single = nullptr) const;
  octave_value unpack(const octave_value &column) const {
    return plain() ? column : assemble(column);
  }

  struct part {
    enum { array, cell, record } kind = array;
    dim_vector dims;
    bool single = false;
    std::vector<std::string> fields;
    std::vector<part> parts; // element by element, and in each field by field
  };

private:
  part outline(const std::string &path, const octave_value &value, int depth);
  octave_value assemble(const octave_value &column) const;

  caller m_who;
  bool m_has_single = false, m_has_double = false;
  double m_count = 0;
  part m_root;
};

} // namespace ikm

#endif
