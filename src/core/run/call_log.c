// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "run/call_log.h"
#include "vector/wide.h"

// Beyond this length, the copies would show in an exact run's time and memory.
enum { LONGEST_LOGGED = 1 << 14 };

void ikm_call_log_reserve(ikm_space *space, ikm_call_log *log) {
  log->capacity = space->length <= LONGEST_LOGGED ? IKM_MOST_LOGGED : 0;
  ikm_reserve_wide(space, &log->points, (size_t)log->capacity);
  ikm_reserve_wide(space, &log->answers, (size_t)log->capacity);
}

void ikm_call_log_close(ikm_space *space, ikm_call_log *log) {
  ikm_release_within(space, log, sizeof *log);
  log->capacity = log->count = 0;
}

void ikm_call_log_add(ikm_space *space, ikm_call_log *log,
                      const ikm_sample *sample, double samples) {
  if (log->capacity == 0 || !sample->answer)
    return;
  if (log->count == log->capacity) {
    ikm_call_log_close(space, log);
    return;
  }
  const size_t column = (size_t)log->count;
  ikm_widen(space, ikm_column(space, log->points, column), sample->point);
  ikm_widen(space, ikm_column(space, log->answers, column), sample->answer);
  log->samples[log->count++] = samples;
}
