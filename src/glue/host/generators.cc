// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/generators.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <octave/oct-rand.h>
#include <octave/parse.h>

#include "glue/value/checksum.h"

namespace ikm {
namespace {

const std::array<const char *, 5> distributions{
    {"uniform", "normal", "exponential", "poisson", "gamma"}};

// Only the current distribution's seed can be read or set.
template <typename Work> void for_each_distribution(Work work) {
  const std::string current = octave::rand::distribution();
  for (std::size_t i = 0; i < distributions.size(); i++) {
    octave::rand::distribution(distributions.at(i));
    work(i);
  }
  octave::rand::distribution(current);
}

bool same_state(const uint32NDArray &a, const uint32NDArray &b) {
  return a.numel() == b.numel() &&
         (a.data() == b.data() ||
          std::equal(a.data(), a.data() + a.numel(), b.data()));
}

} // namespace

generators::generators() {
  for_each_distribution([this](std::size_t i) {
    m_states.at(i) = octave::rand::state(distributions.at(i));
    const double seed = octave::rand::seed();
    std::memcpy(&m_seeds.at(i), &seed, sizeof seed);
  });
}

bool generators::have_moved() const {
  const generators now;
  for (std::size_t i = 0; i < count; i++)
    if (!agrees(now, i))
      return true;
  return false;
}

// Setting a seed or a state also chooses its kind of generator, which is the
// kind in use if it has moved.
void generators::rewind() const {
  const generators now;
  for_each_distribution([&](std::size_t i) {
    if (!same_state(now.m_states.at(i), m_states.at(i)))
      octave::rand::state(m_states.at(i), distributions.at(i));
    double seed = 0;
    std::memcpy(&seed, &m_seeds.at(i), sizeof seed);
    if (now.m_seeds.at(i) != m_seeds.at(i))
      octave::rand::seed(seed);
  });
}

bool generators::agrees(const generators &other, std::size_t which) const {
  return m_seeds.at(which) == other.m_seeds.at(which) &&
         same_state(m_states.at(which), other.m_states.at(which));
}

double generators::mark(std::size_t which) const {
  const uint64_t seed = m_seeds.at(which);
  return checksum(Cell(ovl(m_states.at(which), static_cast<uint32_t>(seed),
                           static_cast<uint32_t>(seed >> 32U))));
}

void generators::branch(std::size_t which, double salt) {
  // Only a draw tells whether rand ("seed", s) has chosen the old generators.
  const generators before;
  octave::feval("rand", ovl(), 1);
  const bool is_old = generators().m_seeds != before.m_seeds;
  before.rewind();
  const char *const names[] = {"rand", "randn", "rande", "randp", "randg"};
  const uint64_t seed = before.m_seeds.at(which);
  const double key =
      is_old ? checksum(Cell(ovl(static_cast<uint32_t>(seed),
                                 static_cast<uint32_t>(seed >> 32U), salt)))
             : checksum(Cell(ovl(before.m_states.at(which), salt)));
  // The new generators take whole numbers of 32 bits.
  RowVector words(2);
  words(0) = std::floor(key / 0x1p32);
  words(1) = std::fmod(key, 0x1p32);
  octave::feval(names[which], is_old ? ovl("seed", key) : ovl("state", words));
}

uint32NDArray generators::fingerprint() const {
  const octave_idx_type length = m_states.front().numel();
  uint32NDArray columns(dim_vector(length + 2, count));
  octave_uint32 *next = columns.fortran_vec();
  for (std::size_t i = 0; i < count; i++) {
    next = std::copy_n(m_states.at(i).data(), length, next);
    *next++ = static_cast<uint32_t>(m_seeds.at(i));
    *next++ = static_cast<uint32_t>(m_seeds.at(i) >> 32U);
  }
  return columns;
}

} // namespace ikm
