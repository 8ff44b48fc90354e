// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A call of ikm_solve or ikm_resume, from its request to its outputs.

#include "glue/entries.h"
#include "glue/solve/session.h"

namespace ikm {
namespace {

octave_value_list carry_out(octave::interpreter &interpreter,
                            const request &asked, int outputs) {
  if (outputs > 4)
    asked.opts.who.fail("invalid-call",
                        "there are four outputs: [x, residual, info, output]");
  const results ended = run_to_end(interpreter, asked, outputs);
  if (outputs < 2)
    return ovl(ended.x);
  if (outputs < 4)
    return ovl(ended.x, ended.residual, ended.info);
  return ovl(ended.x, ended.residual, ended.info, ended.output);
}

} // namespace

octave_value_list solve(octave::interpreter &interpreter,
                        const octave_value_list &args, int outputs) {
  if (args.length() == 1 && is_text(args(0)) &&
      args(0).string_value() == "defaults")
    return ovl(option_defaults());
  const ignored_outputs_shield shield(interpreter);
  return carry_out(interpreter, solve_request({"ikm_solve"}, args), outputs);
}

octave_value_list resume(octave::interpreter &interpreter,
                         const octave_value_list &args, int outputs) {
  const ignored_outputs_shield shield(interpreter);
  return carry_out(interpreter, resume_request({"ikm_resume"}, args), outputs);
}

} // namespace ikm
