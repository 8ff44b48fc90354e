// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/output.h"

#include "glue/solve/problems.h"
#include "glue/solve/state.h"

namespace ikm {
namespace {

octave_scalar_map common_output(const job &task, const run &ended,
                                const octave_value &x,
                                const std::string &message) {
  const ikm_status &status = ended.status();
  octave_scalar_map output;
  output.assign("iterations", ended.updates());
  output.assign("funcCount", ended.calls());
  output.assign("method", ikm_method_name(task.config.method));
  output.assign("message", task.preface() + message);
  output.assign("sigma", status.sigma);
  output.assign("residualEstimate", ended.within_bounds().estimate);
  const octave_value errors = ended.standard_error();
  output.assign("standardError",
                errors.is_defined() ? task.form.unpack(errors) : Matrix());
  output.assign("covariance", ended.covariance());
  if (task.config.samples > 0)
    output.assign("samples", ended.samples());
  if (task.config.problems > 0)
    output.assign("blocks", problem_results(task, ended));
  output.assign("state", write_state(task, ended, x));
  return output;
}

} // namespace

octave_scalar_map final_output(const job &task, run &ended, monitor &watcher,
                               const octave_value &x,
                               const std::string &message) {
  octave_scalar_map output = common_output(task, ended, x, message);
  if (task.history.wanted)
    output.assign("history", watcher.take_history());
  if (task.horizon > 0 && has(task.config.method, IKM_HAS_EXTRAPOLATIONS)) {
    octave_value y;
    octave_value z;
    const bool reached = ended.extrapolations(y, z);
    output.assign("y", reached ? task.form.unpack(y) : Matrix());
    output.assign("z", reached ? task.form.unpack(z) : Matrix());
  }
  return output;
}

octave_scalar_map output_so_far(const job &task, const run &solving,
                                const monitor &watcher, const octave_value &x,
                                const std::string &message) {
  octave_scalar_map output = common_output(task, solving, x, message);
  if (task.history.wanted)
    output.assign("history", watcher.history_so_far());
  return output;
}

} // namespace ikm
