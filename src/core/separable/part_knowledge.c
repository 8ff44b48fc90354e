// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the parts have learnt about T is stored for the whole of x: column j of
// a matrix holds one secant or observation of each problem, in that problem's
// rows. This file gathers such matrices from the parts, and deals them out.

#include "separable/separable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Secants of older runs than this are not passed on.
enum { AGES = 64 };

// The observations of a part are merged until those of all parts have no more
// numbers than this, or until so few are left.
enum { MOST_OBSERVED_NUMBERS = 4000000, FEWEST_OBSERVATIONS = 4 };

// Copies one problem's rows of a column between the whole and a part.
typedef struct {
  size_t length, width, offset;
} rows;

static rows rows_of(const ikm_run *run, size_t index) {
  const size_t width = ikm_part_length(run);
  return (rows){run->config.length, width, index * width};
}

static void deal(rows own, double *part, size_t to, const double *whole,
                 size_t from) {
  memcpy(part + to * own.width, whole + from * own.length + own.offset,
         own.width * sizeof *part);
}

static void gather(rows own, double *whole, size_t to, const double *part,
                   size_t from) {
  memcpy(whole + to * own.length + own.offset, part + from * own.width,
         own.width * sizeof *part);
}

static ikm_secants secants_in(double *numbers, size_t count, size_t width) {
  return (ikm_secants){count, numbers, numbers + count * width,
                       numbers + 2 * count * width};
}

static ikm_observations observations_in(double *numbers, size_t count,
                                        size_t width) {
  double *weights = numbers + 2 * count * width;
  return (ikm_observations){count, numbers, numbers + count * width, weights,
                            weights + count};
}

// Both kinds fit in this many numbers for each column.
static size_t column_size(const ikm_run *run) {
  return 2 * ikm_part_length(run) + 2;
}

size_t ikm_part_knowledge_size(const ikm_run *run) {
  const ikm_warm_start *warm = &run->config.warm;
  return (warm->secants.count + warm->observations.count) * column_size(run);
}

static ikm_secants deal_secants(const ikm_run *run, size_t index,
                                double *numbers) {
  const ikm_secants *whole = &run->config.warm.secants;
  const rows own = rows_of(run, index);
  ikm_secants part = secants_in(numbers, whole->count, own.width);
  part.count = 0;
  for (size_t j = 0; j < whole->count; j++) {
    deal(own, part.steps, part.count, whole->steps, j);
    deal(own, part.changes, part.count, whole->changes, j);
    part.ages[part.count] = whole->ages[j];
    part.count += ikm_norm(run->space.double_kernels, own.width,
                           part.steps + part.count * own.width) > 0;
  }
  return part;
}

// Those of this run, which is being resumed, or those of earlier ones.
static ikm_observations deal_observations(const ikm_run *run, size_t index,
                                          bool of_this_run, double *numbers) {
  const ikm_observations *whole = &run->config.warm.observations;
  const rows own = rows_of(run, index);
  ikm_observations part = observations_in(numbers, whole->count, own.width);
  part.count = 0;
  for (size_t j = 0; j < whole->count; j++) {
    deal(own, part.points, part.count, whole->points, j);
    deal(own, part.answers, part.count, whole->answers, j);
    part.weights[part.count] = whole->weights[j * run->config.problems + index];
    part.ages[part.count] = whole->ages ? whole->ages[j] : 0;
    part.count += part.weights[part.count] > 0 &&
                  (part.ages[part.count] == 0) == of_this_run;
  }
  return part;
}

ikm_warm_start ikm_deal_knowledge(const ikm_run *run, size_t index,
                                  double *numbers) {
  ikm_warm_start warm = run->config.warm;
  warm.secants = deal_secants(run, index, numbers);
  warm.observations = deal_observations(
      run, index, false,
      numbers + run->config.warm.secants.count * column_size(run));
  return warm;
}

bool ikm_recall_part(const ikm_run *run, size_t index, const void *x,
                     double sigma, void *query) {
  const ikm_config config = ikm_part_config(run, index);
  const size_t count = run->config.warm.observations.count;
  double *numbers = count > 0 && ikm_can_recall(&config)
                        ? malloc(count * column_size(run) * sizeof *numbers)
                        : NULL;
  if (!numbers)
    return false;
  const ikm_observations known = deal_observations(run, index, true, numbers);
  const bool recalled =
      known.count > 0 &&
      ikm_recall(ikm_parts_of(run)[index], x, known, sigma, NAN, query);
  free(numbers);
  return recalled;
}

// Visits the secants of all parts, newest first. Each column of the whole has
// one age, and ends[age] is one past the last column of that age. Without
// `whole`, this counts the columns that each age needs in `ends` instead.
static void visit_secants(const ikm_run *run, size_t ends[AGES],
                          const ikm_secants *whole) {
  for (size_t i = 0; i < run->config.problems; i++) {
    const ikm_solver *solver = ikm_parts_of(run)[i];
    const rows own = rows_of(run, i);
    const size_t count = ikm_secants_of(solver, NULL);
    double *numbers =
        count > 0 ? malloc(count * column_size(run) * sizeof *numbers) : NULL;
    if (!numbers)
      continue;
    const ikm_secants part = secants_in(numbers, count, own.width);
    ikm_secants_of(solver, &part);
    size_t seen[AGES] = {0};
    for (size_t j = count; j-- > 0 && part.ages[j] < AGES;) {
      const size_t age = (size_t)part.ages[j];
      seen[age]++;
      if (!whole) {
        ends[age] = seen[age] > ends[age] ? seen[age] : ends[age];
      } else if (seen[age] <= ends[age] &&
                 whole->ages[ends[age] - seen[age]] == part.ages[j]) {
        gather(own, whole->steps, ends[age] - seen[age], part.steps, j);
        gather(own, whole->changes, ends[age] - seen[age], part.changes, j);
      }
    }
    free(numbers);
  }
}

size_t ikm_parts_secants(const ikm_run *run, const ikm_secants *room) {
  size_t ends[AGES] = {0};
  visit_secants(run, ends, NULL);
  size_t count = 0;
  for (size_t age = AGES; age-- > 0;) {
    for (size_t j = 0; j < ends[age]; j++, count++)
      if (room && count < room->count)
        room->ages[count] = (double)age;
    ends[age] = room && count > room->count ? 0 : count;
  }
  if (!room)
    return count;
  memset(room->steps, 0, room->count * run->config.length * sizeof(double));
  memset(room->changes, 0, room->count * run->config.length * sizeof(double));
  visit_secants(run, ends, room);
  return count;
}

static size_t count_observations(const ikm_run *run, size_t index,
                                 double *work) {
  const size_t most = MOST_OBSERVED_NUMBERS / 2 / run->config.length;
  const size_t count = ikm_count_observations(ikm_parts_of(run)[index], work);
  const size_t limit = most > FEWEST_OBSERVATIONS ? most : FEWEST_OBSERVATIONS;
  return count < limit ? count : limit;
}

static void gather_observations(const ikm_run *run, size_t index,
                                const ikm_observations *whole, double *work) {
  const rows own = rows_of(run, index);
  const ikm_observations part = observations_in(
      work + column_size(run), count_observations(run, index, work), own.width);
  if (part.count > 0)
    ikm_observations_of(ikm_parts_of(run)[index], part, work);
  for (size_t j = 0; j < part.count; j++) {
    gather(own, whole->points, j, part.points, j);
    gather(own, whole->answers, j, part.answers, j);
    whole->weights[j * run->config.problems + index] = part.weights[j];
  }
}

size_t ikm_parts_observations(const ikm_run *run,
                              const ikm_observations *room) {
  const size_t problems = ikm_parts_of(run) ? run->config.problems : 0;
  const size_t columns = room ? room->count : 0;
  if (room) {
    memset(room->points, 0, columns * run->config.length * sizeof(double));
    memset(room->answers, 0, columns * run->config.length * sizeof(double));
    memset(room->weights, 0, columns * problems * sizeof(double));
  }
  double *work = malloc((columns + 1) * column_size(run) * sizeof *work);
  size_t count = 0;
  for (size_t i = 0; work && i < problems; i++) {
    const size_t own = count_observations(run, i, work);
    count = own > count ? own : count;
    if (room && own <= columns)
      gather_observations(run, i, room, work);
  }
  free(work);
  return count;
}
