// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds the core's methods by their names.

#ifndef IKM_GLUE_METHODS_H
#define IKM_GLUE_METHODS_H

#include "core/ikm.h"
#include "glue/args/names.h"

namespace ikm {

// The glue adds two traits to those of the core. Every method has the first,
// and the methods that are not adaptive have the second.
constexpr unsigned any_method = 1U << 30;
constexpr unsigned makes_fixed_steps = 1U << 29;

// The option Method accepts this name for KM with the option Average.
constexpr const char *averaged_km = "km-average";

// Whether the method has any of `traits`.
bool has(const ikm_method *method, unsigned traits);

// Lists the names of the methods that have any of `traits`.
name_list method_names(unsigned traits = any_method);

// Ignores case, and returns null if no method has this name.
const ikm_method *method_named(const std::string &name);

} // namespace ikm

#endif
