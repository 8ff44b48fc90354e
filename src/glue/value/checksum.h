// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_GLUE_CHECKSUM_H
#define IKM_GLUE_CHECKSUM_H

#include <octave/ov.h>

namespace ikm {

// A whole number below 2^53 that depends on the sizes, numbers, text and field
// names in `value`, and on nothing that save and load may change: the order of
// fields, the shape of an empty array, the byte order, the sign of 0 or the
// kind of NaN. It is part of the stored format.
double checksum(const octave_value &value);

} // namespace ikm

#endif
