// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/course.h"

#include <math.h>

double ikm_course_calls_left(const ikm_run *run) {
  const ikm_config *config = &run->config;
  const int64_t budget =
      config->goal == IKM_TO_HORIZON ? config->horizon : config->max_calls;
  return fmin((double)(budget - run->calls),
              (double)(config->max_updates - run->status.iteration) + 1);
}

bool ikm_course_trusts_window(const ikm_course *course) {
  return course->walk.step.gentle && course->next_confirmation == 0;
}

double ikm_course_best_residual(const ikm_run *run) {
  const ikm_course *course = run->driver_state;
  return run->best.residual + 2 * run->status.sigma / sqrt(course->best_calls);
}

bool ikm_course_returns_answer(const ikm_run *run) {
  const ikm_course *course = run->driver_state;
  const ikm_ledger *ledger = &course->walk.ledger;
  return ledger->count > 0 &&
         ledger->window.estimate <= ikm_course_best_residual(run);
}

void ikm_course_publish(ikm_run *run) {
  const ikm_course *course = run->driver_state;
  const ikm_window *window = &course->walk.ledger.window;
  if (window->sigma >= 0)
    run->status.sigma = window->sigma;
  run->status.residual_estimate = ikm_course_returns_answer(run)
                                      ? window->estimate
                                      : ikm_course_best_residual(run);
}
