// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options of ikm_solve: one table, from which come their names, ranges and
// defaults, and which runs use them.

#ifndef IKM_GLUE_OPTION_TABLE_H
#define IKM_GLUE_OPTION_TABLE_H

#include <octave/oct-map.h>

#include "glue/args/methods.h"

namespace ikm {

// In the order of the table.
enum option_id {
  opt_method,
  opt_tuning,
  opt_relaxation,
  opt_damping,
  opt_step_size,
  opt_average,
  opt_schedule,
  opt_previous,
  opt_batch_size,
  opt_memory,
  opt_typical_x,
  opt_warm_start,
  opt_separable,
  opt_noisy,
  opt_samples,
  opt_min_samples,
  opt_lower_bound,
  opt_upper_bound,
  opt_pass_iteration,
  opt_exact,
  opt_tol_fun,
  opt_tol_x,
  opt_max_fun_evals,
  opt_max_iter,
  opt_history,
  opt_keep_iterates,
  opt_output_fcn,
  opt_display,
  opt_checkpoint,
  opt_use_parallel,
  opt_workers,
  opt_queries,
  option_count,
  schedule_option_count = opt_average // ikm_schedule takes the first few
};

struct number_range {
  const char *text;
  bool (*holds)(double);
  bool is_flag;
};

struct option_row {
  const char *name;
  const number_range *allowed;
  double standard; // NaN where the default is not one number
  // The traits of the methods that use it, and of those for which it has no
  // effect but is only warned of.
  unsigned with_horizon, without_horizon, tolerated;
  bool is_stored; // in output.state
};

const option_row &option_at(int id);
// `horizon` is 0 without K.
bool is_used(option_id id, const ikm_method *method, double horizon);
name_list option_names(int count = option_count);

// What optimset ("ikm_solve") gives.
octave_scalar_map option_defaults();

} // namespace ikm

#endif
