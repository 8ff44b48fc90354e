// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/value/packing.h"

#include <algorithm>
#include <cstring>

#include <octave/oct-map.h>

#include "glue/host/memory.h"
#include "glue/value/layout.h"

namespace ikm {
namespace {

using part = packing::part;

constexpr int deepest_nesting = 100;

// ".mean", "{2}" or "(3).mean": the step from `whole` to one of its parts.
std::string step_to(const part &whole, std::size_t index) {
  if (whole.kind == part::cell)
    return '{' + std::to_string(index + 1) + '}';
  const std::size_t fields = whole.fields.size();
  return (whole.dims.numel() == 1
              ? "."
              : '(' + std::to_string(index / fields + 1) + ").") +
         whole.fields[index % fields];
}

std::vector<octave_value> contents(const part &form,
                                   const octave_value &value) {
  if (form.kind == part::cell) {
    const Cell cell = value.cell_value();
    std::vector<octave_value> values(cell.data(), cell.data() + cell.numel());
    return values;
  }
  const std::size_t fields = form.fields.size();
  std::vector<octave_value> values(fields * form.dims.numel());
  const octave_map map = value.map_value();
  for (std::size_t field = 0; field < fields; field++) {
    const Cell column = map.contents(form.fields[field]);
    for (octave_idx_type i = 0; i < column.numel(); i++)
      values[i * fields + field] = column(i);
  }
  return values;
}

// The end of a sentence about the value, or "" if its top level has the form.
std::string misfit(const part &form, const octave_value &value) {
  const char *const kinds[] = {" numeric array", " cell", " struct"};
  const bool right_kind = form.kind == part::array  ? is_array_of_numbers(value)
                          : form.kind == part::cell ? value.iscell()
                                                    : value.isstruct();
  if (!right_kind || !same_shape(form.dims, value.dims()))
    return " is " + describe(value) + ", but must be a " + form.dims.str() +
           kinds[form.kind] + ", as in x1";
  if (form.kind != part::record)
    return "";
  const octave_map map = value.map_value();
  for (const std::string &field : form.fields)
    if (!map.isfield(field))
      return '.' + field + " is missing; give every field of x1";
  if (static_cast<std::size_t>(map.nfields()) == form.fields.size())
    return "";
  auto extra = map.begin();
  while (std::count(form.fields.begin(), form.fields.end(), map.key(extra)) > 0)
    extra++;
  return '.' + map.key(extra) + " is not in x1; drop it, or add it there";
}

// Collects the arrays in order. Returns "", or the path and fault of a misfit.
std::string gather(const part &form, const octave_value &value,
                   std::vector<octave_value> &arrays) {
  std::string fault = misfit(form, value);
  if (!fault.empty())
    return fault;
  if (form.kind == part::array) {
    if (!value.isempty())
      arrays.push_back(value);
    return "";
  }
  const std::vector<octave_value> values = contents(form, value);
  for (std::size_t i = 0; i < values.size(); i++) {
    fault = gather(form.parts[i], values[i], arrays);
    if (!fault.empty())
      return step_to(form, i) + fault;
  }
  return "";
}

// Takes the form's arrays from `next`, and moves that on.
octave_value scatter(const part &form, const layout &column,
                     const char *&next) {
  if (form.kind == part::array) {
    const layout piece(form.dims, column.single(), column.complex());
    octave_value array = piece.allocate();
    std::copy_n(next, piece.bytes(),
                static_cast<char *>(piece.writable(array)));
    next += piece.bytes();
    array.maybe_mutate();
    return form.single ? array.as_single() : array;
  }
  const std::size_t width = form.kind == part::cell ? 1 : form.fields.size();
  std::vector<Cell> columns(width, Cell(form.dims));
  for (std::size_t i = 0; i < form.parts.size(); i++)
    columns[i % width](static_cast<octave_idx_type>(i / width)) =
        scatter(form.parts[i], column, next);
  if (form.kind == part::cell)
    return columns.front();
  octave_map map(form.dims);
  for (std::size_t field = 0; field < width; field++)
    map.setfield(form.fields[field], columns[field]);
  return map;
}

} // namespace

packing::packing(caller who, const std::string &name, const octave_value &like)
    : m_who(who) {
  if (!like.iscell() && !like.isstruct())
    return;
  m_root = outline(name, like, 0);
  if (m_count == 0)
    who.fail("invalid-start", name + " holds no number; give it at least one "
                                     "numeric array that is not empty");
  require_memory(who, m_count * sizeof(double), name.c_str(),
                 "use a smaller problem");
}

part packing::outline(const std::string &path, const octave_value &value,
                      int depth) {
  part form;
  form.dims = value.dims();
  if (is_array_of_numbers(value)) {
    form.single = value.is_single_type();
    if (!value.isempty())
      (form.single ? m_has_single : m_has_double) = true;
    m_count += element_count(value);
    return form;
  }
  if (!value.iscell() && !value.isstruct())
    m_who.fail("invalid-start",
               path + " must be a numeric array, a struct or a cell, not " +
                   describe(value) +
                   "; pass other data to T itself, as in @(x) f (x, data)");
  if (depth == deepest_nesting)
    m_who.fail("invalid-start", path + " is nested too deeply; flatten it");
  form.kind = value.iscell() ? part::cell : part::record;
  if (form.kind == part::record) {
    const string_vector names = value.map_keys();
    for (octave_idx_type i = 0; i < names.numel(); i++)
      form.fields.push_back(names(i));
  }
  const std::vector<octave_value> values = contents(form, value);
  for (std::size_t i = 0; i < values.size(); i++)
    form.parts.push_back(
        outline(path + step_to(form, i), values[i], depth + 1));
  return form;
}

octave_value packing::pack(const char *id, const std::string &name,
                           const octave_value &value, bool *saw_single) const {
  if (plain())
    return value;
  std::vector<octave_value> arrays;
  const std::string fault = gather(m_root, value, arrays);
  if (!fault.empty())
    m_who.fail(id, name + fault);
  bool complex = false;
  for (const octave_value &array : arrays) {
    complex = complex || array.iscomplex();
    if (saw_single != nullptr && array.is_single_type())
      *saw_single = true;
  }
  const layout whole(dim_vector(static_cast<octave_idx_type>(m_count), 1),
                     !m_has_double, complex);
  octave_value column = whole.allocate();
  char *next = static_cast<char *>(whole.writable(column));
  for (const octave_value &array : arrays) {
    const layout piece(array.dims(), whole.single(), complex);
    std::memcpy(next, piece.data(piece.convert(array)), piece.bytes());
    next += piece.bytes();
  }
  return whole.narrowed(column);
}

octave_value packing::assemble(const octave_value &column) const {
  if (!is_array_of_numbers(column) || element_count(column) != m_count)
    m_who.fail("wrong-size", "the packed unknown must have " +
                                 number_text(m_count, 16) + " entries");
  const layout whole(column.dims(), column.is_single_type(),
                     column.iscomplex());
  const octave_value numbers = whole.convert(column);
  const char *next = static_cast<const char *>(whole.data(numbers));
  return scatter(m_root, whole, next);
}

} // namespace ikm
