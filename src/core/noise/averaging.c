// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/averaging.h"
#include "linalg/weights.h"

// Checks are too short to see a small kink, and the weights lose little by
// fearing one.
#define FEARED_KINK 0.06
// The steps after an extrapolation mend most of what those two terms do to it.
#define EXTRAPOLATED_NOISE 0.1
#define EXTRAPOLATED_KINK 0.01
#define RIDGE 1e-6

// If points differ by s from their mean, and their residuals by -y, the mean
// residual of a nonexpansive T is off by at most the root of the mean of
// 2 <y, s>. These are the batches' roots, about the mean with the weights c.
static void slacks_about(const ikm_gram *gram, const double *c,
                         double *slacks) {
  const double middle = ikm_form(gram->df, c, gram->count);
  for (int i = 0; i < gram->count; i++) {
    double product = gram->df[i][i] + middle;
    for (int j = 0; j < gram->count; j++)
      product -= c[j] * (gram->df[i][j] + gram->df[j][i]);
    const ikm_batch *batch = &gram->batches->at[i];
    // Its own level would weigh a batch by its noise, which skews the mean.
    const double square =
        pow(gram->sigma * ikm_call_noise(batch), 2) + gram->ff[i][i];
    slacks[i] =
        sqrt(2 * fabs(product) + fmin(batch->flow / batch->calls, 1) * square);
  }
}

// Writes the lower triangle of the form's matrix. Half of what a kink adds is
// taken to be common to all batches.
static void set_form(const ikm_gram *gram, double time, double noise,
                     double kink, ikm_row *h) {
  // About the latest batch, since an old estimate would only confirm itself.
  ikm_row latest = {0};
  latest[gram->count - 1] = 1;
  ikm_row biases;
  slacks_about(gram, latest, biases);
  for (int i = 0; i < gram->count; i++) {
    biases[i] *= kink;
    for (int j = 0; j <= i; j++)
      h[i][j] =
          gram->ff[i][j] +
          (gram->dd[i][j] / time - gram->df[i][j] - gram->df[j][i]) / time +
          biases[i] * biases[j] / 2;
    h[i][i] += noise * gram->sigma * gram->sigma * gram->noises[i] +
               biases[i] * biases[i] / 2 + RIDGE * gram->ff[i][i];
  }
}

ikm_average ikm_tail_average(const ikm_gram *gram, double kink) {
  const int count = gram->count;
  ikm_square form;
  set_form(gram, INFINITY, 1, fmax(kink, FEARED_KINK), form);
  ikm_average mean = {0};
  ikm_positive_weights(form, count, mean.c);
  ikm_row slacks;
  slacks_about(gram, mean.c, slacks);
  mean.slack = ikm_inner(mean.c, slacks, count);
  mean.drift = fmax(ikm_form(gram->ff, mean.c, count), 0);
  for (int i = 0; i < count; i++)
    mean.noise += pow(mean.c[i] * gram->sigma, 2) * gram->noises[i];
  return mean;
}

void ikm_extrapolation(const ikm_gram *gram, double time, double *c) {
  ikm_square form;
  set_form(gram, time, EXTRAPOLATED_NOISE, EXTRAPOLATED_KINK, form);
  ikm_least_weights(form, gram->count, c);
}
