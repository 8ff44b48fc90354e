// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a call of ikm_solve or ikm_resume asks for, before it is checked.

#ifndef IKM_GLUE_REQUEST_H
#define IKM_GLUE_REQUEST_H

#include <cmath>

#include <octave/uint32NDArray.h>

#include "glue/args/options.h"
#include "glue/solve/warm_start.h"

namespace ikm {

// Where a run stands between two calls of T.
struct position {
  octave_value query;
  octave_value answer; // undefined before it is given, and if it was refused
  bool answered = false, repeating = false;
};

// A run of this build, to the last bit.
struct exact_state {
  std::string driver; // empty if there is none
  uint32NDArray words;
  position place;
  ikm_effort spent{}; // with the answer that the position holds

  ikm_snapshot snapshot() const {
    return {driver.c_str(), words.data(),
            static_cast<std::size_t>(words.numel()) * sizeof(uint32_t)};
  }
};

// What a resumed run takes over from the one before it.
struct inheritance {
  bool exists = false;
  bool is_same_run = false; // to the user: it is only told its next answer
  bool complex = false;
  double calls = 0, samples = 0;
  double offset = 0;     // to be added to the core's count of iterations
  double iterations = 0; // that count, and the offset
  std::string former_method, driver;
  octave_scalar_map options;
  octave_value history;
  double checksum = NAN;   // of the state, by which a checkpoint is recognised
  octave_value generators; // see generators::marks; undefined before version 3
  // In place of the budget, for a run that is only to be finished; or NaN.
  ikm_effort left{NAN, NAN, NAN};
  bool too_large = false;         // its history was, so it is not there
  bool lost_order = false;        // of x's fields, so that only x is of use
  bool lost_observations = false; // to a change of the bounds

  // The run goes on from the first of these that it can use.
  exact_state exact;
  octave_value observations;
  double sigma = NAN, first_residual = NAN;
  warm_start warm;
  octave_value fields; // that the driver listed
  position place;      // with them, for a run that goes on step for step
};

struct request {
  octave_value T; // undefined where the user's own loop calls it
  octave_value x1;
  double horizon; // 0 without K
  options opts;
  bool bare; // there is no option
  inheritance past;
};

// Whether args(2) is K or [], and K or 0.
bool has_horizon_argument(const octave_value_list &args);
double read_horizon(caller who, const octave_value_list &args);

// These take the arguments of ikm_solve and of ikm_resume.
request solve_request(caller who, const octave_value_list &args);
request resume_request(caller who, const octave_value_list &args);

} // namespace ikm

#endif
