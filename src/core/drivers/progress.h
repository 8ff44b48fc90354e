// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Records the progress of a run to a tolerance, and decides from that record
// whether the run has stalled, drifts or diverges.

#ifndef IKM_PROGRESS_H
#define IKM_PROGRESS_H

#include "run/run.h"
#include "run/stall.h"

typedef struct {
  ikm_stall stall;
  double milestone_size;  // of the point where the residual last halved
  ikm_landmark abandoned; // the best point that iteration has departed from
  double first_size, first_residual;
  double peak; // of the residual, while iteration is far above the best
  double departure_size; // where iteration was last seen repelled
} ikm_progress;

void ikm_progress_reserve(ikm_run *run, ikm_progress *progress);

// Records a sample. If `wins` is set, it becomes the best point whatever its
// residual.
void ikm_progress_record(ikm_run *run, ikm_progress *progress,
                         const ikm_sample *sample, bool wins);
// Begins the record again, at a sample that is leaving the best point.
void ikm_progress_depart(ikm_run *run, ikm_progress *progress,
                         const ikm_sample *sample);

// Begins the record again, at a sample in new scales.
void ikm_progress_restart(ikm_run *run, ikm_progress *progress,
                          const ikm_sample *sample);

// Whether iteration itself has climbed far above the best residual, and is not
// yet on its way down. T is then not nonexpansive, and the best point says
// nothing about where the climb ends. Sets run->departed when it has ended.
bool ikm_is_climbing(ikm_run *run, ikm_progress *progress,
                     const ikm_sample *sample);

// Judges a sample that is not yet recorded. Returns IKM_DIVERGED if x has gone
// so far that rounding would hide its residual. Otherwise it returns
// IKM_NO_FIXED_POINT or IKM_RUNNING.
ikm_outcome ikm_judge_range(ikm_run *run, const ikm_progress *progress,
                            const ikm_sample *sample);

// Tells whether the residual has fallen a hundredfold.
bool ikm_has_come_far(const ikm_run *run, const ikm_progress *progress);
bool ikm_stuck_at_rounding_level(const ikm_run *run,
                                 const ikm_progress *progress);

typedef enum { IKM_PROGRESSING, IKM_DRIFTING, IKM_IDLE } ikm_review;

// The progress is reviewed each time the iteration count has doubled. The first
// review only records where the run stands.
typedef struct {
  ikm_landmark last; // its point, and the best residual then
  int idle; // reviews in a row that have not lowered idle_residual by a tenth
  double idle_residual;
} ikm_reviews;

bool ikm_review_is_due(const ikm_run *run, const ikm_reviews *reviews);
// Tells whether the residual has failed to halve since the last review, so that
// it may have reached a floor.
bool ikm_wavers(const ikm_run *run, const ikm_reviews *reviews,
                const ikm_progress *progress);
ikm_review ikm_hold_review(const ikm_run *run, ikm_reviews *reviews,
                           const ikm_progress *progress,
                           const ikm_sample *sample);

#endif
