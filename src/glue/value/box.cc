// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/value/box.h"

#include <cstring>

namespace ikm {

octave_value box::project(const layout &vectors,
                          const octave_value &vector) const {
  if (holds(vectors, vector))
    return vector;
  octave_value nearest = vectors.allocate();
  void *entries = vectors.writable(nearest);
  std::memcpy(entries, vectors.data(vector), vectors.bytes());
  ikm_project(entries, lower.data(), upper.data(), vectors.length(),
              vectors.single());
  return nearest;
}

} // namespace ikm
