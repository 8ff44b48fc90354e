// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a run begins with: the secants and observations in the state of an
// earlier run, from the option WarmStart or from the run that is resumed.

#ifndef IKM_GLUE_WARM_START_H
#define IKM_GLUE_WARM_START_H

#include <vector>

#include "glue/args/options.h"
#include "glue/value/box.h"
#include "glue/value/packing.h"

namespace ikm {

class warm_start {
public:
  warm_start() = default;
  // For a run that goes on with the same T. It gets its own observations back
  // in another way, unless it has separate problems.
  static warm_start resumed(const octave_scalar_map &state);
  // From the option WarmStart. `start` is x1, packed by `form`.
  static warm_start given(const options &opts, const packing &form,
                          const octave_value &start);

  // Adds the observations of the state's own run.
  void add_observations(const octave_value &observations);
  void drop_secants() { m_secants = {}; }

  // For config.warm. It points into this object, until the next call.
  ikm_warm_start for_core(const ikm_config &config);

  // The observations of earlier runs, for the state; undefined without any.
  octave_value earlier_observations() const;

private:
  // Structs of matrices with equally many columns, as a state holds them.
  octave_scalar_map m_secants, m_observations;
  bool m_exact = false, m_attracts = false;
  std::vector<octave_value> m_lent; // to the core
};

// The observations that hold for T under the bounds `now` too, if they were
// made under the bounds `before`. Undefined if there are none.
octave_value observations_under(const octave_value &observations,
                                const box &before, const box &now);

} // namespace ikm

#endif
