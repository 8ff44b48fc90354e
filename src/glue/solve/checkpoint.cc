// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/checkpoint.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include <octave/parse.h>

#include "glue/solve/state.h"

namespace ikm {

checkpoint::checkpoint(const request &asked) : m_who(asked.opts.who) {
  const options &opts = asked.opts;
  if (!opts.given(opt_checkpoint))
    return;
  if (!is_text(opts.value(opt_checkpoint)))
    opts.reject(opt_checkpoint, "the name of a file");
  m_file =
      octave::feval("__ikm_checkpoint__",
                    ovl("claim", m_who.name, opts.value(opt_checkpoint)), 1)(0)
          .string_value();
  bool is_taken = false;
  m_lock.reset(ikm_try_lock((m_file + ".ikm-lock").c_str(), &is_taken));
  if (is_taken)
    m_who.fail("checkpoint-in-use",
               "another run is using the Checkpoint \"" + m_file +
                   "\"; wait for it to end, or choose another name");
  look_at_former_run(asked.past);
}

// Only this very run, or one that has made no call, may be written over.
void checkpoint::look_at_former_run(const inheritance &past) {
  const octave_scalar_map former =
      octave::feval("__ikm_checkpoint__", ovl("state", m_who.name, m_file),
                    1)(0)
          .scalar_map_value();
  const auto number = [&](const char *field) {
    return real_number(former.getfield(field));
  };
  if (number("calls") == 0 || number("checksum") == past.checksum)
    return;
  if (number("finished") == 0 && !past.exists)
    m_who.fail("unfinished-checkpoint",
               "the Checkpoint \"" + m_file + "\" holds an unfinished run of " +
                   number_text(number("calls"), 16) +
                   " calls; go on with ikm_resume (T, file), or delete the "
                   "file to start again");
  m_holds_other_run = true;
}

// The draft replaces the old file at once, so one of the two is always there.
bool checkpoint::replace_with(const std::string &draft) {
  if (!ikm_finish_draft(draft.c_str(), m_file.c_str()))
    return false;
  if (m_holds_other_run) {
    const std::string name =
        octave::feval("__ikm_checkpoint__",
                      ovl("free-name", m_who.name, m_file), 1)(0)
            .string_value();
    if (!ikm_replace_file(m_file.c_str(), name.c_str()))
      return false;
    m_holds_other_run = false;
  }
  return ikm_replace_file(draft.c_str(), m_file.c_str());
}

// Writing takes about one part in 31 of a run, unless the pauses would then be
// longer than a minute. One slow write alone does not lengthen the pause.
void checkpoint::plan_next_write(clock::duration took) {
  constexpr int pause_per_write = 30;
  constexpr clock::duration least = std::chrono::milliseconds(100);
  constexpr clock::duration most = std::chrono::minutes(1);
  const clock::duration usual =
      std::min(took, std::exchange(m_last_write, took));
  m_due = clock::now() + std::clamp(pause_per_write * usual, least, most);
}

void checkpoint::write(const octave_value &x, const octave_value &output,
                       clock::time_point begun, bool needed) {
  const std::string draft = m_file + ".ikm-draft";
  std::string fault =
      octave::feval("__ikm_checkpoint__",
                    ovl("write", m_who.name, m_file, draft, x, output), 1)(0)
          .string_value();
  if (fault.empty() && !replace_with(draft))
    fault = std::strerror(errno);
  if (!fault.empty())
    octave::feval("unlink", ovl(draft), 2);
  plan_next_write(clock::now() - begun);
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
