// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// LowerBound and UpperBound.
//
// The core solves z = T(P z), where P gives the nearest point of the box, and
// knows nothing of it. T and the user only ever see P z. Unlike clipping T's
// answers, this leaves their noise unbiased, and it keeps T nonexpansive.

#ifndef IKM_GLUE_BOX_H
#define IKM_GLUE_BOX_H

#include "core/ikm.h"
#include "glue/value/layout.h"

namespace ikm {

struct box {
  NDArray lower, upper; // columns; empty without bounds

  explicit operator bool() const { return !lower.isempty(); }

  bool holds(const layout &vectors, const octave_value &vector) const {
    return !*this ||
           ikm_is_within(vectors.data(vector), lower.data(), upper.data(),
                         vectors.length(), vectors.single());
  }

  octave_value project(const layout &vectors, const octave_value &vector) const;
};

} // namespace ikm

#endif
