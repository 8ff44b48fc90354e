// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/ending.h"

#include <cstring>

#include "glue/args/caller.h"

namespace ikm {

std::string facts::calls_text() const {
  return number_text(calls, 16) + (calls == 1 ? " call of T" : " calls of T");
}

ending judge(const facts &run) {
  if (run.config.problems > 0)
    return separable_ending(run);
  if (std::strcmp(run.driver, "horizon") == 0)
    return horizon_ending(run);
  if (std::strcmp(run.driver, "noisy") == 0)
    return noise_ending(run);
  return common_ending(run);
}

} // namespace ikm
