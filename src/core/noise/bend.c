// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/bend.h"

#define MAGNIFICATION 12.0
// A pair is due when the calls have grown by this factor, and gets this share
// in the mean. The mean thus covers about the same calls as the estimate does.
#define INTERVAL 1.2
#define SHARE 0.25
// An answer this much larger than the magnified scatter explains may come from
// a pole.
#define OUTLIER 4.0
// A pair this much smaller than the mean shows that x has moved on.
#define OUTDATED 16.0

void ikm_plan_bend_pair(ikm_space *space, ikm_bend *bend,
                        const ikm_batches *batches, double calls) {
  if (calls < bend->due || batches->at[batches->count - 1].flow == 0)
    return;
  if (!bend->offset.data) {
    ikm_reserve_wide(space, &bend->offset, 1);
    ikm_reserve_wide(space, &bend->sum, 1);
    ikm_reserve_wide(space, &bend->bias, 1);
    bend->magnification = MAGNIFICATION;
  }
  if (space->failed)
    return;
  bend->due = INTERVAL * calls;
  bend->sides = 2;
  double *offset = bend->offset.data;
  ikm_wide_combine(space, offset, 1, ikm_last_part(space, batches, IKM_END), -1,
                   ikm_last_part(space, batches, IKM_POINT));
  ikm_wide_scale(space, offset, bend->magnification);
}

void ikm_bend_tell(const ikm_space *space, ikm_bend *bend,
                   const ikm_batches *batches, const ikm_sample *sample,
                   double noise) {
  const double s = bend->magnification;
  if (!sample->answer ||
      sample->residual > OUTLIER * s * batches->at[batches->count - 1].level) {
    bend->magnification = fmax(s / 2, 2);
    bend->sides = 0;
    return;
  }
  double *sum = bend->sum.data;
  double *other = batches->spare.data;
  ikm_wide_subtract(space, --bend->sides > 0 ? sum : other, sample->answer,
                    sample->point);
  if (bend->sides > 0)
    return;
  const double factor = 1 / pow(s, 1.5);
  ikm_wide_combine(space, sum, factor / 2, sum, factor / 2, other);
  const double share =
      bend->size == 0 || OUTDATED * ikm_wide_norm(space, sum) < bend->size
          ? 1
          : SHARE;
  ikm_wide_mix(space, bend->bias.data, share, sum);
  bend->size = ikm_wide_norm(space, bend->bias.data);
  bend->noise =
      hypot((1 - share) * bend->noise, share * factor * noise / sqrt(2));
  bend->magnification = fmin(1.2 * s, MAGNIFICATION);
}
