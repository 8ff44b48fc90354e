// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/checkpoint.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include <octave/parse.h>

#include "core/platform/files.h"
#include "glue/solve/state.h"

namespace ikm {

checkpoint::checkpoint(const options &opts) : m_who(opts.who) {
  if (!opts.given(opt_checkpoint))
    return;
  if (!is_text(opts.value(opt_checkpoint)))
    opts.reject(opt_checkpoint, "the name of a file");
  m_file =
      octave::feval("__ikm_checkpoint__",
                    ovl("claim", m_who.name, opts.value(opt_checkpoint)), 1)(0)
          .string_value();
}

void checkpoint::write(const octave_value &x, const octave_value &output,
                       clock::time_point begun, bool needed) {
  // The draft replaces the old file at once, so one of the two is always there.
  const std::string draft = m_file + ".ikm-draft";
  std::string fault =
      octave::feval("__ikm_checkpoint__",
                    ovl("write", m_who.name, draft, x, output), 1)(0)
          .string_value();
  if (fault.empty() && !ikm_replace_file(draft.c_str(), m_file.c_str()))
    fault = std::strerror(errno);
  if (!fault.empty())
    octave::feval("unlink", ovl(draft), 2);
  // Writing so takes at most 1 part in 31 of the run.
  constexpr int pause_per_write = 30;
  constexpr clock::duration least_pause = std::chrono::milliseconds(100);
  const clock::time_point now = clock::now();
  m_due = now + std::max(pause_per_write * (now - begun), least_pause);
  if (fault.empty())
    return;
  const std::string text =
      "cannot write the Checkpoint \"" + m_file + "\": " + fault;
  if (needed)
    m_who.fail("unwritable-checkpoint",
               text + "; name a file in a folder that you can write to");
  if (!std::exchange(m_warned, true))
    m_who.warn("unwritable-checkpoint",
               text + "; the run goes on, and the file stays as it was until "
                      "writing works again");
}

octave_value load_run(caller who, const octave_value &file,
                      bool &is_checkpoint) {
  const octave_value_list found =
      octave::feval("__ikm_checkpoint__", ovl("read", who.name, file), 2);
  is_checkpoint = found(1).is_true();
  const Cell variables = found(0).cell_value();
  octave_value saved;
  int count = 0;
  for (octave_idx_type i = 0; i < variables.numel(); i++)
    if (holds_state(variables(i))) {
      saved = variables(i);
      count++;
    }
  if (count != 1)
    who.fail("invalid-state",
             "the file " + describe(file) + " holds " + std::to_string(count) +
                 " runs; name a Checkpoint, or pass the fourth output of "
                 "ikm_solve");
  return saved;
}

} // namespace ikm
