// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finding a name among choices, and helping when it is not there.

#ifndef IKM_GLUE_NAMES_H
#define IKM_GLUE_NAMES_H

#include <string>
#include <vector>

namespace ikm {

using name_list = std::vector<std::string>;

// Ignoring case; -1 if it is absent.
int find_name(const std::string &name, const name_list &names);

// "\"a\", \"b\"", with `separator` between them.
std::string quoted(const name_list &names, const char *separator = ", ");

// Suggests a name if one is near, and otherwise lists them all.
std::string name_hint(const std::string &typed, const name_list &names);

} // namespace ikm

#endif
