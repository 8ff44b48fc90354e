// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that choose a method and its coefficients.

#ifndef IKM_GLUE_METHOD_OPTIONS_H
#define IKM_GLUE_METHOD_OPTIONS_H

#include <array>

#include "glue/args/callback.h"
#include "glue/args/options.h"

namespace ikm {

// Returns the option Tuning, or its default for this horizon. Without a
// horizon (0) the default is IKM_DEFAULT, which leaves the choice to the core.
double read_tuning(const options &opts, double horizon);

// Returns the option Relaxation, as one number or as at least `needed` numbers.
// The caller deals with a Relaxation that is a handle.
NDArray read_relaxation(const options &opts, double needed);

// The coefficients that the user has given.
struct custom_schedule {
  NDArray alpha, beta, lambda;
  // Any of the three may be a handle of k. Its array is then a single number,
  // which `evaluate` overwrites in place, where the core reads it.
  std::array<callback, 3> handles;

  bool has_handles() const { return handles[0] || handles[1] || handles[2]; }
  void evaluate(caller who, double k);
};

// Reads the option Schedule. A vector in it must have `needed` entries.
custom_schedule read_schedule(octave::interpreter &interpreter,
                              const options &opts, double needed);

ikm_sequence as_sequence(const NDArray &values);

} // namespace ikm

#endif
