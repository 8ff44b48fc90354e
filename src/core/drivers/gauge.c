// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivers/gauge.h"

#include <math.h>

enum {
  BURST = 3,
  BLOCK_BURSTS = 16,
  FEWEST_BURSTS = 4,
  FEWEST_NUMBERS = 10, // in the bursts of a very short vector
  QUIET_START = 40,    // the first k of a burst while T seems exact
  LONG_VECTOR = 256,   // from here on a sketch costs more than Octave's call
  PAIRS_PER_BATCH = 4,
  BATCH_MEMORY = 64 // pairs
};

// A nonexpansive T changes the residual by at most twice the query's move. No
// smooth T that a run can solve comes near the second factor.
#define SUSPICIOUS_SLOPE 2.2
#define IMPOSSIBLE_SLOPE 30
// Between the mean squares of two blocks, beyond what chance explains.
#define UNSTEADY_RATIO 10

static double square(double value) { return value * value; }

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }
static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }

// While T seems exact there are two bursts, late, when iKM's queries move least
// and so noise shows best.
static int64_t first_quiet_burst(const ikm_run *run) {
  return larger(run->config.horizon / 8 * 5, QUIET_START);
}

// Bursts crowd at the start, where things change, and at the end, where the
// result is. The last one ends with the last step.
static int64_t next_burst(const ikm_gauge *gauge, const ikm_run *run,
                          int64_t last) {
  const int64_t horizon = run->config.horizon;
  if (!gauge->alert)
    return last + larger(horizon / 5, BURST);
  const int64_t gap = larger(smaller(last, horizon - last) / 32,
                             run->space.length < LONG_VECTOR ? BURST : 12);
  const int64_t final = horizon - BURST;
  return last + BURST <= final && last + gap + BURST > final ? final
                                                             : last + gap;
}

static void clear(ikm_gauge *gauge) {
  for (int i = 0; i < IKM_BURST_BLOCKS; i++)
    gauge->blocks[i] = (ikm_burst_sums){0};
}

static void open_burst(ikm_gauge *gauge, const ikm_run *run,
                       const ikm_sample *sample) {
  const int64_t k = run->status.iteration;
  const double count = gauge->blocks[0].count;
  if (!gauge->alert)
    clear(gauge);
  if (count >= BLOCK_BURSTS ||
      (count >= FEWEST_BURSTS && k - gauge->opened >= k / 10)) {
    for (int i = IKM_BURST_BLOCKS - 1; i > 0; i--)
      gauge->blocks[i] = gauge->blocks[i - 1];
    gauge->blocks[0] = (ikm_burst_sums){0};
    gauge->opened = k;
  }
  if (gauge->unit == 0)
    gauge->unit = sample->residual;
}

static double unit_of(const ikm_gauge *gauge) {
  return gauge->unit > 0 ? gauge->unit : 1;
}

static void add_second(ikm_gauge *gauge, const ikm_sketch *second) {
  ikm_burst_sums *block = &gauge->blocks[0];
  const double difference = ikm_sketch_square(&gauge->held, -1, second);
  const double sum = ikm_sketch_square(&gauge->held, 1, second);
  const double product = (sum - difference) / 4;
  block->differences += difference;
  block->sums += sum;
  block->products += square(product);
  if (isfinite(product) && sum + difference >= gauge->loudest) {
    gauge->loudest = sum + difference;
    gauge->overshooting = product < 0;
  }
  gauge->alert |= difference > square(SUSPICIOUS_SLOPE) * block->moves;
}

bool ikm_gauge_can_skip_norms(const ikm_gauge *gauge, const ikm_run *run) {
  const int64_t begun = run->status.iteration - gauge->stage;
  return gauge->alert && gauge->unit > 0 && gauge->stage + 1 < BURST &&
         begun > 1 && begun + BURST <= run->config.horizon;
}

bool ikm_gauge_look(ikm_gauge *gauge, const ikm_run *run,
                    const ikm_sample *sample) {
  const int64_t begun = run->status.iteration - gauge->stage;
  const bool waiting = !gauge->alert && begun < first_quiet_burst(run);
  if (gauge->stage == 0 && (waiting || begun + BURST > run->config.horizon)) {
    gauge->next_look =
        waiting ? smaller(4 * begun, first_quiet_burst(run)) : begun + 1;
    return false;
  }
  if (gauge->stage == 0)
    open_burst(gauge, run, sample);
  const ikm_sketch sketch = ikm_sketch_of(
      &run->space, sample->point, sample->answer, unit_of(gauge), begun);
  ikm_burst_sums *block = &gauge->blocks[0];
  if (gauge->stage == 0)
    gauge->held = sketch;
  else if (gauge->stage == 1)
    add_second(gauge, &sketch);
  else
    block->skips += ikm_sketch_square(&gauge->held, -1, &sketch);

  gauge->next_look++;
  if (++gauge->stage < BURST)
    return false;
  block->count++;
  if (!isfinite(block->products + block->skips + block->moves)) {
    clear(gauge);
    gauge->unit = 0;
  }
  gauge->stage = 0;
  gauge->next_look = next_burst(gauge, run, begun);
  return true;
}

void ikm_gauge_moved(ikm_gauge *gauge, const ikm_run *run,
                     const ikm_sample *sample, const void *next) {
  if (gauge->stage != 1)
    return;
  const ikm_norms move =
      ikm_measure(run->space.kernels, run->space.length, sample->point, next);
  // What rounding inside T may cause counts as a move, and so is no evidence.
  const double rounding = 10 * ikm_loose_rounding_level(run, move.size);
  gauge->blocks[0].moves += square((move.distance + rounding) / unit_of(gauge));
}

void ikm_gauge_observe(ikm_gauge *gauge, const ikm_run *run, const void *answer,
                       double index) {
  gauge->batch_size = index + 1;
  if (index > PAIRS_PER_BATCH || run->status.iteration < gauge->next_look)
    return;
  const ikm_sketch sketch =
      ikm_sketch_of(&run->space, answer, NULL, 1, run->status.iteration);
  const double variance =
      ikm_sketch_square(&sketch, -1, &gauge->batch_answer) / 2;
  gauge->batch_answer = sketch;
  if (index == 0 || !isfinite(variance))
    return;
  gauge->batch_pairs = fmin(gauge->batch_pairs + 1, BATCH_MEMORY);
  gauge->batch_variance +=
      (variance - gauge->batch_variance) / gauge->batch_pairs;
  gauge->alert |= variance > 0;
}

static ikm_burst_sums pooled(const ikm_gauge *gauge) {
  ikm_burst_sums pool = {0};
  for (const ikm_burst_sums *block = gauge->blocks;
       block < gauge->blocks + IKM_BURST_BLOCKS; block++) {
    pool.count += block->count;
    pool.differences += block->differences;
    pool.sums += block->sums;
    pool.skips += block->skips;
    pool.products += block->products;
    pool.moves += block->moves;
  }
  return pool;
}

static double level(const ikm_burst_sums *block) {
  return (block->differences + block->sums) / (4 * block->count);
}

// Whether the pool speaks for the present.
static bool is_steady(const ikm_gauge *gauge) {
  const double ratio = level(&gauge->blocks[1]) / level(&gauge->blocks[2]);
  return !(ratio > UNSTEADY_RATIO || ratio < 1.0 / UNSTEADY_RATIO);
}

// Smooth motion, whether it keeps its sign or flips it, gives a ratio of 4.
static bool is_rough(const ikm_burst_sums *pool) {
  return pool->skips <=
         (2 + 8 / pool->count) * fmin(pool->differences, 1.5 * pool->sums);
}

// Noise from outside Octave's generators shows only as a change in the residual
// that the query's move cannot explain. A chaotic exact T has some of that too.
static double sigma_without_draws(const ikm_gauge *gauge,
                                  const ikm_burst_sums *pool, double sigma) {
  const double slope = sqrt(pool->differences / pool->moves);
  if (!(slope > SUSPICIOUS_SLOPE) || isnan(sigma))
    return 0;
  // So has a steep T that is converging, which only full blocks rule out.
  if (gauge->blocks[IKM_BURST_BLOCKS - 1].count == 0)
    return slope > IMPOSSIBLE_SLOPE / 3.0 ? NAN : 0;
  return slope > IMPOSSIBLE_SLOPE ? sigma : NAN;
}

ikm_reading ikm_gauge_read(const ikm_gauge *gauge, const ikm_run *run) {
  const ikm_burst_sums pool = pooled(gauge);
  const double unit = unit_of(gauge);
  const double product = (pool.sums - pool.differences) / (4 * pool.count);
  const double scatter = fmax(pool.products / pool.count - square(product), 0);
  // A drift adds four times as much to the square over two steps as over one.
  const double drift =
      fmin(fmax(pool.skips - pool.differences, 0) / 3, pool.differences / 2);
  const double least =
      fmin(fmin(pool.differences - drift, pool.sums), pool.skips);
  ikm_reading reading = {.noise = unit * sqrt(least / 2 / pool.count),
                         .signal = unit * sqrt(fabs(product)),
                         .blur = unit * sqrt(sqrt(scatter / pool.count)),
                         .gain = sqrt(pool.moves / pool.count / level(&pool))};
  reading.full_steps = reading.gain > 0.75;
  if (pool.count < FEWEST_BURSTS)
    reading.noise = NAN;

  if (gauge->batch_pairs > 0) {
    reading.sigma = sqrt(gauge->batch_variance);
    reading.noise = reading.sigma / sqrt(gauge->batch_size);
    reading.reliable = true;
    return reading;
  }
  const bool enough = pool.count >= FEWEST_BURSTS &&
                      pool.count * (double)run->space.length >= FEWEST_NUMBERS;
  reading.reliable = enough && is_steady(gauge) && is_rough(&pool);
  // Full steps hand each call's noise on undamped. The echo of one call then
  // looks just like that of all calls so far, which a rotation keeps alive.
  const bool echoing = reading.full_steps && product < -level(&pool) / 4;
  reading.sigma = reading.reliable && !echoing ? reading.noise : NAN;
  if (!run->draws_random_numbers)
    reading.sigma = sigma_without_draws(gauge, &pool, reading.sigma);
  return reading;
}

void ikm_gauge_list_state(ikm_gauge *gauge, ikm_state *state) {
  ikm_list_count(state, "next_look", &gauge->next_look);
  ikm_list_count(state, "burst_stage", &gauge->stage);
  ikm_list_count(state, "block_opened", &gauge->opened);
  ikm_list_flag(state, "alert", &gauge->alert);
  ikm_list_flag(state, "overshooting", &gauge->overshooting);
  ikm_list_number(state, "loudest", &gauge->loudest);
  ikm_list_number(state, "unit", &gauge->unit);
  ikm_list_numbers(state, "tallies", gauge->numbers,
                   (size_t)IKM_BURST_BLOCKS * IKM_BURST_SUMS);
  if (gauge->stage > 0)
    ikm_list_numbers(state, "held", gauge->held.numbers, IKM_SKETCH_NUMBERS);
  ikm_list_number(state, "batch_pairs", &gauge->batch_pairs);
  if (gauge->batch_pairs > 0) {
    ikm_list_number(state, "batch_variance", &gauge->batch_variance);
    ikm_list_number(state, "batch_size", &gauge->batch_size);
  }
}

bool ikm_gauge_is_valid(const ikm_gauge *gauge) {
  return gauge->stage >= 0 && gauge->stage < BURST;
}
