// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/output.h"

#include "glue/solve/state.h"

namespace ikm {
namespace {

octave_scalar_map common_output(const job &task, run &ended, monitor &watcher,
                                const octave_value &x,
                                const std::string &message) {
  const ikm_status &status = ended.status();
  octave_scalar_map output;
  output.assign("iterations", ended.updates());
  output.assign("funcCount", ended.calls());
  output.assign("method", ikm_method_name(task.config.method));
  output.assign("message", task.preface() + message);
  output.assign("sigma", status.sigma);
  output.assign("residualEstimate",
                status.sigma == 0 ? status.residual : status.residual_estimate);
  const octave_value errors = ended.standard_error();
  output.assign("standardError",
                errors.is_defined() ? task.form.unpack(errors) : Matrix());
  output.assign("covariance", ended.covariance());
  if (task.config.samples > 0)
    output.assign("samples", ended.samples());
  output.assign("state", write_state(task, ended, x));
  if (task.history.wanted)
    output.assign("history", watcher.recorded());
  return output;
}

} // namespace

octave_scalar_map final_output(const job &task, run &ended, monitor &watcher,
                               const octave_value &x,
                               const std::string &message) {
  octave_scalar_map output = common_output(task, ended, watcher, x, message);
  if (task.horizon > 0 && has(task.config.method, IKM_HAS_EXTRAPOLATIONS)) {
    octave_value y;
    octave_value z;
    const bool reached = ended.extrapolations(y, z);
    output.assign("y", reached ? task.form.unpack(y) : Matrix());
    output.assign("z", reached ? task.form.unpack(z) : Matrix());
  }
  return output;
}

octave_scalar_map interrupted_output(const job &task, run &ended,
                                     monitor &watcher, const octave_value &x,
                                     const char *cause) {
  return common_output(task, ended, watcher, x,
                       std::string("cut short by ") + cause + " after " +
                           number_text(ended.calls(), 16) +
                           " calls of T; ikm_resume (T, output) goes on");
}

} // namespace ikm
