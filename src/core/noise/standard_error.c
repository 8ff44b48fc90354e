// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Standard errors from batch means: the window is cut into a few batches, and
// the scatter of their means is widened by Student's factor and for the
// correlation of neighbours, so that two standard errors cover 95%.

#include "noise/ledger.h"

#include <math.h>
#include <string.h>

enum { FEWEST_BATCHES = 4, MOST_BATCHES = 6 };
#define MOST_CORRELATION 0.75
// The window's steps must add up to this many times the slowness that it shows.
#define SETTLING 4.0

// Of neighbouring blocks, from the ratio of their differences to their scatter.
static double correlation(const ikm_space *space, const ikm_ledger *ledger,
                          const double *answer) {
  double scatter = 0;
  double differences = 0;
  for (int j = ledger->window.first; j < ledger->count; j++) {
    const double *point = ikm_ledger_point(space, ledger, j);
    const double calls = ledger->entries[j].tally.calls;
    scatter =
        hypot(scatter, sqrt(calls) * ikm_wide_distance(space, point, answer));
    if (j > ledger->window.first)
      differences =
          hypot(differences,
                ikm_wide_distance(space, point,
                                  ikm_ledger_point(space, ledger, j - 1)) /
                    sqrt(1 / calls + 1 / ledger->entries[j - 1].tally.calls));
  }
  return 1 - (differences / scatter) * (differences / scatter);
}

// The largest ratio of a block's distance from the answer to its residual: how
// many full steps some part of x takes to settle. Where the fixed point is not
// unique, it grows with the run.
static double slowest(const ikm_space *space, const ikm_ledger *ledger,
                      const double *answer) {
  double most = 0;
  for (int j = 0; j < ledger->count; j++)
    most = fmax(
        most,
        ikm_wide_distance(space, ikm_ledger_point(space, ledger, j), answer) /
            hypot(ikm_wide_norm(space, ikm_ledger_residual(space, ledger, j)),
                  ledger->window.sigma / sqrt(ledger->entries[j].tally.calls)));
  return most;
}

bool ikm_ledger_standard_error(const ikm_space *space, const ikm_ledger *ledger,
                               const double *answer, void *errors) {
  // The 97.5% points of Student's t.
  static const double student[] = {3.182, 2.776, 2.571};
  const int first = ledger->window.first;
  const int blocks = ledger->count - first;
  const double steps =
      ledger->entries[ledger->count - 1].relaxation * ledger->window.calls;
  if (blocks < FEWEST_BATCHES ||
      SETTLING * slowest(space, ledger, answer) > steps)
    return false;
  const double rho = fmax(correlation(space, ledger, answer), 0);
  if (rho > MOST_CORRELATION)
    return false;
  const int batches = blocks < MOST_BATCHES ? blocks : MOST_BATCHES;
  const double factor =
      student[batches - FEWEST_BATCHES] / 2 * sqrt((1 + rho) / (1 - rho));
  double *mean = ikm_column(space, ledger->work, 0);
  double *scatter = ikm_column(space, ledger->work, 1);
  memset(scatter, 0, space->length * sizeof *scatter);
  for (int b = 0; b < batches; b++) {
    const double calls = ikm_ledger_mean(
        space, ledger, ledger->points, first + b * blocks / batches,
        first + (b + 1) * blocks / batches, mean);
    const double weight =
        factor * sqrt(calls / ledger->window.calls / (batches - 1));
    for (size_t i = 0; i < space->length; i++)
      scatter[i] = hypot(scatter[i], weight * (mean[i] - answer[i]));
  }
  return ikm_narrow(space, errors, 1, scatter);
}
