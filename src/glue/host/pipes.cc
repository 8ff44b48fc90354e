// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/pipes.h"

#include <sstream>
#include <vector>

#include <octave/ls-oct-binary.h>
#include <octave/parse.h>
#include <octave/quit.h>

#include "core/platform/processes.h"

namespace ikm {
namespace {

// A message is its length, and then the value as `save -binary` writes it.
octave_value read_message(int pipe) {
  uint64_t length = 0;
  if (!ikm_read_pipe(pipe, reinterpret_cast<char *>(&length), sizeof length))
    return Matrix();
  std::string bytes(length, '\0');
  if (!ikm_read_pipe(pipe, bytes.data(), length))
    return Matrix();
  std::istringstream stream(bytes);
  octave_value value;
  bool is_global = false;
  std::string help;
  read_binary_data(stream, false, octave::mach_info::native_float_format(),
                   "a pipe", is_global, value, help);
  return value;
}

// Octave answers a signal through this hook, and then throws if it was Ctrl-C.
class deferred_signals {
public:
  deferred_signals() : m_respond(octave_signal_hook) {
    interrupts = 0;
    octave_signal_hook = [] {
      interrupts += octave_interrupt_state > 0 ? 1 : 0;
      octave_interrupt_state = 0;
    };
  }
  ~deferred_signals() {
    octave_signal_hook = m_respond;
    octave_interrupt_state += interrupts;
    octave_signal_caught = true;
  }

private:
  static inline int interrupts = 0;
  void (*m_respond)();
};

} // namespace

void send_value(const RowVector &link, const octave_value &value) {
  std::ostringstream stream;
  if (!save_binary_data(stream, value, "message", "", false, false))
    error("a value is too large to be sent between processes");
  const std::string bytes = stream.str();
  const uint64_t length = bytes.size();
  const auto pipe = static_cast<int>(link(1));
  if (ikm_write_pipe(pipe, reinterpret_cast<const char *>(&length),
                     sizeof length))
    ikm_write_pipe(pipe, bytes.data(), length);
}

Cell receive_value(const Matrix &links, double seconds) {
  std::vector<int> pipes(links.rows());
  for (octave_idx_type i = 0; i < links.rows(); i++)
    pipes[i] = static_cast<int>(links(i, 2));
  const int ready =
      ikm_wait_for_pipes(pipes.data(), static_cast<int>(pipes.size()),
                         static_cast<int>(1000 * seconds));
  return Cell(
      ovl(ready + 1, ready < 0 ? Matrix() : read_message(pipes[ready])));
}

octave_value call_undisturbed(const octave_value &function) {
  try {
    const deferred_signals deferred;
    return octave::feval(function, octave_value_list(), 1)(0);
  } catch (const octave::execution_exception &) {
    // Ctrl-C can also break a read, and catching that error would forget the
    // signal.
    octave_quit();
    throw;
  }
}

} // namespace ikm
