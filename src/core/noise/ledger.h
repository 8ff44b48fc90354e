// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The run so far, as a few blocks of calls, and the window of the latest blocks
// whose mean is the answer.
//
// Where T is affine, the true residual of a mean of M queries is their mean
// sampled residual, the drift, less the mean of M noises. Its norm is therefore
// about hypot(drift, sigma / sqrt(M)), and the window makes that least.

#ifndef IKM_LEDGER_H
#define IKM_LEDGER_H

#include "noise/sampler.h"

enum {
  IKM_FEWEST_ENTRIES = 4,
  IKM_MOST_ENTRIES = 16,
  IKM_LANDMARKS = 4,
  IKM_WORK_COLUMNS = 4
};

typedef struct {
  ikm_tally tally;
  double relaxation; // the step for each call
  int column;        // of its means
  double weight;     // in the window, up to a common factor
} ikm_entry;

typedef struct {
  int first;               // it runs from this entry to the last
  double calls;            // as many as would give a plain mean the same noise
  double sigma, dimension; // of the noise
  double drift, noise, estimate;
} ikm_window;

// Whether x still travels, so that noise is not what limits the answer.
bool ikm_window_drifts(const ikm_window *window);
void ikm_window_rate(ikm_window *window, double drift, double calls);

typedef struct {
  ikm_vector points, residuals;
  ikm_vector work;                     // free between calls
  ikm_entry entries[IKM_MOST_ENTRIES]; // oldest first
  int count, capacity;
  int fresh; // no window reaches back beyond this entry
  ikm_window window;
  double straight_reach; // T was seen to be affine this far from the answer

  // The latest call that was far out of line, and the calls entered before it.
  double event_size, event_time;

  // Single calls from far above the noise, in the columns after the entries'.
  int landmark_room, landmarks_seen;
  double landmark_residual; // of the latest
} ikm_ledger;

void ikm_ledger_reserve(ikm_space *space, ikm_ledger *ledger, int capacity);

double *ikm_ledger_point(const ikm_space *space, const ikm_ledger *ledger,
                         int entry);
double *ikm_ledger_residual(const ikm_space *space, const ikm_ledger *ledger,
                            int entry);

// Of a mean of so many calls.
double ikm_ledger_noise(const ikm_ledger *ledger, double calls);
// How far the noise moves x in one of the latest steps. Scatter at a bend can
// make a drift, but only a smaller one.
double ikm_ledger_kick(const ikm_ledger *ledger);

// When it is full, the two neighbours with the fewest calls merge first.
void ikm_ledger_append(const ikm_space *space, ikm_ledger *ledger,
                       const ikm_entry *entry, const double *point,
                       const double *residual);

// The mean of `matrix`, the points or the residuals, over the entries from
// `begin` up to but without `end`. Returns their calls.
double ikm_ledger_mean(const ikm_space *space, const ikm_ledger *ledger,
                       ikm_vector matrix, int begin, int end, double *mean);

// The same over the window, by its weights.
void ikm_window_mean(const ikm_space *space, const ikm_ledger *ledger,
                     ikm_vector matrix, double *mean);

// Where the entries before `end` begin that hold `calls` calls, or all do.
int ikm_ledger_reach(const ikm_ledger *ledger, int end, double calls);
ikm_tally ikm_ledger_tally(const ikm_ledger *ledger, int begin, int end);

// Lets a check, which the sampler has closed, count as part of the latest
// entry.
void ikm_ledger_add_check(const ikm_space *space, ikm_ledger *ledger,
                          const ikm_sampler *sampler);

// Looks at the sampler's latest call.
void ikm_ledger_watch_for_event(ikm_ledger *ledger, const ikm_sampler *sampler);

// Among plain means, in which each call has the same weight.
void ikm_ledger_choose_window(const ikm_space *space, ikm_ledger *ledger);
// Lowers the window's estimate further by unequal weights, none negative.
void ikm_ledger_reweigh(const ikm_space *space, ikm_ledger *ledger);

// Keeps a measured sample for extrapolation if it has halved the residual of
// the last. Only points far apart can show a slope that is small beside the
// noise.
void ikm_ledger_offer_landmark(const ikm_space *space, ikm_ledger *ledger,
                               const ikm_sample *sample);

// The affine combination of entries and landmarks whose residual would be least
// if T were affine. Returns that residual.
double ikm_ledger_extrapolate(const ikm_space *space, const ikm_ledger *ledger,
                              double *point);

// Of each number in the window's mean, from batch means; NaN for one that has
// wandered as if nothing held it. False if there are too few blocks, or if x as
// a whole has. `shares` are those of the numbers in the noise's variance.
bool ikm_ledger_standard_error(const ikm_space *space, const ikm_ledger *ledger,
                               const double *shares, double *errors);

#endif
