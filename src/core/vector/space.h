// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The vector space of one run. It owns the run's vectors and does all
// arithmetic on them, so that no method needs to know whether they are single
// or double.

#ifndef IKM_SPACE_H
#define IKM_SPACE_H

#include "platform/pace.h"
#include "vector/kernels.h"

enum { IKM_MAX_BLOCKS = 96 };

typedef struct {
  void *data;
} ikm_vector;

typedef struct {
  ikm_vector *vector;
  void *allocation;
  size_t element_size, columns; // 0 for a table
  size_t bytes;
} ikm_block;

typedef struct {
  const ikm_kernels *kernels, *double_kernels;
  size_t length;   // in real numbers
  bool is_complex; // each scalar is two real numbers
  ikm_pace *pace;  // NULL where the vectors are too short for threads
  bool counting;   // reserving only counts bytes, and allocates nothing
  bool zeroed;     // vectors start as zeros
  bool failed;     // a reservation found no memory
  double bytes;
  size_t block_count;
  ikm_block blocks[IKM_MAX_BLOCKS];
} ikm_space;

void ikm_space_open(ikm_space *space, size_t length, bool single,
                    bool is_complex);
void ikm_space_close(ikm_space *space);

// These allocate a vector, or a matrix in double precision. The space keeps the
// address of the handle, so that it can move the data if the run turns complex.
void ikm_reserve(ikm_space *space, ikm_vector *vector);
void ikm_reserve_wide(ikm_space *space, ikm_vector *matrix, size_t columns);

// Allocates `count` zeros. A table keeps its size when the run turns complex.
double *ikm_reserve_table(ikm_space *space, ikm_vector *table, size_t count);

// Allocates a block of zeros, with the shape of a block of another space.
void ikm_reserve_like(ikm_space *space, ikm_block block);

// Frees every vector and table whose handle lies in the `size` bytes at
// `owner`.
void ikm_release_within(ikm_space *space, const void *owner, size_t size);

// Gives every element an imaginary part of zero.
bool ikm_space_turn_complex(ikm_space *space);

void ikm_copy(const ikm_space *space, void *out, const void *vector);

// The kinds of loop that may use threads.
typedef enum {
  IKM_LOOP_INERTIAL,
  IKM_LOOP_SHIFT,
  IKM_LOOP_COMBINE,
  IKM_LOOP_WIDE_COMBINE,
  IKM_LOOP_DOTS,
  IKM_LOOP_SUM
} ikm_loop_kind;

// Runs a loop, with threads if they save time. `bytes` is the size of the
// vector or the history that the loop covers.
bool ikm_run_loop(const ikm_space *space, ikm_loop_kind kind, size_t bytes,
                  ikm_loop loop);

// These tell whether `out` is finite.
bool ikm_run_pass(const ikm_space *space, ikm_pass *pass,
                  const ikm_operands *operands);
// Writes base + weight (to - from).
bool ikm_shift(const ikm_space *space, void *out, const void *base,
               double weight, const void *to, const void *from);
// Writes from + weight (to - from), which is exactly `to` if the weight is 1.
bool ikm_blend(const ikm_space *space, void *out, const void *from,
               const void *to, double weight);
bool ikm_combine(const ikm_space *space, void *out, double a_weight,
                 const void *a, double b_weight, const void *b);

typedef struct {
  double distance, size; // the 2-norms of a - b and of a
} ikm_norms;

ikm_norms ikm_measure(const ikm_kernels *kernels, size_t n, const void *a,
                      const void *b);
double ikm_norm(const ikm_kernels *kernels, size_t n, const void *a);
double ikm_space_distance(const ikm_space *space, const void *a, const void *b);

#endif
