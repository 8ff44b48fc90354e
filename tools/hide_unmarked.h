// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Included ahead of the glue for tools/check-imports. It hides each declaration
// that Octave does not mark as exported, as a build with visibility flags does.

#ifdef __cplusplus
#include <octave/octave-config.h>

#undef OCTAVE_EXPORT
#undef OCTAVE_IMPORT
#define OCTAVE_EXPORT __attribute__((visibility("default")))
#define OCTAVE_IMPORT OCTAVE_EXPORT
#pragma GCC visibility push(hidden)
#endif
