// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The table of methods. Names, options and messages follow from it.

#include "methods/method.h"

#define METHODS(ROW)                                                           \
  ROW(ikm)                                                                     \
  ROW(km)                                                                      \
  ROW(picard)                                                                  \
  ROW(halpern)                                                                 \
  ROW(fastkm)                                                                  \
  ROW(anderson)                                                                \
  ROW(auto)                                                                    \
  ROW(custom)

#define DECLARE(name) extern const ikm_method ikm_method_##name;
METHODS(DECLARE)

#define ADDRESS(name) &ikm_method_##name,
static const ikm_method *const methods[] = {METHODS(ADDRESS) NULL};

const ikm_method *const *ikm_methods(void) { return methods; }

const char *ikm_method_name(const ikm_method *method) { return method->name; }

unsigned ikm_method_traits(const ikm_method *method) { return method->traits; }

ikm_coefficients ikm_method_coefficients(const ikm_config *config, int64_t k) {
  return config->method->coefficients(config, k);
}
