// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Estimates the noise in a run of K steps, from the answers that the run gets
// anyway.
//
// Now and then it looks at a burst, which is the residuals g0, g1 and g2 of
// three steps in a row. The noise is new in each step, but the rest of a
// residual is not. If that rest changes slowly, g0 - g1 holds only the noise of
// two calls. If the rest is the noise that KM's last steps took in, g0 + g1
// does. So the smallest mean square of g0 - g1, g0 + g1 and g0 - g2 is about
// twice the variance. g2 also tells whether the change is noise at all. Noise
// differs as much over one step as over two, and smooth motion does not.

#ifndef IKM_GAUGE_H
#define IKM_GAUGE_H

#include "run/run.h"
#include "run/state.h"
#include "vector/sketch.h"

enum { IKM_BURST_SUMS = 6, IKM_BURST_BLOCKS = 3 };

// Sums over a block of bursts.
typedef struct {
  double count;
  double differences, sums, skips; // the squares of g0 - g1, g0 + g1, g0 - g2
  double products;                 // the squares of <g0, g1>
  double moves;                    // the squares of the query's first move
} ikm_burst_sums;

typedef struct {
  int64_t next_look; // the k of the next sample that it wants
  int64_t stage;     // of that sample in its burst
  int64_t opened;    // the k at which the newest block began
  bool alert;        // T may be noisy or unstable, so bursts are frequent
  bool overshooting; // in the loudest burst, g1 turned against g0
  double loudest;    // that burst's sum of squares
  double unit;       // squares are in its square, to stay in range
  ikm_sketch held;   // g0
  union {
    ikm_burst_sums blocks[IKM_BURST_BLOCKS]; // the newest first
    double numbers[IKM_BURST_BLOCKS * IKM_BURST_SUMS];
  };
  // Within batches: the mean square of one call's noise, over so many pairs.
  double batch_variance, batch_pairs, batch_size;
  ikm_sketch batch_answer;
} ikm_gauge;

typedef struct {
  double sigma;    // of one call: 0 for an exact T, NaN if it cannot tell
  double noise;    // of one step; NaN until there are a few bursts
  double signal;   // the root of the mean <g0, g1>, in magnitude
  double blur;     // the root of that mean's standard error
  double gain;     // how far the query moves, for each unit of residual
  bool full_steps; // the query moves nearly all the way to the answer
  // `noise` is an estimate, and not only a bound.
  bool reliable;
} ikm_reading;

// Tells whether the norms of this sample can be skipped. Within a burst, those
// of the last sample are usually enough.
bool ikm_gauge_can_skip_norms(const ikm_gauge *gauge, const ikm_run *run);
// Call this before the step whose k is `next_look`. It returns true if that
// step ends a burst, so that there is a new reading.
bool ikm_gauge_look(ikm_gauge *gauge, const ikm_run *run,
                    const ikm_sample *sample);
// Call this after that step.
void ikm_gauge_moved(ikm_gauge *gauge, const ikm_run *run,
                     const ikm_sample *sample, const void *next);
void ikm_gauge_observe(ikm_gauge *gauge, const ikm_run *run, const void *answer,
                       double index);

ikm_reading ikm_gauge_read(const ikm_gauge *gauge, const ikm_run *run);

void ikm_gauge_list_state(ikm_gauge *gauge, ikm_state *state);
bool ikm_gauge_is_valid(const ikm_gauge *gauge);

#endif
