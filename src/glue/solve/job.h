// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments of ikm_solve, read and checked.

#ifndef IKM_GLUE_JOB_H
#define IKM_GLUE_JOB_H

#include <vector>

#include "glue/args/callback.h"
#include "glue/args/method_options.h"
#include "glue/value/layout.h"

namespace ikm {

enum class display_mode { off, notify, final, iter, progress };

struct history_request {
  bool wanted = false;
  bool iterates = false;
  std::vector<double> iterations; // sorted; empty for all
};

struct job {
  job(octave::interpreter &interpreter, const octave_value_list &args,
      int outputs);
  // The config points into the job.
  job(const job &) = delete;
  job &operator=(const job &) = delete;

  callback T;
  const double horizon; // 0 without K
  const options opts;
  octave_value start, previous;
  ikm_config config{};

  callback exact, output_function, relaxation, batch_function;
  double batch_size = 1;
  bool pass_iteration = false;
  history_request history;
  display_mode display = display_mode::notify;
  bool bare_call = false; // no option, and no output but x

  // With a Relaxation handle: where the core reads lambda_k.
  double current_relaxation = 1;

private:
  void read_method();
  void read_limits();
  void read_history();
  void check_memory();

  custom_schedule m_coefficients;
};

constexpr caller solve{"ikm_solve"};

} // namespace ikm

#endif
