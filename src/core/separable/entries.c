// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs one scalar search for each entry of x.

#include "separable/scalar_search.h"
#include "separable/separable.h"

#include <math.h>

// The share of x by which a result may be off. The steps converge so fast that
// the two digits beyond the promised six cost a third of a call.
#define DEFAULT_SHARE 1e-8

static ikm_scalar_search *searches_of(const ikm_run *run) {
  return ikm_separable_of(run)->searches.data;
}

void ikm_entries_reserve(ikm_run *run) {
  ikm_reserve_table(&run->space, &ikm_separable_of(run)->searches,
                    run->config.problems *
                        (sizeof(ikm_scalar_search) / sizeof(double)));
}

// Each entry takes its slope from the newest secant that has moved it.
void ikm_entries_start(ikm_run *run) {
  const ikm_secants *secants = &run->config.warm.secants;
  const size_t length = run->config.length;
  for (size_t j = 0; j < secants->count; j++)
    for (size_t i = 0; i < length; i++) {
      const double slope =
          -secants->changes[j * length + i] / secants->steps[j * length + i];
      if (fabs(slope) < 1e30)
        searches_of(run)[i].known_slope = (float)slope;
    }
}

size_t ikm_entries_secants(const ikm_run *run, const ikm_secants *room) {
  if (!room)
    return 1;
  for (size_t i = 0; i < run->config.length; i++) {
    const ikm_scalar_search *search = &searches_of(run)[i];
    const bool known =
        search->known_slope < 0 && !ikm_problems_of(run)[i].repelling;
    room->steps[i] = known;
    room->changes[i] = known ? -search->known_slope : 0;
  }
  room->ages[0] = 0;
  return 1;
}

static ikm_scalar_goal goal_of(const ikm_run *run) {
  const ikm_config *config = &run->config;
  // A run with K and no tolerance goes on to the rounding level.
  return (ikm_scalar_goal){run->epsilon, run->space.kernels->largest / 4,
                           config->tolerance, config->tolerance_x,
                           config->goal == IKM_TO_HORIZON ? 0 : DEFAULT_SHARE};
}

// T does not say which entry it has refused, so all of them step back.
static ikm_progress_report retreat(const ikm_run *run, const void *query,
                                   void *next) {
  ikm_progress_report report = {.unchecked = true};
  for (size_t i = 0; i < run->config.length; i++) {
    const bool running = ikm_problems_of(run)[i].outcome == IKM_RUNNING;
    const double x = ikm_entry(run, query, i);
    ikm_set_entry(run, next, i,
                  running ? ikm_scalar_retreat(&searches_of(run)[i], x) : x);
    report.running += running;
  }
  return report;
}

ikm_progress_report ikm_entries_tell(ikm_run *run, const void *query,
                                     const void *answer, void *next) {
  if (!answer)
    return retreat(run, query, next);
  const ikm_scalar_goal goal = goal_of(run);
  const double *typical = run->config.typical;
  ikm_problem *problems = ikm_problems_of(run);
  ikm_scalar_search *searches = searches_of(run);
  ikm_progress_report report = {0};
  // Noise shows only once some problem has been asked twice about one point.
  bool confirmed = run->config.noisy == 0 || run->config.warm.exact;
  for (size_t i = 0, length = run->config.length; i < length; i++) {
    ikm_problem *problem = &problems[i];
    double x = ikm_entry(run, query, i);
    const double image = ikm_entry(run, answer, i);
    if (problem->outcome == IKM_RUNNING) {
      x = ikm_scalar_tell(&searches[i], problem, &goal,
                          typical ? typical[i] : 0, x, image);
      report.running += problem->outcome == IKM_RUNNING;
      report.unchecked |= problem->unchecked;
    } else {
      const double residual = image == x ? 0 : fabs(image - x);
      if (residual != problem->residual || problem->unchecked)
        report.changed |= ikm_recheck(run, problem, residual, fabs(x));
      confirmed = true;
    }
    ikm_set_entry(run, next, i, x);
  }
  report.unchecked |= !confirmed;
  return report;
}

void ikm_entries_results(const ikm_run *run, const void *query, void *results) {
  for (size_t i = 0; i < run->config.length; i++) {
    const double x = ikm_entry(run, query, i);
    ikm_set_entry(run, results, i,
                  ikm_problems_of(run)[i].outcome == IKM_RUNNING
                      ? ikm_scalar_result(&searches_of(run)[i], x)
                      : x);
  }
}
