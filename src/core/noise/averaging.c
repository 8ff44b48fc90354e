// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "noise/averaging.h"

#include <math.h>
#include <string.h>

// Checks are too short to see a small kink, and the weights lose little by
// fearing one.
#define FEARED_KINK 0.06
#define EXTRAPOLATED_NOISE 0.2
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

// Writes the inverse of the form's matrix. Half of what a kink adds is taken to
// be common to all batches.
static void invert_form(const ikm_gram *gram, double noise, double kink,
                        ikm_row *h) {
  // About the latest batch, since an old estimate would only confirm itself.
  ikm_row latest = {0};
  latest[gram->count - 1] = 1;
  ikm_row biases;
  slacks_about(gram, latest, biases);
  for (int i = 0; i < gram->count; i++) {
    biases[i] *= kink;
    for (int j = 0; j <= i; j++)
      h[i][j] = gram->ff[i][j] + biases[i] * biases[j] / 2;
    h[i][i] += noise * gram->sigma * gram->sigma * gram->noises[i] +
               biases[i] * biases[i] / 2 + RIDGE * gram->ff[i][i];
  }
  ikm_invert(h, gram->count);
}

// Returns the index of the least weight.
static int set_weights(ikm_row *inverse, int count, double *c) {
  double total = 0;
  for (int i = 0; i < count; i++) {
    c[i] = 0;
    for (int j = 0; j < count; j++)
      c[i] += inverse[i][j];
    total += c[i];
  }
  int least = 0;
  for (int i = 0; i < count; i++) {
    c[i] /= total;
    least = c[i] < c[least] ? i : least;
  }
  return least;
}

static void leave_out(ikm_row *inverse, int count, int k) {
  ikm_row row;
  memcpy(row, inverse[k], sizeof row);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      inverse[i][j] =
          i == k || j == k ? 0 : inverse[i][j] - row[i] * row[j] / row[k];
}

static void assess(const ikm_gram *gram, ikm_average *average) {
  const double *c = average->c;
  ikm_row slacks;
  slacks_about(gram, c, slacks);
  average->slack = ikm_row_dot(c, slacks, gram->count);
  average->drift = fmax(ikm_form(gram->ff, c, gram->count), 0);
  for (int i = 0; i < gram->count; i++)
    average->noise += pow(c[i] * gram->sigma, 2) * gram->noises[i];
}

ikm_average ikm_tail_average(const ikm_gram *gram, double kink) {
  ikm_square inverse = {{0}};
  invert_form(gram, 1, fmax(kink, FEARED_KINK), inverse);
  ikm_average average = {0};
  for (;;) {
    const int least = set_weights(inverse, gram->count, average.c);
    if (!(average.c[least] < 0))
      break;
    leave_out(inverse, gram->count, least);
  }
  assess(gram, &average);
  return average;
}

ikm_average ikm_extrapolation(const ikm_gram *gram) {
  ikm_square inverse = {{0}};
  invert_form(gram, EXTRAPOLATED_NOISE, EXTRAPOLATED_KINK, inverse);
  ikm_average average = {0};
  set_weights(inverse, gram->count, average.c);
  assess(gram, &average);
  average.noise *= EXTRAPOLATED_NOISE;
  return average;
}
