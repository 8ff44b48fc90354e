// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Errors, and the checks of arguments that several functions share.

#ifndef IKM_GLUE_CALLER_H
#define IKM_GLUE_CALLER_H

#include <string>

#include <octave/error.h>
#include <octave/ovl.h>

namespace ikm {

// The public function at work, in whose name errors are raised.
struct caller {
  const char *name;

  // Raises "ikm:<id>" with the message "<name>: <text>".
  [[noreturn]] void fail(const char *id, const std::string &text) const;
  void warn(const char *id, const std::string &text) const;
};

std::string number_text(double value, int digits = 10);

// "2.5", "\"abc\"" or "a 2x3 cell": what the user passed, for a message.
std::string describe(const octave_value &value);

bool is_array_of_numbers(const octave_value &value);
bool is_real_array(const octave_value &value);
bool is_text(const octave_value &value);
bool same_ignoring_case(const std::string &a, const char *b);

// NaN for anything but one real number.
double real_number(const octave_value &value);

// Also where that is more than an array could hold.
double element_count(const octave_value &value);

bool is_horizon(double value);
double check_horizon(caller who, const octave_value &value);
double check_tuning(caller who, const char *name, double horizon,
                    const octave_value &value);

} // namespace ikm

#endif
