// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that choose a method and its coefficients.

#ifndef IKM_GLUE_METHOD_OPTIONS_H
#define IKM_GLUE_METHOD_OPTIONS_H

#include "glue/args/options.h"

namespace ikm {

// Tuning for this horizon, which may be 0; IKM_DEFAULT if that is up to the
// core.
double read_tuning(const options &opts, double horizon);

// Relaxation as one number, or as at least `needed`. Not for a handle.
NDArray read_relaxation(const options &opts, double needed);

struct custom_schedule {
  NDArray alpha, beta, lambda;
};

custom_schedule read_schedule(const options &opts, double needed);

ikm_sequence as_sequence(const NDArray &values);

} // namespace ikm

#endif
