// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The positions of Octave's random generators, old and new.

#ifndef IKM_GLUE_GENERATORS_H
#define IKM_GLUE_GENERATORS_H

#include <array>

#include <octave/uint32NDArray.h>

namespace ikm {

class generators {
public:
  // As they are now.
  generators();

  bool have_moved() const;
  // Puts those that have moved back.
  void rewind() const;

  // Equal for equal positions.
  uint32NDArray fingerprint() const;

  // Of rand, randn, rande, randp and randg.
  static constexpr std::size_t count = 5;
  bool agrees(const generators &other, std::size_t which) const;
  // A checksum of one generator's position.
  double mark(std::size_t which) const;
  // Sets a generator to a new stream, which `salt` and its position decide.
  static void branch(std::size_t which, double salt);

private:
  std::array<uint32NDArray, count> m_states;
  // The old generators' seeds: two integers in the bits of a double.
  std::array<uint64_t, count> m_seeds{};
};

} // namespace ikm

#endif
