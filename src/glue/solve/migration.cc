// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Brings the states of earlier releases to the current version, one version at
// a time.

#include <algorithm>
#include <cmath>

#include "glue/solve/state.h"
#include "glue/value/arrangement.h"

namespace ikm {
namespace {

// Version 1 packed its vectors in the order of x's fields, but did not record
// it. A file that sorts fields, as HDF5 does, has sorted those of the state
// too.
bool has_lost_order(const octave_scalar_map &state) {
  return state.fieldnames()(0) != "format" &&
         has_field_order(state.getfield("x"));
}

// Version 1 kept up to two blocks, each with its mean point and mean of x - T
// (x).
void blocks_to_observations(octave_scalar_map &state,
                            const octave_scalar_map &solver) {
  ComplexMatrix points;
  ComplexMatrix answers;
  Matrix weights;
  for (const std::string age : {"older_", "newer_"}) {
    if (!solver.isfield(age + "point"))
      continue;
    const auto mean = [&](const char *name) {
      return solver.getfield(age + name).complex_array_value();
    };
    const ComplexNDArray point = mean("point");
    const ComplexNDArray residual = mean("residual");
    const octave_idx_type j = weights.cols();
    points.resize(point.numel(), j + 1);
    answers.resize(point.numel(), j + 1);
    weights.resize(1, j + 1, real_number(solver.getfield(age + "calls")));
    for (octave_idx_type i = 0; i < point.numel(); i++) {
      points(i, j) = point(i);
      answers(i, j) = point(i) - residual(i);
    }
  }
  if (weights.isempty())
    return;
  octave_scalar_map held;
  held.assign("points", points);
  held.assign("answers", answers);
  held.assign("weights", weights);
  state.assign("observations", held);
}

// Of the K steps, the calls that are left go to another run.
void keep_only_x(octave_scalar_map &state) {
  const auto number = [&](const char *name) {
    return real_number(state.getfield(name));
  };
  if (state.isfield("query"))
    state.assign("horizon", std::max(number("horizon") + number("offset") -
                                         number("iterations"),
                                     2.0));
  for (const char *name : {"solver", "query", "answer"})
    state.rmfield(name);
  state.assign("lost_order", true);
}

} // namespace

// Release 0.2.0 wrote version 1. What was left of its budget stands in its
// horizon and options already.
void upgrade_version_1(octave_scalar_map &state) {
  const bool noisy = state.getfield("driver").string_value() == "noisy";
  if ((noisy || state.isfield("query")) && has_lost_order(state))
    keep_only_x(state);
  if (noisy && state.isfield("solver")) {
    const octave_scalar_map solver =
        state.getfield("solver").scalar_map_value();
    blocks_to_observations(state, solver);
    state.assign("first_residual", solver.getfield("first_residual"));
    state.rmfield("solver");
  }
  state.assign("answered", state.isfield("answer"));
  state.assign("samples", 0);
}

// Release 0.3.0 wrote version 2. It kept no secants, so an exact run goes on
// from its best point. It did not record whether its result attracts.
void upgrade_version_2(octave_scalar_map &state) {
  state.assign("exact_answers", real_number(state.getfield("converged")) == 1 &&
                                    real_number(state.getfield("sigma")) == 0);
  state.assign("attracts", false);
}

} // namespace ikm
