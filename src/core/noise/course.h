// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// "auto" under noise; doc/method.md has the design and its argument.
//
// It descends as on an exact T until the noise matters, and then walks: KM in
// blocks, whose mean is the answer. Whenever the calls have doubled, fresh ones
// check that answer, and then whether T is straight around it. An answer that
// lags behind the paper's rate is challenged by an epoch of iKM.

#ifndef IKM_COURSE_H
#define IKM_COURSE_H

#include "noise/descent.h"
#include "noise/evidence.h"
#include "noise/rescue.h"
#include "noise/walk.h"

// Noise has changed when it has by this factor.
#define IKM_LOUDER 2.0

typedef enum {
  IKM_DESCENDING,
  IKM_WALKING,
  IKM_CHECKING,   // the answer
  IKM_CONFIRMING, // that the answer meets the tolerance
  IKM_LISTENING,  // to the noise at the answer
  IKM_WINGING,    // calls on both sides of the answer
  IKM_RESCUING,
  IKM_COMPARING // the result of the epoch with the answer
} ikm_phase;

// The state of the driver.
typedef struct {
  ikm_phase phase;
  ikm_descent descent;
  ikm_walk walk;
  ikm_rescue rescue;
  ikm_vector site;    // wide: where a check calls T
  double check_calls; // of the check under way
  double calls;       // all of them
  double next_check, next_confirmation;
  double first_sigma;
  double least_sigma; // since it was last compared with the answer's
  bool wings_are_due;
  double least_distance; // a lower bound on D
  double challenged;     // the residual that an epoch, or the noise that
                         // the answer, has to beat
  double best_calls;     // how many measured run->best
  double kept_residual;  // of the result, if that was run->best
} ikm_course;

double ikm_course_calls_left(const ikm_run *run);

// Whether a confirmation need only agree with the window. One that has failed
// ends that trust, or else retries would pass by luck.
bool ikm_course_trusts_window(const ikm_course *course);

// The result is the walk's answer, or else run->best.
bool ikm_course_returns_answer(const ikm_run *run);
// How large the residual of run->best may be, as far as calls have shown.
double ikm_course_best_residual(const ikm_run *run);
// Brings sigma and the estimate in the status up to date.
void ikm_course_publish(ikm_run *run);

// What to ask: agenda.c

// Opens the next block or check.
void ikm_course_plan(ikm_run *run);
// Of the point in `site`.
void ikm_course_open_check(ikm_run *run, ikm_phase kind, double calls);
// Writes the next query, unless the descent or the epoch has.
ikm_request ikm_course_ask(ikm_run *run, void *next);

// What the answers say: findings.c

void ikm_course_begin_walk(ikm_run *run);
// After the descent. Returns IKM_RUNNING, or why the run ends.
ikm_outcome ikm_course_take(ikm_run *run, const ikm_sample *sample, void *next);

#endif
