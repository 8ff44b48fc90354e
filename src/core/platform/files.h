// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Replacing and locking files. All names are in UTF-8.

#ifndef IKM_FILES_H
#define IKM_FILES_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// Waits until `draft` is on the disk, and gives it the permissions of `target`
// if that exists. A failure sets errno.
bool ikm_finish_draft(const char *draft, const char *target);

// Puts the file `draft` in the place of `target` in one step, so that one of
// them has that name at every moment. A failure sets errno.
//
// Octave's `rename` will not do. In version 9 it removes the target first, and
// in 7 it fails on Windows if there is one.
bool ikm_replace_file(const char *draft, const char *target);

// A lock is a file that one holder has open. The system releases it when its
// process dies, so the file that is then left behind locks nothing.
typedef struct ikm_lock ikm_lock;

// NULL if another holder has the lock, which sets `is_taken`, or if the folder
// allows no lock.
ikm_lock *ikm_try_lock(const char *name, bool *is_taken);
// Also removes the file.
void ikm_unlock(ikm_lock *lock);

#ifdef __cplusplus
}
#endif

#endif
