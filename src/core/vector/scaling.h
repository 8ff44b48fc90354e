// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Vectors whose entries each have a scale of their own.
//
// Scales are a vector of the space, and NULL stands for all ones. Below, the
// size of an entry is the larger of its moduli in the vectors a and b.

#ifndef IKM_SCALING_H
#define IKM_SCALING_H

#include "vector/wide.h"

// Tells whether `out` is finite.
bool ikm_multiply_entries(const ikm_space *space, void *out, const void *a,
                          const void *scales);
void ikm_divide_entries(const ikm_space *space, void *out, const void *a,
                        const void *scales);

// The norms of a - b and of a, each divided by the scales.
ikm_norms ikm_scaled_norms(const ikm_space *space, const void *a, const void *b,
                           const void *scales);
// The inner product of (a - b) / norm with origin - a, each divided by the
// scales.
double ikm_scaled_slope(const ikm_space *space, const void *a, const void *b,
                        const void *origin, double norm, const void *scales);

// The factor by which a positive entry typically differs from their geometric
// mean.
double ikm_spread(const ikm_space *space, const ikm_wide *sizes);
// Multiplies the scales, or ones unless they `exist`, by the factors. A factor
// of 0 stands for a typical one.
void ikm_adjust_scales(const ikm_space *space, void *scales, bool exist,
                       const ikm_wide *factors);

// The largest size of an entry, in units of the scales.
double ikm_largest_entry(const ikm_space *space, const void *a, const void *b,
                         const void *scales);

// Peaks hold the largest size that each entry has had. This raises them to the
// sizes in a and b, and then lowers them to at most `most` times the scales.
void ikm_raise_peaks(const ikm_space *space, void *peaks, const void *a,
                     const void *b, double most, const void *scales);
// The largest peak of an entry that differs in a and b by more than `share` of
// its size, in units of the scales. Without peaks, it is the largest such size.
// The search ends at the first that reaches `enough`.
double ikm_largest_moving_peak(const ikm_space *space, const void *peaks,
                               const void *a, const void *b, double share,
                               const void *scales, double enough);
// Sets the entries of `start` that are the same in `point` and `answer` to that
// value, if it is over `factor` times the peak of all other entries. Tells
// whether there are any.
bool ikm_adopt_settled(const ikm_space *space, void *start, const void *point,
                       const void *answer, const void *peaks, double factor);
// Raises the scales, or ones unless they `exist`, so that no entry is larger
// than `most` in their units.
void ikm_cap_entries(const ikm_space *space, void *scales, bool exist,
                     const void *a, const void *b, double most);

// An entry agrees in a and b if it differs by at most `share` of its size, or
// by `rounding` times the lesser of its peak and the largest entry. It also
// does if it counts as zero, which is when its size is at most `zero` times its
// peak.
typedef struct {
  double share, rounding, zero;
  const void *peaks;
} ikm_agreement;

// The factor by which the worst entry misses that; at most 1 if all agree.
double ikm_disagreement(const ikm_space *space, const void *a, const void *b,
                        ikm_agreement agreement);
// Powers of two in proportion to the difference that each entry is allowed.
void ikm_entry_scales(const ikm_space *space, void *scales, const void *a,
                      const void *b, ikm_agreement agreement);

// These two measure how much rounding in the large entries of x shows in the
// small entries of T x, which are those up to `small` times their scales.

// Writes `point`, with each large entry changed by a few times `share` of
// itself.
void ikm_perturb_large(const ikm_space *space, void *out, const void *point,
                       const void *answer, double small, const void *scales,
                       double share);
// Raises the peaks of the small entries to the size whose `share` is their
// largest change from `answer` to `perturbed_answer`.
void ikm_raise_small_peaks(const ikm_space *space, void *peaks,
                           const void *answer, const void *perturbed_answer,
                           double small, const void *scales, double share);

#endif
