// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a separable run does with an answer of T before the core gets it.

#ifndef IKM_GLUE_PROBLEM_ANSWERS_H
#define IKM_GLUE_PROBLEM_ANSWERS_H

#include "glue/solve/job.h"

namespace ikm {

// The distance between two real vectors in each problem.
NDArray problem_distances(const job &task, const layout &vectors,
                          const octave_value &a, const octave_value &b);

// A real run turns complex only if most of its first answer is complex.
// Otherwise this makes NaN of the complex entries, so that each of them spoils
// only its own problem.
void confine_complex_entries(const job &task, bool is_first,
                             octave_value &answer);

} // namespace ikm

#endif
