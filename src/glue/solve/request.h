// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a call of ikm_solve or ikm_resume asks for, before it is checked.

#ifndef IKM_GLUE_REQUEST_H
#define IKM_GLUE_REQUEST_H

#include "glue/args/options.h"

namespace ikm {

// What a resumed run takes over from the one before it.
struct inheritance {
  bool exists = false;
  bool complex = false;
  double calls = 0;
  double iterations = 0; // to be added to the core's count
  std::string former_method;
  octave_value history;

  // The core's state, if it is to be read back, and the driver that listed it.
  octave_value fields;
  std::string driver;
  // For a run that goes on step for step. The answer may be undefined.
  octave_value query, answer;
};

struct request {
  octave_value T, x1;
  double horizon; // 0 without K
  options opts;
  bool bare; // there is no option
  inheritance past;
};

// Whether args(2) is K or [], and K or 0.
bool has_horizon_argument(const octave_value_list &args);
double read_horizon(caller who, const octave_value_list &args);

request solve_request(const octave_value_list &args);
request resume_request(const octave_value_list &args);

} // namespace ikm

#endif
