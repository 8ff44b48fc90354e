// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Operations that look at the entries of a vector one by one.

#ifndef IKM_ENTRIES_H
#define IKM_ENTRIES_H

#include "vector/space.h"

// Counts the real numbers that are equal in a and b. A complex entry has two.
size_t ikm_count_equal(const ikm_space *space, const void *a, const void *b);

// The 2-norm of the differences between the moduli of the entries.
double ikm_modulus_distance(const ikm_space *space, const void *a,
                            const void *b);

// `signs` records which entries have been positive in every vector that was
// noted. It has no meaning in a complex space.
void ikm_reserve_signs(ikm_space *space, ikm_vector *signs);
void ikm_forget_signs(const ikm_space *space, void *signs);
void ikm_note_signs(const ikm_space *space, void *signs, const void *a);
bool ikm_all_positive(const ikm_space *space, const void *signs);
// Makes `out` at least `share` times `safe`, in the entries where both `signs`
// and `safe` are positive. An entry that lacks at most `negligible` is raised;
// for any other, all of `out` is drawn towards `safe`. Returns the part of the
// way from `safe` that is left.
double ikm_keep_positive(const ikm_space *space, void *out, const void *safe,
                         const void *signs, double share, double negligible);

// Adds i weight (to - from) to `out`, in a complex space.
void ikm_add_turned(const ikm_space *space, void *out, double weight,
                    const void *to, const void *from);

// Sets x to 0 wherever both a and b are.
void ikm_keep_zeros(const ikm_space *space, void *x, const void *a,
                    const void *b);

// Whether some entry differs in a and b by more than `least`, but less than
// `most`.
bool ikm_differs_slightly(const ikm_space *space, const void *a, const void *b,
                          double least, double most);

// 1 if no entry falls on the way and some rise, -1 if it is the other way
// round, and otherwise 0.
int ikm_common_direction(const ikm_space *space, const void *from,
                         const void *to);
// Whether some entry is the same in `point` and `answer`, and lies beyond that
// of `mark` by more than `margin`. The sign of the margin gives the direction.
// With `or_returns`, the answer may also lie back towards the mark.
bool ikm_stays_beyond(const ikm_space *space, const void *point,
                      const void *answer, const void *mark, double margin,
                      bool or_returns);

#endif
