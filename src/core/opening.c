// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "opening.h"

bool ikm_opening_goes_on(ikm_opening *opening, const double *residual,
                         size_t length) {
  if (opening->over)
    return false;
  size_t zeros = 0;
  for (size_t i = 0; i < length; i++)
    zeros += residual[i] == 0;
  const double settled = (double)zeros;
  if (opening->steps == 0)
    opening->first_settled = settled;
  const double gain = settled - opening->first_settled;
  if (opening->steps == 1)
    opening->first_gain = gain;
  opening->over =
      opening->steps > 0 && (settled <= opening->settled ||
                             gain < opening->steps * opening->first_gain / 2);
  opening->settled = settled;
  opening->steps++;
  return !opening->over;
}
