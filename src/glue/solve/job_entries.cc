// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that are about the entries of x: how they divide into problems,
// their usual sizes and their bounds.

#include <cmath>

#include "glue/solve/job.h"

namespace ikm {

// Returns the option as a column. A single number stands for all entries.
NDArray job::read_entries(option_id id) const {
  const octave_value &given = opts.value(id);
  const dim_vector column(start.numel(), 1);
  if (is_real_array(given) && given.numel() == 1)
    return {column, given.double_value()};
  // A state holds it as a column.
  const bool stored =
      past.exists && is_real_array(given) && given.dims() == column;
  const octave_value value =
      stored ? given : form.pack("invalid-option", options::name(id), given);
  if (!is_real_array(value) ||
      !(stored || same_shape(start.dims(), value.dims())))
    opts.reject(id, "a real number, or real and of the size of x1, " +
                        start.dims().str());
  return value.array_value().reshape(column);
}

void job::read_separable() {
  if (!opts.given(opt_separable) ||
      !is_used(opt_separable, config.method, horizon))
    return;
  const bool columns = opts.choice(opt_separable, {"entries", "columns"}) == 1;
  if (columns && !form.plain())
    who.fail("invalid-option",
             "Separable \"columns\" needs an x1 that is an array, not a struct "
             "or cell; stack the unknowns of each problem in one column");
  if (config.samples > 0 || config.batches)
    who.fail("invalid-option",
             std::string("Separable cannot be combined with ") +
                 (config.batches ? "BatchSize" : "Samples") +
                 "; drop that option, and let T average a fixed number of "
                 "samples");
  config.problems =
      static_cast<std::size_t>(start.numel() / (columns ? start.dims()(0) : 1));
}

void job::read_typical() {
  read_separable();
  if (!opts.given(opt_typical_x) ||
      !is_used(opt_typical_x, config.method, horizon))
    return;
  typical = read_entries(opt_typical_x).abs();
  for (octave_idx_type i = 0; i < typical.numel(); i++)
    if (!(typical(i) > 0 && std::isfinite(typical(i))))
      who.fail("invalid-option",
               "TypicalX must be finite and not 0, but holds " +
                   number_text(typical(i)) +
                   "; give the usual size of each entry of x");
  // Both parts of a complex entry have its size, and a run may turn complex.
  m_typical_parts.resize(2 * typical.numel());
  for (std::size_t i = 0; i < m_typical_parts.size(); i++)
    m_typical_parts[i] = typical(static_cast<octave_idx_type>(i / 2));
  config.typical = typical_sizes(config.is_complex);
}

const double *job::typical_sizes(bool complex) const {
  if (typical.isempty())
    return nullptr;
  return complex ? m_typical_parts.data() : typical.data();
}

// `side` is -Inf or Inf. An entry in single precision must not round past its
// bound, so that is rounded inwards.
NDArray job::read_bound(option_id id, double side) const {
  if (!opts.given(id))
    return {dim_vector(start.numel(), 1), side};
  NDArray bound = read_entries(id);
  const layout vectors(start.dims(), start.is_single_type(), false);
  const NDArray rounded =
      form.pack("invalid-option", options::name(id),
                form.unpack(vectors.narrowed(vectors.convert(bound))))
          .array_value();
  for (octave_idx_type i = 0; i < bound.numel(); i++) {
    if (std::isnan(bound(i)) || bound(i) == -side)
      who.fail("invalid-option", std::string(options::name(id)) + " holds " +
                                     number_text(bound(i)) + "; use " +
                                     number_text(side) + " for no bound");
    const bool outside =
        side < 0 ? rounded(i) < bound(i) : rounded(i) > bound(i);
    bound(i) = outside ? std::nextafter(static_cast<float>(rounded(i)),
                                        static_cast<float>(-side))
                       : rounded(i);
  }
  return bound;
}

void job::read_bounds() {
  if (!opts.given(opt_lower_bound) && !opts.given(opt_upper_bound))
    return;
  if (config.is_complex)
    who.fail("invalid-option",
             "LowerBound and UpperBound need a real x; drop them, or make the "
             "real and imaginary parts entries of their own");
  bounds = {read_bound(opt_lower_bound, -HUGE_VAL),
            read_bound(opt_upper_bound, HUGE_VAL)};
  for (octave_idx_type i = 0; i < start.numel(); i++)
    if (bounds.lower(i) > bounds.upper(i))
      who.fail("invalid-option",
               "LowerBound must not be above UpperBound, as it is in entry " +
                   std::to_string(i + 1) + ": " + number_text(bounds.lower(i)) +
                   " > " + number_text(bounds.upper(i)));
  const layout vectors(start.dims(), start.is_single_type(), false);
  start = bounds.project(vectors, start);
}

NDArray job::entries(option_id id) const {
  if (!opts.given(id))
    return {};
  if (id == opt_typical_x)
    return typical;
  return id == opt_lower_bound ? bounds.lower : bounds.upper;
}

} // namespace ikm
