// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Scalar searches are stored in groups, field by field. Most answers call for
// no decision, and a vectorised loop takes all those of a group at once. It
// is made of the same functions as ikm_scalar_tell, which takes the others.

#ifndef IKM_SCALAR_GROUP_H
#define IKM_SCALAR_GROUP_H

#include "separable/scalar_steps.h"

enum { IKM_GROUP = 32 };

#define IKM_DECLARE_ARRAY(type, name) type name[IKM_GROUP];
typedef struct {
  IKM_SCALAR_FIELDS(IKM_DECLARE_ARRAY)
} ikm_scalar_group;

#define IKM_LOAD_FIELD(type, name) .name = group->name[lane],
IKM_INLINE ikm_scalar_search ikm_load_search(const ikm_scalar_group *group,
                                             size_t lane) {
  return (ikm_scalar_search){IKM_SCALAR_FIELDS(IKM_LOAD_FIELD)};
}

#define IKM_STORE_FIELD(type, name) group->name[lane] = (type)search->name;
IKM_INLINE void ikm_store_search(ikm_scalar_group *group, size_t lane,
                                 const ikm_scalar_search *search) {
  IKM_SCALAR_FIELDS(IKM_STORE_FIELD)
}

// What the loop has done with a search.
enum { IKM_LANE_RUNNING, IKM_LANE_RESTING, IKM_LANE_CONVERGED, IKM_LANE_LEFT };

typedef struct {
  double x[IKM_GROUP], answer[IKM_GROUP], typical[IKM_GROUP];
  // The loop writes these. It spoils the search in a lane that it leaves to the
  // caller, who then finds that search in `before`.
  double next[IKM_GROUP], verdict[IKM_GROUP];
  ikm_scalar_group before;
} ikm_group_answers;

IKM_INLINE ikm_reading ikm_lane_reading(ikm_scalar_goal goal,
                                        const ikm_group_answers *answers,
                                        size_t lane) {
  const double x = answers->x[lane];
  const double answer = answers->answer[lane];
  return (ikm_reading){goal, x, answer, answer - x, answers->typical[lane]};
}

// Takes the answers that are routine. For a search that has ended, that is one
// with the same residual as before.
void ikm_group_tell(ikm_scalar_group *group, const ikm_scalar_goal *goal,
                    bool is_first, ikm_group_answers *answers);

#endif
