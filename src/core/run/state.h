// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A `list_state` hook calls these functions to name each field of a run's
// state.
//
// The same list is used for writing a state and for reading it. The reader
// first fills in the scalars, and then asks for the list again. So the scalars
// may decide which vectors are listed. The names are part of the stored format;
// see doc/architecture.md.

#ifndef IKM_STATE_H
#define IKM_STATE_H

#include "ikm.h"
#include "vector/space.h"

void ikm_list_number(ikm_state *state, const char *name, double *number);
void ikm_list_count(ikm_state *state, const char *name, int64_t *count);
void ikm_list_flag(ikm_state *state, const char *name, bool *flag);
void ikm_list_numbers(ikm_state *state, const char *name, double *numbers,
                      size_t count);
// `data` is that of a vector, or of a wide one, which must have been written.
void ikm_list_vector(ikm_state *state, const char *name, void *data);
void ikm_list_wide(ikm_state *state, const char *name, void *data);

#endif
