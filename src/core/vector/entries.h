// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Work on the single entries of a space's vectors.

#ifndef IKM_ENTRIES_H
#define IKM_ENTRIES_H

#include "vector/space.h"

// In real numbers, of which a complex entry has two.
size_t ikm_count_equal(const ikm_space *space, const void *a, const void *b);

// The 2-norm of the differences between the moduli of the entries.
double ikm_modulus_distance(const ikm_space *space, const void *a,
                            const void *b);

// Signs tell which entries have been positive in every vector noted. They have
// no meaning in a complex space.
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

// Tells whether `out` is finite.
bool ikm_multiply_entries(const ikm_space *space, void *out, const void *a,
                          const void *scales);
void ikm_divide_entries(const ikm_space *space, void *out, const void *a,
                        const void *scales);

// Sets x to 0 wherever both a and b are.
void ikm_keep_zeros(const ikm_space *space, void *x, const void *a,
                    const void *b);

// Below, the size of an entry is the larger of its moduli in a and b. Sizes
// are compared in `units`, one for each real number, or as they are with NULL.
double ikm_largest_entry(const ikm_space *space, const void *a, const void *b,
                         const double *units);

// An entry agrees in a and b if it differs by at most `share` of its size, or
// if that size is at most `negligible`.
typedef struct {
  double share, negligible;
  const double *units; // of `negligible`
} ikm_agreement;

// The factor by which the worst entry misses that; at most 1 if all agree.
double ikm_disagreement(const ikm_space *space, const void *a, const void *b,
                        ikm_agreement agreement);
// Powers of two in proportion to the difference that each entry is allowed.
void ikm_entry_scales(const ikm_space *space, void *scales, const void *a,
                      const void *b, ikm_agreement agreement);

#endif
