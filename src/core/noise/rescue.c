// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/rescue.h"

static ikm_coefficients next_coefficients(ikm_rescue *rescue) {
  const ikm_softplus_step step =
      ikm_softplus_step_at(&rescue->schedule, ++rescue->k, rescue->next_beta);
  rescue->next_beta = step.next_beta;
  return step.coefficients;
}

void ikm_rescue_begin(const ikm_space *space, ikm_rescue *rescue, double calls,
                      const void *query) {
  const double horizon = calls + 1;
  rescue->schedule = ikm_softplus_make(horizon, ikm_default_tuning(horizon));
  rescue->k = rescue->next_beta = 0;
  rescue->inertia.current = next_coefficients(rescue);
  ikm_copy(space, rescue->inertia.lagged.data, query);
}

bool ikm_rescue_step(const ikm_space *space, ikm_rescue *rescue,
                     const ikm_sample *sample, void *next) {
  if (!sample->answer ||
      !ikm_inertia_step(space, &rescue->inertia, sample->point, sample->answer,
                        next_coefficients(rescue), next))
    return false;
  if (ikm_rescue_is_over(rescue))
    ikm_inertia_arrive(space, &rescue->inertia, next);
  return true;
}

bool ikm_rescue_is_over(const ikm_rescue *rescue) {
  return rescue->k >= rescue->schedule.horizon;
}
