// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Scalar searches are stored in groups, field by field. Most answers call for
// no decision, and vectorised loops take all those of a group at once. They
// are made of the same functions as ikm_scalar_tell, which takes the others.

#ifndef IKM_SCALAR_GROUP_H
#define IKM_SCALAR_GROUP_H

#include "separable/scalar_steps.h"

// Each field of a group fills a cache line, so memory is read in its order.
enum { IKM_GROUP = 8 };

#define IKM_DECLARE_ARRAY(name) double name[IKM_GROUP];
typedef struct {
  uint64_t integers[IKM_GROUP];
  IKM_SCALAR_NUMBERS(IKM_DECLARE_ARRAY)
} ikm_scalar_group;

#define IKM_LOAD_NUMBER(name) .name = group->name[lane],
#define IKM_UNPACK(name, first, bits)                                          \
  .name = (int64_t)(group->integers[lane] >> (first) & ((1U << (bits)) - 1)),
IKM_INLINE ikm_scalar_search ikm_load_search(const ikm_scalar_group *group,
                                             size_t lane) {
  return (ikm_scalar_search){IKM_SCALAR_NUMBERS(IKM_LOAD_NUMBER)
                                 IKM_SCALAR_INTEGERS(IKM_UNPACK)};
}

#define IKM_PACK(name, first, bits) | (uint64_t)search->name << (first)
IKM_INLINE uint64_t ikm_packed_integers(const ikm_scalar_search *search) {
  return 0U IKM_SCALAR_INTEGERS(IKM_PACK);
}

#define IKM_STORE_NUMBER(name) group->name[lane] = search->name;
IKM_INLINE void ikm_store_search(ikm_scalar_group *group, size_t lane,
                                 const ikm_scalar_search *search) {
  IKM_SCALAR_NUMBERS(IKM_STORE_NUMBER)
  group->integers[lane] = ikm_packed_integers(search);
}

// What the loops have done with a search. Each is a bit of its own.
enum {
  IKM_LANE_RESTING = 0,
  IKM_LANE_RUNNING = 1,
  IKM_LANE_CONVERGED = 2,
  IKM_LANE_LEFT = 4
};

enum { IKM_BATCH_GROUPS = 16, IKM_BATCH = IKM_BATCH_GROUPS * IKM_GROUP };

// Some groups that lie next to each other, and their answers. The lanes are
// numbered through the whole batch.
typedef struct {
  ikm_scalar_group *groups;
  size_t count; // of groups
  const double *x, *answer, *typical;
  ikm_scalar_goal goal;
  bool is_first; // no search has had an answer yet
} ikm_scalar_batch;

// A lane that is left to the caller has no next query yet.
typedef struct {
  _Alignas(64) double next[IKM_BATCH];
  int64_t verdict[IKM_BATCH];
} ikm_batch_results;

IKM_INLINE ikm_reading ikm_lane_reading(const ikm_scalar_batch *batch,
                                        size_t i) {
  const double x = batch->x[i];
  const double answer = batch->answer[i];
  return (ikm_reading){batch->goal, x, answer, answer - x, batch->typical[i]};
}

// Takes the answers that are routine. For a search that has ended, that is one
// with the same residual as before.
void ikm_take_routine_answers(const ikm_scalar_batch *batch,
                              ikm_batch_results *results);

#endif
