// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Designs each batch of calls. It decides how many calls the batch has, where
// it starts, and whether it takes KM steps between the calls.

#ifndef IKM_DESIGN_H
#define IKM_DESIGN_H

#include "noise/probes.h"

typedef struct {
  double time;
  bool on_trial;   // the last batch with steps began at an extrapolation
  double momentum; // the weight of the velocity in a step
} ikm_acceleration;

typedef struct {
  double calls, made;
  double round; // the calls that can be under way together
  double left;  // calls at the current point
  bool stays;   // the batch stays at its first point
  bool has_aim;
  double relaxation; // of the steps, for each call; 0 until they have begun
  double longest;    // the longest step that seems stable
  double quiet;      // the level that it is judged by
  double most_flow;  // of the whole run, once scatter has made a drift
  ikm_acceleration acceleration;
  // Wide vectors: where the steps have led, a moving average of their
  // residuals, and the model's choice for the last batch.
  ikm_vector iterate, velocity, aim;
} ikm_design;

// Designs the next batch after so many calls, which starts at `iterate`. `fit`
// is as ikm_estimate left it.
void ikm_design_batch(ikm_run *run, ikm_design *design,
                      ikm_noise_estimator *estimator, ikm_fit *fit,
                      double calls, const ikm_probes *probes);
// Returns the number of calls that would add this share to the calls that still
// count in the estimate.
double ikm_batch_calls(const ikm_noise_estimator *estimator, double share);
// Designs a batch of at least `calls` calls at one point.
void ikm_design_repeats(const ikm_run *run, ikm_design *design, double calls);
// Continues from a point that the design itself has not led to.
void ikm_design_restart(const ikm_space *space, ikm_design *design,
                        const double *point);
// Takes in the last call, if it was `answered`. Tells whether to move on.
bool ikm_design_step(const ikm_space *space, ikm_design *design,
                     ikm_batches *batches, bool answered);

// Judges the last batch, on which `gram` is centred, and may move `iterate`.
void ikm_accelerate(const ikm_space *space, ikm_acceleration *acceleration,
                    const ikm_gram *gram, bool at_limit, double *iterate);

#endif
