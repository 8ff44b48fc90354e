// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A request, read and checked.

#ifndef IKM_GLUE_JOB_H
#define IKM_GLUE_JOB_H

#include <vector>

#include "glue/args/callback.h"
#include "glue/args/method_options.h"
#include "glue/solve/request.h"
#include "glue/value/box.h"
#include "glue/value/packing.h"

namespace ikm {

// Beyond this, a copy of the solver's history would show in the time and memory
// of a run that only asks for `output`.
constexpr double most_copied_bytes = 64e6;

enum class display_mode { off, notify, final, iter, progress };

struct history_request {
  bool wanted = false;
  bool iterates = false;
  std::vector<double> iterations; // sorted; empty for all
};

struct job {
  job(octave::interpreter &interpreter, const request &asked, int outputs);
  // The config points into the job.
  job(const job &) = delete;
  job &operator=(const job &) = delete;

  // The Schedule's three sequences.
  octave_scalar_map schedule() const;
  bool schedule_has_handles() const { return m_coefficients.has_handles(); }
  // Calls the handles in the Schedule, if there are any, for step k.
  void evaluate_schedule(double k) {
    if (schedule_has_handles())
      m_coefficients.evaluate(who, k);
  }
  // What the final message begins with.
  std::string preface() const;
  // TypicalX or a bound, as a column; empty if it is not given.
  NDArray entries(option_id id) const;
  // For config.typical.
  const double *typical_sizes(bool complex) const;

  // For config.warm, once the config says whether the run is complex.
  ikm_warm_start warm_start_for_core() { return past.warm.for_core(config); }

  const caller who;
  const options &opts;
  inheritance past;     // less what this job cannot use
  callback T;           // false where the user's own loop calls it
  const double horizon; // 0 without K
  const packing form;
  octave_value start, previous; // packed
  NDArray typical;              // a column, or empty
  box bounds;
  ikm_config config{};

  callback exact, output_function, relaxation, batch_function;
  double batch_size = 1;
  bool pass_iteration = false;
  history_request history;
  display_mode display = display_mode::notify;
  bool reports_noise = false; // sigma will be shown or returned
  bool keeps_state = false;   // output.state will be returned or stored
  bool keeps_history = false; // in that state, however large it is
  bool parallel = false;
  int workers = 0;        // on this machine; 0 means one for each core
  bool bare_call = false; // no option, and no output but x

  // With a Relaxation handle: where the core reads lambda_k.
  double current_relaxation = 1;

private:
  octave_value read_point(const std::string &name,
                          const octave_value &given) const;
  NDArray read_entries(option_id id) const;
  void read_method(octave::interpreter &interpreter);
  void read_limits();
  void check_sample_schedule() const;
  void read_samples();
  void read_noise();
  void read_separable();
  void read_typical();
  NDArray read_bound(option_id id, double side) const;
  void read_bounds();
  void read_concurrency();
  void read_history();
  void read_warm_start();
  void check_memory();
  bool keeps_option(option_id id) const;
  void sort_observations();
  void sort_inheritance();
  void continue_budget();
  double schedule_length() const;

  custom_schedule m_coefficients;
  std::vector<double> m_typical_parts;
};

} // namespace ikm

#endif
