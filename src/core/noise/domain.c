// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/domain.h"

#include <float.h>

// The share of the last point's distance from a limit that a step leaves.
#define CLEARANCE 0.5
// An entry that is nearer to 0 or 1 may just as well be an ordinary number.
#define LEAST_ROOM 0.2

// The first failure may just be a job that died, so half of the way is kept.
void ikm_back_off(const ikm_space *space, const ikm_batches *batches,
                  int failures, double *query) {
  const double share = failures == 1 ? 0.5 : 1;
  ikm_wide_mix(space, query, share, batches->last_point.data);
  if (batches->count > 0)
    ikm_wide_combine(space, query, 1, query, ldexp(share, -failures),
                     batches->last_residual.data);
}

// Probes do not count, since they go where T may answer nonsense.
static bool has_kept_side(const ikm_space *space, const ikm_batches *batches,
                          size_t i, double limit, double side) {
  for (int j = 0; j < batches->count; j++) {
    const double clearance =
        side * (ikm_part_of(space, batches, IKM_POINT, j)[i] - limit);
    const double change =
        side * ikm_part_of(space, batches, IKM_RESIDUAL, j)[i];
    if (j == 0 && clearance < 0)
      return false;
    if (!batches->at[j].is_probe &&
        clearance + change < -sqrt(DBL_EPSILON) * fabs(clearance))
      return false;
  }
  return true;
}

static const double *last_centre(const ikm_space *space,
                                 const ikm_batches *batches) {
  int last = batches->count - 1;
  while (last > 0 && batches->at[last].is_probe)
    last--;
  return last == batches->count - 1
             ? batches->last_point.data
             : ikm_part_of(space, batches, IKM_POINT, last);
}

bool ikm_keep_sides(const ikm_space *space, const ikm_batches *batches,
                    double *x) {
  const double *last = last_centre(space, batches);
  bool has_moved = false;
  for (size_t i = 0; i < space->length; i++) {
    const double limit = x[i] > 1;
    if ((x[i] < 0 || x[i] > 1) &&
        has_kept_side(space, batches, i, limit, 1 - 2 * limit)) {
      x[i] = limit + CLEARANCE * (1 - 2 * limit) * fabs(last[i] - limit);
      has_moved = true;
    }
  }
  return has_moved;
}

double ikm_room_of_shares(const ikm_space *space, const ikm_batches *batches,
                          const double *offset) {
  const double *x = last_centre(space, batches);
  double room = INFINITY;
  for (size_t i = 0; i < space->length; i++)
    if (has_kept_side(space, batches, i, 0, 1) &&
        has_kept_side(space, batches, i, 1, -1))
      room = fmin(room,
                  fmax(fmin(x[i], 1 - x[i]) / 2, LEAST_ROOM) / fabs(offset[i]));
  return room;
}
