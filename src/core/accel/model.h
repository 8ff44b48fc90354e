// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A linear model of T from its secants, and a long step of iteration on it.
//
// With g = x - T x, damped iteration follows the flow x' = -g. The columns of
// S, Y and F = S - Y are the changes of x, g and T x between successive
// samples. An implicit Euler step of length `time step` ends at x - S gamma,
// where
//
//   gamma = argmin |g - (Y + S / time step) gamma|,
//
// and one damped step of the model from there gives the next query. A time step
// of 0 is plain iteration, and an infinite one is Anderson's method.
//
// The normal equations are regularised by each column's error, from rounding
// and from T's curvature. Their factor slides with the history. When
// the time step or those errors change, it is rebuilt from a table of inner
// products, so the time step is not changed at every step. For a complex-linear
// T, each secant has i times itself as a second column, which makes gamma
// complex. The vectors of that column are implied, not stored.

#ifndef IKM_MODEL_H
#define IKM_MODEL_H

#include "linalg/ldl.h"
#include "run/run.h"
#include "vector/history.h"

#include <math.h>

// A secant is the difference between two samples: s is the change of x, and y
// is the change of g. Secants are kept in units of the residual at their start.
typedef struct {
  double ss, sy, yy; // inner products
  double rounding;   // the error that it may have put in y
  double miss;       // from the new g to where the implicit step would have it
} ikm_secant;

// Tells whether steps of `step` residuals move the two ends of the secant
// apart, by more than rounding can explain. The test is |s - step y| > |s|.
bool ikm_expands(const ikm_secant *secant, double step);

static inline double ikm_slope(const ikm_secant *secant) {
  return sqrt(secant->yy / secant->ss);
}

// The inner products of one column's s and y with another's.
typedef struct {
  double ss, sy, ys, yy;
} ikm_products;

typedef struct {
  int slot; // in the table; over the width, it numbers its pair of f and y
  double rounding;
  double residual;  // at its start
  double staleness; // the square of the error in its slope
  double sg, yg;    // the inner products of its s and y with g
} ikm_model_column;

enum { IKM_MODEL_CHUNKS = 12 };
enum { IKM_LONGEST_HISTORY = 640 }; // in secants, unless the user sets it

typedef struct {
  // The base is the sample that steps start from. A new sample is first staged,
  // which means that it is kept beside the base until it is accepted in its
  // place. An earlier base stays where it is while it is pinned.
  ikm_stored samples[3];
  int base, spare, pinned;
  bool has_base;
  ikm_secant staged; // its f and y lie just beyond the last column
  ikm_vector shift;  // the last step less its damped step; free once staged
  double unit;       // of g and the shift
  double foreseen;   // this times the shift is the g that was expected

  int count, capacity; // of columns
  int entered;         // those that are in the table
  int width;           // columns for each secant
  ikm_vector chunks[IKM_MODEL_CHUNKS], tables[IKM_MODEL_CHUNKS];
  int first_pairs[IKM_MODEL_CHUNKS]; // of each chunk
  int chunk_count;
  bool out_of_memory; // for another chunk
  int order;          // of the factor
  double time_step;   // of the factor
  int factor_age;     // in secants
  double rate;        // 1 / its time step, or negative if it is out of date
} ikm_model;

void ikm_model_reserve(ikm_run *run, ikm_model *model);
// Call this too if a base will be pinned.
void ikm_model_reserve_pin(ikm_run *run, ikm_model *model);

// The first tells whether the next secant would push an old one out, although
// the history could be made longer. The second makes it longer, if there is
// memory for that.
bool ikm_model_wants_room(const ikm_run *run, const ikm_model *model);
void ikm_model_grow(ikm_run *run, ikm_model *model);

// Drops all but the newest `count` columns.
void ikm_model_keep(ikm_model *model, int count);
// The columns were wrong by `error` residuals over the staged secant's step.
// Each is taken to be as wrong from now on, in proportion to its own step.
void ikm_model_distrust(ikm_model *model, double error);
// Drops all columns, and the base too.
void ikm_model_forget(ikm_model *model);
// Drops all columns if the width changes, but not the staged secant.
void ikm_model_set_width(const ikm_run *run, ikm_model *model, int width);

// Copies a sample, and measures the secant to it from the base, if any.
void ikm_model_stage(const ikm_run *run, ikm_model *model,
                     const ikm_sample *sample);
// While the model is `idle`, its secants are only stored. Many will have left
// before the next fit, and the others can share their passes over the history.
// The model must then catch up before its table is used.
void ikm_model_accept(const ikm_run *run, ikm_model *model, bool idle);
void ikm_model_catch_up(const ikm_run *run, ikm_model *model);

static inline ikm_sample ikm_model_base(const ikm_model *model) {
  return ikm_sample_of(&model->samples[model->base]);
}

static inline ikm_sample ikm_model_staged(const ikm_model *model) {
  return ikm_sample_of(&model->samples[model->spare]);
}

// Keeps the base in place of the sample that was pinned, without a copy.
static inline void ikm_model_pin_base(ikm_model *model) {
  model->pinned = model->base;
}

static inline ikm_sample ikm_model_pinned(const ikm_model *model) {
  return ikm_sample_of(&model->samples[model->pinned]);
}

// The arrays of small numbers lie in the newest table, one after the other.
// They are found anew each time, so that the model holds no pointers.

static inline size_t ikm_model_slots(const ikm_model *model) {
  return (size_t)model->capacity + 2; // and those of the staged secant
}

// By slots: the products of each column with itself and with older ones.
static inline ikm_products *ikm_model_table(const ikm_model *model) {
  return model->tables[model->chunk_count - 1].data;
}

// Oldest first, and then the free ones.
static inline ikm_model_column *ikm_model_columns(const ikm_model *model) {
  const size_t slots = ikm_model_slots(model);
  return (ikm_model_column *)(ikm_model_table(model) + slots * slots);
}

static inline double *ikm_model_gamma(const ikm_model *model) {
  return (double *)(ikm_model_columns(model) + ikm_model_slots(model));
}

static inline double *ikm_model_scratch(const ikm_model *model) {
  return ikm_model_gamma(model) + ikm_model_slots(model);
}

static inline ikm_ldl ikm_model_factor(const ikm_model *model) {
  const size_t slots = ikm_model_slots(model);
  return (ikm_ldl){ikm_model_scratch(model) + slots, (int)slots, model->order};
}

// Where the products of column j with the older ones lie, by their slots.
static inline ikm_products *ikm_model_row(const ikm_model *model, int j) {
  return ikm_model_table(model) +
         (size_t)ikm_model_columns(model)[j].slot * ikm_model_slots(model);
}

static inline ikm_products ikm_model_products(const ikm_model *model, int i,
                                              int j) {
  if (i <= j)
    return ikm_model_row(model, j)[ikm_model_columns(model)[i].slot];
  const ikm_products p =
      ikm_model_row(model, i)[ikm_model_columns(model)[j].slot];
  return (ikm_products){p.ss, p.ys, p.sy, p.yy};
}

// Returns `time_step`, unless the factor was rebuilt too recently to be rebuilt
// again. In that case it returns the time step of the factor.
double ikm_model_handy_time_step(const ikm_model *model, double time_step);

// Finds gamma, and returns the share of g that it leaves unexplained.
double ikm_model_fit(ikm_model *model, double time_step);

// Sets `sizes` to the typical size of each entry in the model's steps. Returns
// how many times gentler the secants are with the entries in those units.
double ikm_model_step_sizes(const ikm_run *run, const ikm_model *model,
                            ikm_wide *sizes);

// Writes x - S gamma - damping (g - Y alpha), and tells whether it is finite.
// Alpha is overwritten; with NULL it is gamma, as after a fit.
bool ikm_model_step(const ikm_run *run, ikm_model *model, double damping,
                    double *alpha, void *next);

#endif
