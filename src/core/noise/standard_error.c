// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Standard errors from batch means: the window is cut into a few batches, and
// the scatter of their means is widened by Student's factor and for the
// correlation of neighbours, so that two standard errors cover 95%.
//
// That fails along a direction in which T does not pull x back, as where the
// fixed point is not unique. There x takes a random walk, of a known reach.

#include "noise/ledger.h"

#include <math.h>

enum { FEWEST_BATCHES = 4, MOST_BATCHES = 6 };
#define PI 3.141592653589793
// Nine in ten random walks scatter by more than this share of their mean
// square.
#define WANDERING 0.25
// Hardly any does by this much, so a number that does is moved by the others.
#define DRIVEN 6.0
// A trend matters if its mean square is this many times the blocks' usual one.
#define MARKED_TREND 2.5
// Where T bends, the mean has a bias that no scatter shows. The steps are
// chosen to keep it below the noise.
#define BENT_WIDENING 1.3

// The blocks of the window, on a time scale from 0 to 1.
typedef struct {
  const ikm_space *space;
  const ikm_ledger *ledger;
  int count;
  const double *points[IKM_MOST_ENTRIES];
  double lengths[IKM_MOST_ENTRIES], times[IKM_MOST_ENTRIES];
  double *mean;
  double scatter; // the root-mean-square distance of the points from the mean
  double reach;   // what it would be if nothing held x
} series;

static series read_window(const ikm_space *space, const ikm_ledger *ledger) {
  const int first = ledger->window.first;
  series s = {.space = space,
              .ledger = ledger,
              .count = ledger->count - first,
              .mean = ikm_column(space, ledger->work, 1)};
  const double calls = ikm_ledger_mean(space, ledger, ledger->points, first,
                                       ledger->count, s.mean);
  double elapsed = 0;
  for (int j = 0; j < s.count; j++) {
    const ikm_entry *entry = &ledger->entries[first + j];
    s.points[j] = ikm_ledger_point(space, ledger, first + j);
    s.lengths[j] = entry->tally.calls / calls;
    s.times[j] = elapsed + s.lengths[j] / 2;
    elapsed += s.lengths[j];
    s.scatter =
        hypot(s.scatter, sqrt(s.lengths[j]) *
                             ikm_wide_distance(space, s.points[j], s.mean));
    s.reach = hypot(
        s.reach, entry->relaxation * ledger->window.sigma *
                     sqrt(entry->tally.calls * s.times[j] * (1 - s.times[j])));
  }
  return s;
}

// Of neighbouring blocks, from the ratio of their differences to their scatter.
static double correlation(const series *s) {
  double differences = 0;
  for (int j = 1; j < s->count; j++)
    differences =
        hypot(differences,
              ikm_wide_distance(s->space, s->points[j], s->points[j - 1]) /
                  sqrt(1 / s->lengths[j] + 1 / s->lengths[j - 1]));
  return 1 - pow(differences / s->scatter, 2);
}

// Whatever its direction, most of a random walk's scatter follows half a period
// of a cosine. It takes twice as much as for one number, since many slow
// directions add up. Overwrites `trend`.
static bool wanders(const series *s, double *trend) {
  ikm_wide_clear(s->space, trend);
  for (int j = 0; j < s->count; j++)
    ikm_wide_shift(s->space, trend, trend,
                   sqrt(2) * s->lengths[j] * cos(PI * s->times[j]),
                   s->points[j], s->mean);
  const double share = pow(ikm_wide_norm(s->space, trend) / s->scatter, 2);
  const double usual = (1 - share) / (s->count - 2);
  return share > MARKED_TREND * usual &&
         (share - usual) * pow(s->scatter / s->reach, 2) >
             2 * WANDERING / s->ledger->window.dimension;
}

static bool number_wanders(const series *s, size_t i, double noise_share) {
  double square = 0;
  for (int j = 0; j < s->count; j++)
    square += s->lengths[j] * pow((s->points[j][i] - s->mean[i]) / s->reach, 2);
  return square > WANDERING * noise_share && square < DRIVEN * noise_share;
}

bool ikm_ledger_standard_error(const ikm_space *space, const ikm_ledger *ledger,
                               const double *shares, double *errors) {
  // The 97.5% points of Student's t.
  static const double student[] = {3.182, 2.776, 2.571};
  const series s = read_window(space, ledger);
  if (s.count < FEWEST_BATCHES || wanders(&s, errors))
    return false;
  const int first = ledger->window.first;
  const int batches = s.count < MOST_BATCHES ? s.count : MOST_BATCHES;
  const double rho = fmax(correlation(&s), 0);
  const double factor = student[batches - FEWEST_BATCHES] / 2 *
                        sqrt((1 + rho) / (1 - rho)) *
                        (ledger->straight_reach > 0 ? 1 : BENT_WIDENING);
  double *batch = ikm_column(space, ledger->work, 2);
  for (size_t i = 0; i < space->length; i++)
    errors[i] = number_wanders(&s, i, shares[i]) ? NAN : 0;
  for (int b = 0; b < batches; b++) {
    const double calls = ikm_ledger_mean(
        space, ledger, ledger->points, first + b * s.count / batches,
        first + (b + 1) * s.count / batches, batch);
    const double weight =
        factor * sqrt(calls / ledger->window.calls / (batches - 1));
    for (size_t i = 0; i < space->length; i++)
      errors[i] = hypot(errors[i], weight * (batch[i] - s.mean[i]));
  }
  return true;
}
