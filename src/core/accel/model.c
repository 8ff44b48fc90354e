// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/model.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_MEMORY = 40 };

// A new factor costs as much as the steps of this share of the history.
enum { REFACTOR_SHARE = 8 };

enum { GROUP = IKM_MOST_COLUMNS / 2 }; // columns that one pass takes

#define REGULARISATION 1e-13
#define TINY 1e-300

static int affordable_memory(size_t length, double wanted) {
  return (int)fmin(wanted,
                   IKM_HISTORY_BYTES / (2 * sizeof(double) * (double)length));
}

int ikm_memory(const ikm_config *config) {
  const double length = (double)config->length;
  if (config->memory >= 0)
    return (int)fmin(config->memory, length);
  return affordable_memory(config->length, fmin(DEFAULT_MEMORY, length));
}

static void copy_table(ikm_model *model, const ikm_model *old) {
  const size_t to = ikm_model_slots(model);
  const size_t from = ikm_model_slots(old);
  for (size_t j = 0; j < from; j++) {
    ikm_model_columns(model)[j] = ikm_model_columns(old)[j];
    memcpy(ikm_model_table(model) + j * to, ikm_model_table(old) + j * from,
           from * sizeof(ikm_products));
  }
}

// The vectors that exist stay where they are, and a chunk holds the new ones.
static void extend(ikm_space *space, ikm_model *model, int capacity) {
  const ikm_model old = *model;
  const int chunk = model->chunk_count;
  const size_t taken = chunk > 0 ? ikm_model_slots(model) : 0;
  const size_t slots =
      ikm_model_slots(model) + (size_t)capacity - (size_t)old.capacity;
  const size_t column_size = sizeof(ikm_model_column) / sizeof(double);
  ikm_reserve_wide(space, &model->chunks[chunk], 2 * (slots - taken));
  if (!ikm_reserve_table(space, &model->tables[chunk],
                         (5 * slots + 2 + column_size) * slots) ||
      space->failed)
    return;
  model->first_pairs[model->chunk_count++] = (int)taken;
  model->capacity = capacity;
  model->rate = -1;
  if (chunk > 0) {
    copy_table(model, &old);
    ikm_release_within(space, &model->tables[chunk - 1], sizeof(ikm_vector));
  }
  for (size_t j = taken; j < slots; j++)
    ikm_model_columns(model)[j] = (ikm_model_column){.slot = (int)j};
}

void ikm_model_reserve(ikm_run *run, ikm_model *model) {
  ikm_space *space = &run->space;
  for (int side = 0; side < 2; side++)
    ikm_reserve_stored(space, &model->samples[side]);
  ikm_reserve_wide(space, &model->shift, 1);
  model->width = model->spare = 1;
  model->pinned = 2;
  extend(space, model, ikm_memory(&run->config));
}

void ikm_model_reserve_pin(ikm_run *run, ikm_model *model) {
  ikm_reserve_stored(&run->space, &model->samples[2]);
}

static int longer_capacity(const ikm_run *run, const ikm_model *model) {
  if (run->config.memory >= 0 || model->chunk_count == IKM_MODEL_CHUNKS ||
      model->out_of_memory)
    return 0;
  // As many secants as unknowns span the space only in exact arithmetic. If T
  // is ill-conditioned, the later ones are needed to mend the earlier.
  const size_t length = run->space.length;
  // The last doubling also doubles the time of a step, and as a rule repays
  // that only if the secants can then span the space.
  const int longest = IKM_LONGEST_HISTORY * model->width;
  return affordable_memory(
      length, fmin(2 * fmin(model->capacity, (double)length),
                   length <= (size_t)longest ? longest : longest / 2));
}

bool ikm_model_wants_room(const ikm_run *run, const ikm_model *model) {
  return model->count + model->width > model->capacity &&
         longer_capacity(run, model) > model->capacity;
}

void ikm_model_grow(ikm_run *run, ikm_model *model) {
  extend(&run->space, model, longer_capacity(run, model));
  model->out_of_memory = run->space.failed;
  run->space.failed = false;
}

static void reverse(ikm_model_column *first, ikm_model_column *last) {
  for (; first < last; first++, last--) {
    const ikm_model_column kept = *first;
    *first = *last;
    *last = kept;
  }
}

void ikm_model_keep(ikm_model *model, int count) {
  count = count > 0 ? count - count % model->width : 0;
  const int dropped = model->count - count;
  if (dropped <= 0)
    return;
  // They go just behind the staged secant, so that no more memory is touched.
  ikm_model_column *columns = ikm_model_columns(model);
  const int last = model->count + model->width - 1;
  reverse(columns, columns + dropped - 1);
  reverse(columns + dropped, columns + last);
  reverse(columns, columns + last);
  model->count = count;
  model->entered = model->entered > dropped ? model->entered - dropped : 0;
  if (dropped > model->width)
    model->rate = -1;
  for (int j = 0; j < dropped && model->rate >= 0; j++) {
    ikm_ldl factor = ikm_model_factor(model);
    ikm_ldl_drop_first(&factor, ikm_model_scratch(model));
    model->order--;
  }
}

void ikm_model_distrust(ikm_model *model, double error) {
  const double squared_slope = error * error / (model->staged.ss + TINY);
  for (int j = 0; j < model->count; j++)
    ikm_model_columns(model)[j].staleness += squared_slope;
  model->rate = -1;
}

void ikm_model_forget(ikm_model *model) {
  ikm_model_keep(model, 0);
  model->has_base = false;
}

typedef enum { F, Y } part;

static ikm_wide *vector_of(const ikm_run *run, const ikm_model *model, int j,
                           part which) {
  const int slot = ikm_model_columns(model)[j].slot;
  const int pair = model->width == 2 ? slot / 2 : slot;
  int chunk = model->chunk_count - 1;
  while (pair < model->first_pairs[chunk])
    chunk--;
  return ikm_column(&run->space, model->chunks[chunk],
                    2 * (size_t)(pair - model->first_pairs[chunk]) + which);
}

void ikm_model_set_width(const ikm_run *run, ikm_model *model, int width) {
  if (width == model->width)
    return;
  ikm_model_keep(model, 0);
  const ikm_wide *staged[] = {vector_of(run, model, 0, F),
                              vector_of(run, model, 0, Y)};
  model->width = width;
  for (int j = 0; j < (int)ikm_model_slots(model); j++)
    ikm_model_columns(model)[j].slot = j;
  for (part which = F; which <= Y; which++)
    ikm_wide_copy(&run->space, vector_of(run, model, 0, which), staged[which]);
}

static int group_size(int first, int count) {
  return count - first < GROUP ? count - first : GROUP;
}

static void list_vectors(const ikm_run *run, const ikm_model *model, int first,
                         int size, part which, const void **list) {
  for (int j = 0; j < size; j += model->width)
    list[j] = vector_of(run, model, first + j, which);
}

bool ikm_expands(const ikm_secant *secant, double step) {
  const double doubt = 10 * secant->rounding;
  return step * secant->yy - 2 * secant->sy >
         1e-6 * secant->ss / step +
             doubt * (step * doubt + 2 * sqrt(secant->ss));
}

void ikm_model_stage(const ikm_run *run, ikm_model *model,
                     const ikm_sample *sample) {
  const ikm_space *space = &run->space;
  // The three places are numbered 0, 1 and 2.
  if (model->spare == model->pinned)
    model->spare = 3 - model->base - model->pinned;
  ikm_stored *copy = &model->samples[model->spare];
  if (!model->has_base) {
    ikm_store(space, copy, sample);
    model->staged = (ikm_secant){0};
    model->foreseen = 0;
    return;
  }
  const ikm_sample base = ikm_model_base(model);
  const double unit = fmax(base.residual, TINY);
  copy->residual = sample->residual;
  copy->size = sample->size;
  const ikm_secant_operands operands = {
      .old_point = base.point,
      .old_answer = base.answer,
      .point = sample->point,
      .answer = sample->answer,
      .scale = 1 / unit,
      .foreseen = model->foreseen,
      .point_copy = copy->point.data,
      .answer_copy = copy->answer.data,
      .y = vector_of(run, model, model->count, Y),
      .f = vector_of(run, model, model->count, F),
      .shift = model->shift.data};
  const ikm_secant_sums sums =
      space->kernels->scaled_secant(space->length, &operands);
  // A steep T magnifies the rounding of its own arithmetic.
  const double size = fmax(sample->size, base.size) / fmin(run->full_step, 1) +
                      sample->residual;
  model->staged = (ikm_secant){sums.ss, sums.sy, sums.yy,
                               run->epsilon * (size / unit), sqrt(sums.miss)};
  model->foreseen = 0;
}

// The inner product of two columns of Y + S / time step.
static double gram(ikm_products p, double rate) {
  return p.yy + rate * (p.sy + p.ys + rate * p.ss);
}

static double regularisation(const ikm_model *model, int j) {
  const ikm_model_column *column = &ikm_model_columns(model)[j];
  const ikm_products own = ikm_model_products(model, j, j);
  return REGULARISATION * (own.yy + model->rate * model->rate * own.ss) +
         column->staleness * own.ss + column->rounding * column->rounding +
         TINY;
}

// One pass over a group of columns, for their products with the new secants.
static void enter_products(const ikm_run *run, ikm_model *model,
                           const ikm_new_secants *secants, int first,
                           int size) {
  const void *list[2 * GROUP];
  ikm_column_dots dots[2 * GROUP];
  list_vectors(run, model, first, size, Y, list);
  list_vectors(run, model, first, size, F, list + size);
  ikm_secant_dots(&run->space, (ikm_columns){list, 2 * size, model->width == 2},
                  secants, dots);
  const ikm_column_dots *y = dots;
  const ikm_column_dots *f = dots + size;
  ikm_model_column *columns = ikm_model_columns(model) + first;
  for (int k = 0; k < secants->count; k++) {
    ikm_products *row = ikm_model_row(model, model->entered + k * model->width);
    for (int j = 0; j < size; j++)
      row[columns[j].slot] = (ikm_products){
          f[j].s[k] + y[j].s[k], f[j].y[k] + y[j].y[k], y[j].s[k], y[j].y[k]};
  }
  for (int j = 0; j < size; j++) {
    columns[j].sg = f[j].g + y[j].g;
    columns[j].yg = y[j].g;
  }
}

// Column k + 1 is i times column k, and <i a, i b> = <a, b> = -<i i a, b>.
static void enter_turned_products(const ikm_model *model, int k) {
  const ikm_products *row = ikm_model_row(model, k);
  ikm_products *turned_row = ikm_model_row(model, k + 1);
  for (int j = 0; j <= k; j += 2) {
    const int slot = ikm_model_columns(model)[j].slot;
    const int turned_slot = ikm_model_columns(model)[j + 1].slot;
    const ikm_products p = row[turned_slot];
    turned_row[slot] = (ikm_products){-p.ss, -p.sy, -p.ys, -p.yy};
    turned_row[turned_slot] = row[slot];
  }
}

static void extend_factor(ikm_model *model, int k) {
  const double rate = model->rate;
  for (int j = 0; j <= k; j++)
    ikm_model_scratch(model)[j] = gram(ikm_model_products(model, j, k), rate);
  const double least = regularisation(model, k);
  ikm_ldl factor = ikm_model_factor(model);
  ikm_ldl_append(&factor, ikm_model_scratch(model),
                 ikm_model_scratch(model)[k] + least, least);
  model->order++;
}

// Enters as many of the waiting secants as one pass takes. `old_point` is as in
// ikm_new_secants.
static void enter_secants(const ikm_run *run, ikm_model *model,
                          const void *old_point) {
  const ikm_sample base = ikm_model_base(model);
  ikm_new_secants secants = {.point = base.point,
                             .answer = base.answer,
                             .scale = 1 / model->unit,
                             .old_point = old_point};
  int end = model->entered;
  for (; end < model->count && secants.count < IKM_MOST_NEW;
       end += model->width) {
    secants.f[secants.count] = vector_of(run, model, end, F);
    secants.y[secants.count++] = vector_of(run, model, end, Y);
  }
  for (int first = 0; first < end; first += GROUP)
    enter_products(run, model, &secants, first, group_size(first, end));
  for (int j = model->entered; j < end; j++) {
    if (j % model->width == 1)
      enter_turned_products(model, j - 1);
    if (model->rate >= 0)
      extend_factor(model, j);
  }
  model->entered = end;
}

void ikm_model_catch_up(const ikm_run *run, ikm_model *model) {
  while (model->entered < model->count)
    enter_secants(run, model, NULL);
}

// The secant leads from the spare sample to the base.
static void add_secant(const ikm_run *run, ikm_model *model, bool idle) {
  ikm_model_keep(model, model->capacity - model->width);
  model->factor_age++;
  const int k = model->count;
  model->count += model->width;
  model->unit = fmax(ikm_model_staged(model).residual, TINY);
  for (int j = k; j < model->count; j++) {
    ikm_model_columns(model)[j].rounding = model->staged.rounding;
    ikm_model_columns(model)[j].residual = model->unit;
    ikm_model_columns(model)[j].staleness = 0;
  }
  if (idle)
    model->rate = -1;
  else if (model->entered == k)
    enter_secants(run, model, ikm_model_staged(model).point);
}

void ikm_model_accept(const ikm_run *run, ikm_model *model, bool idle) {
  const ikm_secant *secant = &model->staged;
  const int old_base = model->base;
  model->base = model->spare;
  model->spare = old_base;
  if (model->has_base && model->capacity >= model->width &&
      isfinite(secant->ss + secant->yy + secant->rounding * secant->rounding))
    add_secant(run, model, idle);
  else
    ikm_model_keep(model, 0);
  model->has_base = true;
}

static void refactor(ikm_model *model, double time_step) {
  const double rate = 1 / time_step;
  model->time_step = time_step;
  model->rate = rate;
  model->factor_age = 0;
  model->order = model->count;
  ikm_ldl factor = ikm_model_factor(model);
  for (int j = 0; j < model->count; j++) {
    double *column = ikm_ldl_column(&factor, j);
    for (int i = j; i < model->count; i++)
      column[i] = gram(ikm_model_products(model, j, i), rate);
    ikm_model_scratch(model)[j] = regularisation(model, j);
    column[j] += ikm_model_scratch(model)[j];
  }
  ikm_ldl_factor(&factor, model->count, ikm_model_scratch(model));
}

double ikm_model_handy_time_step(const ikm_model *model, double time_step) {
  return model->rate > 0 && model->factor_age < model->count / REFACTOR_SHARE
             ? model->time_step
             : time_step;
}

double ikm_model_fit(ikm_model *model, double time_step) {
  if (1 / time_step != model->rate)
    refactor(model, time_step);
  for (int j = 0; j < model->count; j++)
    ikm_model_gamma(model)[j] = ikm_model_columns(model)[j].yg +
                                model->rate * ikm_model_columns(model)[j].sg;
  const ikm_ldl factor = ikm_model_factor(model);
  const double explained = ikm_ldl_solve(&factor, ikm_model_gamma(model));
  const double per_g = model->unit / ikm_model_base(model).residual;
  return sqrt(fmax(1 - explained * per_g * per_g, 0));
}

static void add_to_shift(const ikm_run *run, ikm_model *model, part which,
                         double weight, const double *coefficients) {
  const void *list[GROUP];
  for (int first = 0; first < model->count; first += GROUP) {
    const int size = group_size(first, model->count);
    list_vectors(run, model, first, size, which, list);
    ikm_add_columns(&run->space, model->shift.data, weight,
                    (ikm_columns){list, size, model->width == 2},
                    coefficients + first);
  }
}

// The shift is S gamma - damping Y alpha, where S = F + Y.
bool ikm_model_step(const ikm_run *run, ikm_model *model, double damping,
                    double *alpha, void *next) {
  const ikm_sample base = ikm_model_base(model);
  const double *gamma = ikm_model_gamma(model);
  ikm_wide_clear(&run->space, model->shift.data);
  add_to_shift(run, model, F, 1, gamma);
  if (alpha) {
    for (int j = 0; j < model->count; j++)
      alpha[j] = gamma[j] - damping * alpha[j];
    add_to_shift(run, model, Y, 1, alpha);
    model->rate = -1; // spares the upkeep of the factor
  } else if (damping != 1) {
    add_to_shift(run, model, Y, 1 - damping, gamma);
  }
  model->foreseen = model->rate * (model->unit / fmax(base.residual, TINY));
  ikm_blend(&run->space, next, base.point, base.answer, damping);
  return ikm_displace(&run->space, next, -model->unit, model->shift.data);
}

// The squared slope of column j, in the entries that have a size.
static double squared_slope(const ikm_run *run, const ikm_model *model, int j,
                            const ikm_wide *sizes) {
  const ikm_wide *f = vector_of(run, model, j, F);
  const ikm_wide *y = vector_of(run, model, j, Y);
  double ss = 0;
  double yy = 0;
  for (size_t i = 0; i < run->space.length; i++) {
    const double weight = sizes[i] > 0 ? 1 / sizes[i] : 0;
    ss += (f[i] + y[i]) * weight * (f[i] + y[i]) * weight;
    yy += y[i] * weight * y[i] * weight;
  }
  return yy / ss;
}

double ikm_model_step_sizes(const ikm_run *run, const ikm_model *model,
                            ikm_wide *sizes) {
  const size_t length = run->space.length;
  const size_t pair = run->space.is_complex;
  ikm_wide_clear(&run->space, sizes);
  double steepest = 0;
  for (int j = 0; j < model->count; j += model->width) {
    const ikm_products own = ikm_model_products(model, j, j);
    const ikm_wide *f = vector_of(run, model, j, F);
    const ikm_wide *y = vector_of(run, model, j, Y);
    steepest = fmax(steepest, own.yy / own.ss);
    for (size_t i = 0; i < length; i++)
      sizes[i & ~pair] += (f[i] + y[i]) * (f[i] + y[i]) / (own.ss + TINY);
  }
  for (size_t i = 0; i < length; i++)
    sizes[i] = i & pair ? sizes[i - 1] : sqrt(sizes[i]);
  double steepest_then = 0;
  for (int j = 0; j < model->count; j += model->width)
    steepest_then = fmax(steepest_then, squared_slope(run, model, j, sizes));
  // The steps are sums of f and y, and are lost in them if T is very steep.
  return steepest < 1e24 ? sqrt(steepest / steepest_then) : 1;
}
