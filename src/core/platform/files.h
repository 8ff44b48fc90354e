// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef IKM_FILES_H
#define IKM_FILES_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// Puts the file `draft` in the place of `target` in one step, so that one of
// them has that name at every moment. Names are in UTF-8. A failure sets errno.
//
// Octave's `rename` will not do. In version 9 it removes the target first, and
// in 7 it fails on Windows if there is one.
bool ikm_replace_file(const char *draft, const char *target);

#ifdef __cplusplus
}
#endif

#endif
