// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Gives an adaptive method at most K calls, and returns its best point. The run
// is given up only when the method has nothing more to try.

#include "drivers/search.h"

static bool serves(const ikm_config *config) {
  return config->goal == IKM_TO_HORIZON &&
         (config->method->traits & IKM_ADAPTIVE);
}

static void reserve(ikm_run *run) {
  ikm_search *search = run->driver_state;

  search->to_rounding_level = true;
  ikm_search_reserve(run, search);
}

static ikm_request search_on(ikm_run *run, ikm_sample *sample, void *next) {
  ikm_search *search = run->driver_state;
  const bool heeds_noise = ikm_driver_for(&run->config, IKM_NOISY) != NULL;
  const ikm_outcome fault = ikm_search_take(
      run, search, sample,
      heeds_noise && ikm_repeats_are_due(run, &search->repeats));
  if (fault != IKM_RUNNING) {
    const ikm_request request =
        ikm_search_refuse(run, search, sample, fault, next);
    if (request != IKM_ASK_NEXT)
      return request;
    run->config.method->retreat(run, next);
  } else {
    if (ikm_search_asks_again(run, search))
      return IKM_ASK_AGAIN;
    ikm_outcome outcome = ikm_search_record(run, search, sample)
                              ? IKM_CONVERGED
                              : ikm_search_limit(run);
    if (heeds_noise && run->status.noise > 0 && outcome == IKM_RUNNING)
      outcome = IKM_NOISY;
    if (run->exhausted && outcome == IKM_RUNNING)
      outcome = ikm_search_exhaustion(run, search);
    if (outcome != IKM_RUNNING)
      return ikm_search_end(run, search, outcome, next);
    if (!ikm_search_step(run, sample, next))
      return ikm_search_end(run, search, IKM_OVERFLOWED, next);
  }
  run->status.iteration++;
  return IKM_ASK_NEXT;
}

static ikm_request tell(ikm_run *run, ikm_sample *sample, void *next) {
  const ikm_request request = search_on(run, sample, next);
  ikm_outcome *outcome = &run->status.outcome;
  if (*outcome == IKM_OUT_OF_BUDGET || *outcome == IKM_STALLED ||
      *outcome == IKM_AT_ROUNDING_LEVEL ||
      (*outcome == IKM_CONVERGED && run->config.tolerance < 0))
    *outcome = IKM_COMPLETED;
  if (*outcome == IKM_COMPLETED && run->status.substitute == IKM_FLIPPING_POINT)
    *outcome = IKM_STALLED;
  return request;
}

const ikm_driver ikm_driver_budget = {.name = "budget",
                                      .state_size = sizeof(ikm_search),
                                      .serves = serves,
                                      .reserve = reserve,
                                      .tell = tell,
                                      .result_so_far = ikm_search_result,
                                      .list_state = ikm_search_list_state};
