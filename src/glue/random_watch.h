// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sees whether a call drew from Octave's random generators. It only reads them.

#ifndef IKM_GLUE_RANDOM_WATCH_H
#define IKM_GLUE_RANDOM_WATCH_H

#include <algorithm>
#include <array>
#include <cstring>

#include <octave/oct-rand.h>
#include <octave/oct.h>

namespace ikm {

class random_watch {
public:
  random_watch() : m_seed(octave::rand::seed()) {
    for (std::size_t i = 0; i < m_states.size(); i++)
      m_states.at(i) = state(i);
  }

  bool saw_draws() const {
    // The old generator's seed is two integers in the bits of a double.
    const double seed = octave::rand::seed();
    if (bits(seed) != bits(m_seed))
      return true;
    for (std::size_t i = 0; i < m_states.size(); i++) {
      const uint32NDArray now = state(i);
      const uint32NDArray &before = m_states.at(i);
      if (now.data() != before.data() &&
          !std::equal(now.data(), now.data() + now.numel(), before.data(),
                      before.data() + before.numel()))
        return true;
    }
    return false;
  }

private:
  static uint64_t bits(double value) {
    uint64_t pattern = 0;
    std::memcpy(&pattern, &value, sizeof pattern);
    return pattern;
  }

  static uint32NDArray state(std::size_t index) {
    const std::array<const char *, 5> names{"uniform", "normal", "exponential",
                                            "poisson", "gamma"};
    return octave::rand::state(names.at(index));
  }

  double m_seed;
  std::array<uint32NDArray, 5> m_states;
};

} // namespace ikm

#endif
