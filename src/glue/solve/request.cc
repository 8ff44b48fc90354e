// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The arguments of ikm_solve.

#include "glue/solve/request.h"

#include <algorithm>
#include <cmath>

#include "glue/args/callback.h"

namespace ikm {

bool has_horizon_argument(const octave_value_list &args) {
  return args.length() > 2 && !args(2).is_string() && !args(2).isstruct();
}

double read_horizon(caller who, const octave_value_list &args) {
  if (!has_horizon_argument(args) || args(2).isempty())
    return 0;
  const double figure = real_number(args(2));
  if (figure == INFINITY || (figure > 0 && figure < 1))
    who.fail("invalid-horizon",
             "K must be a whole number from 2 to flintmax, not " +
                 describe(args(2)) +
                 "; to solve to a tolerance, leave K out and set \"TolFun\"");
  return check_horizon(who, args(2));
}

request solve_request(caller who, const octave_value_list &args) {
  const bool has_operator = args.length() == 0 || args(0).is_defined();
  const auto misuse = [=](const char *id, const std::string &text) {
    const std::string start =
        who.name + std::string(has_operator ? " (T, " : " (");
    who.fail(id, text + " call it as " + start + "x1, K, ...) or " + start +
                     "x1, ...)");
  };
  if (args.length() < 2)
    misuse("invalid-call",
           has_operator ? "T and x1 are needed;" : "x1 is needed;");
  if (!has_operator && args(1).is_function_handle())
    misuse("invalid-call", "it takes no T, which your own loop calls;");
  for (int i = 1; i < std::min<octave_idx_type>(args.length(), 3); i++)
    if (has_operator && !is_function(args(0)) &&
        (args(i).is_function_handle() || (i == 1 && is_function(args(i)))))
      misuse("invalid-call",
             "the arguments are in the wrong order: T comes first;");
  const int first_option = has_horizon_argument(args) ? 3 : 2;
  if (first_option == 3 && args(2).isnumeric() && args(2).numel() > 1 &&
      is_horizon(real_number(args(1))))
    misuse("invalid-horizon", "K must be a whole number, not " +
                                  describe(args(2)) +
                                  "; are x1 and K in the wrong order?");
  return {args(0),
          args(1),
          read_horizon(who, args),
          options(who, args, first_option, option_count),
          args.length() == first_option,
          {}};
}

} // namespace ikm
