// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The core's methods by name.

#ifndef IKM_GLUE_METHODS_H
#define IKM_GLUE_METHODS_H

#include "core/ikm.h"
#include "glue/args/names.h"

namespace ikm {

// Beyond the core's traits: one that every method has, and one that the
// adaptive ones lack.
constexpr unsigned any_method = 1U << 30;
constexpr unsigned makes_fixed_steps = 1U << 29;

// Whether the method has any of `traits`.
bool has(const ikm_method *method, unsigned traits);

// The names for the option Method, of the methods with any of `traits`.
name_list method_names(unsigned traits = any_method);

// Ignoring case; null if there is none.
const ikm_method *method_named(const std::string &name);

} // namespace ikm

#endif
