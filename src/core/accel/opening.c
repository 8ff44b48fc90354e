// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/opening.h"
#include "vector/entries.h"

bool ikm_opening_goes_on(const ikm_space *space, ikm_opening *opening,
                         const ikm_sample *sample) {
  if (opening->over)
    return false;
  const double settled =
      (double)ikm_count_equal(space, sample->point, sample->answer);
  if (opening->steps == 0)
    opening->first_settled = settled;
  const double gain = settled - opening->first_settled;
  if (opening->steps == 1)
    opening->first_gain = gain;
  // A projection settles entries too, but ever fewer with each step.
  opening->over =
      opening->steps > 0 && (settled <= opening->settled ||
                             gain < opening->steps * opening->first_gain / 2);
  opening->settled = settled;
  opening->steps++;
  return !opening->over;
}
