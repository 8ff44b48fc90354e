// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the package's Octave functions share with the oct-files, by way of
// __ikm__ (service, ...).

#ifndef IKM_GLUE_SERVICES_H
#define IKM_GLUE_SERVICES_H

#include <octave/ovl.h>

namespace ikm {

octave_value_list serve(const octave_value_list &args);

} // namespace ikm

#endif
