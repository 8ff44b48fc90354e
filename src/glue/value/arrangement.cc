// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/value/arrangement.h"

#include <algorithm>
#include <vector>

#include <octave/oct-map.h>

#include "glue/args/names.h"

namespace ikm {
namespace {

name_list field_names(const octave_map &map, bool sorted) {
  const string_vector keys = map.keys();
  name_list names;
  for (octave_idx_type i = 0; i < keys.numel(); i++)
    names.push_back(keys(i));
  if (sorted)
    std::sort(names.begin(), names.end());
  return names;
}

struct survey {
  std::vector<double> numbers;
  bool has_order = false;

  void add_fields(const octave_map &map) {
    const name_list sorted = field_names(map, true);
    has_order = has_order || sorted.size() > 1;
    for (const std::string &name : field_names(map, false)) {
      numbers.push_back(static_cast<double>(
          std::lower_bound(sorted.begin(), sorted.end(), name) -
          sorted.begin()));
      add_elements(map.contents(name));
    }
  }

  void add_elements(const Cell &cell) {
    for (octave_idx_type i = 0; i < cell.numel(); i++)
      add(cell(i));
  }

  void add(const octave_value &value) {
    if (value.isempty()) {
      const dim_vector dims = value.dims();
      numbers.push_back(static_cast<double>(dims.ndims()));
      for (int i = 0; i < dims.ndims(); i++)
        numbers.push_back(static_cast<double>(dims(i)));
    } else if (value.iscell()) {
      add_elements(value.cell_value());
    } else if (value.isstruct()) {
      add_fields(value.map_value());
    }
  }
};

struct restoration {
  const NDArray &numbers;
  octave_idx_type used = 0;
  bool fits = true;

  // The next number, which must be below `limit`.
  octave_idx_type next(double limit) {
    fits = fits && used < numbers.numel() && numbers(used) >= 0 &&
           numbers(used) < limit;
    return fits ? static_cast<octave_idx_type>(numbers(used++)) : 0;
  }

  octave_value empty(const octave_value &value) {
    dim_vector dims;
    const octave_idx_type rank = next(static_cast<double>(numbers.numel()));
    dims.resize(static_cast<int>(rank));
    for (int i = 0; i < rank; i++)
      dims(i) = next(static_cast<double>(dim_vector::dim_max()));
    fits = fits && dims.any_zero();
    return fits ? value.reshape(dims) : value;
  }

  Cell elements(Cell cell) {
    for (octave_idx_type i = 0; i < cell.numel(); i++)
      cell(i) = of(cell(i));
    return cell;
  }

  octave_value of(const octave_value &value) {
    if (value.isempty())
      return empty(value);
    if (value.iscell())
      return elements(value.cell_value());
    if (!value.isstruct())
      return value;
    const octave_map map = value.map_value();
    const name_list sorted = field_names(map, true);
    octave_map ordered(map.dims());
    for (std::size_t i = 0; i < sorted.size(); i++) {
      const std::string &name =
          sorted[next(static_cast<double>(sorted.size()))];
      ordered.setfield(name, elements(map.contents(name)));
    }
    return ordered;
  }
};

} // namespace

NDArray arrangement_of(const octave_value &value) {
  survey found;
  found.add(value);
  NDArray numbers(
      dim_vector(1, static_cast<octave_idx_type>(found.numbers.size())));
  std::copy(found.numbers.begin(), found.numbers.end(), numbers.fortran_vec());
  return numbers;
}

octave_value rearranged(const octave_value &value, const NDArray &arrangement) {
  restoration work{arrangement};
  const octave_value result = work.of(value);
  return work.fits && work.used == arrangement.numel() ? result
                                                       : octave_value();
}

bool has_field_order(const octave_value &value) {
  survey found;
  found.add(value);
  return found.has_order;
}

} // namespace ikm
