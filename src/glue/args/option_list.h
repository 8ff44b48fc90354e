// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading the options of any public function from its arguments.

#ifndef IKM_GLUE_OPTION_LIST_H
#define IKM_GLUE_OPTION_LIST_H

#include "glue/args/caller.h"
#include "glue/args/names.h"

namespace ikm {

struct given_option {
  int index;          // among the names
  octave_value value; // undefined asks for the default
  bool from_struct;
};

// Reads args(first), ...: structs, then name-value pairs. Names ignore case. A
// struct may carry the options of other solvers; those of ikm_solve that are
// not among `names` are warned of.
std::vector<given_option> read_option_list(caller who,
                                           const octave_value_list &args,
                                           int first, const name_list &names);

// Whether optimset gives this value for ikm_solve or for one of Octave's
// solvers, so that the user is unlikely to have chosen it.
bool is_some_default(const std::string &name, const octave_value &value);

} // namespace ikm

#endif
