// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What save and load may change in a struct or cell: the order of its fields,
// and the shapes of its empty arrays.

#ifndef IKM_GLUE_ARRANGEMENT_H
#define IKM_GLUE_ARRANGEMENT_H

#include <octave/ov.h>

namespace ikm {

// Depth first: for a struct, each field's place in the alphabet, from 0; for
// anything empty, the number of its dimensions, and then those.
NDArray arrangement_of(const octave_value &value);

// `value` with that arrangement; undefined if it does not fit.
octave_value rearranged(const octave_value &value, const NDArray &arrangement);

// Whether a struct in `value` has more than one field.
bool has_field_order(const octave_value &value);

} // namespace ikm

#endif
