// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "accel/calibration.h"
#include "run/setback.h"

#include <math.h>

// A full step is lengthened only if it is this many times too short. Most maps
// that people iterate by hand have a slope above the reciprocal.
#define GENTLE 8.0

// Plain steps turn g towards the steepest direction, as in the power method.
// They go on while each finds a slope this much steeper than the last.
#define STILL_RISING 1.5

#define USUAL_GROWTH 4.0 // of the full step, with each measurement

// To keep a steep T nonexpansive, the full step may be this much shorter than
// its slope asks for. A rotation needs that.
#define MOST_CAUTION 32.0

// A slope this many times the measured one is that of a jump or a pole.
#define JUMP 3.0

// A probe shows the slope at x_1 only if it changes g by less than this share.
#define LINEAR 0.3
#define FIRST_PROBE 0.01
enum { MOST_PROBES = 3 };

void ikm_calibration_begin(ikm_calibration *calibration) {
  *calibration = (ikm_calibration){.full_step = 1,
                                   .longest = INFINITY,
                                   .reach = 1,
                                   .least_slope = INFINITY,
                                   .patience = 2};
}

bool ikm_calibration_expands(const ikm_calibration *calibration,
                             const ikm_secant *secant) {
  if (!calibration->steep) {
    // On a gentle T, what is negligible is that much smaller too.
    ikm_secant along = *secant;
    along.yy = 0;
    return ikm_expands(secant, 1) ||
           (calibration->gain > 0 && calibration->gain * GENTLE < 1 &&
            ikm_expands(&along, 1 / calibration->gain));
  }

  return ikm_expands(secant, 1 / (MOST_CAUTION * calibration->usual_slope)) ||
         (!calibration->measuring &&
          ikm_expands(secant, calibration->full_step) &&
          ikm_slope(secant) > JUMP * calibration->usual_slope);
}

static void set_full_step(ikm_calibration *calibration, bool expansive) {
  const double step =
      fmin(1 / calibration->gain, expansive ? INFINITY : calibration->longest);
  calibration->steep &= fmin(step, calibration->reach) < 1;
  calibration->full_step =
      calibration->steep || step >= GENTLE ? fmin(step, calibration->reach) : 1;
}

// A slope may be small only because g is near its peak. So a step may be a few
// times as long as the last, or more if the slope has hardly changed over that.
static void extend_reach(ikm_calibration *calibration,
                         const ikm_secant *secant) {
  const double slope = ikm_slope(secant);
  const double growth =
      fmax(USUAL_GROWTH,
           slope / fabs(slope - calibration->last_slope) / USUAL_GROWTH);
  if (calibration->steep)
    calibration->reach = USUAL_GROWTH * calibration->full_step;
  else
    calibration->reach =
        fmax(calibration->reach,
             growth * fmin(sqrt(secant->ss), calibration->full_step));
  calibration->last_slope = slope;
}

// A T that is steep at x_1 may be gentle further on. But guesses go along slow
// directions, so only a plain step can tell.
static void review(ikm_calibration *calibration, double slope) {
  calibration->gentle =
      calibration->full_step * slope * GENTLE < 1 ? calibration->gentle + 1 : 0;
  if (calibration->gentle < calibration->patience)
    return;
  calibration->gentle = 0;
  calibration->patience *= 2;
  calibration->gain = 0;
  calibration->longest = INFINITY;
  calibration->measuring = true;
}

void ikm_calibration_learn(ikm_calibration *calibration,
                           const ikm_secant *secant, bool expansive,
                           bool affine) {
  const double slope = ikm_slope(secant);
  const double doubt = 10 * secant->rounding;
  const bool measures = calibration->measuring || calibration->gain == 0;
  calibration->measuring = false;
  if (!(sqrt(secant->yy) > 10 * doubt && isfinite(slope)))
    return;
  const bool rises = slope > STILL_RISING * calibration->gain ||
                     (calibration->full_step > 1 &&
                      calibration->full_step == calibration->reach);
  if (measures || !calibration->steep)
    extend_reach(calibration, secant);
  calibration->least_slope = fmin(calibration->least_slope, slope);
  if (measures)
    calibration->usual_slope = fmax(calibration->usual_slope, slope);
  if (measures || !(calibration->steep && expansive)) {
    calibration->gain = fmax(calibration->gain, slope);
    // A step of twice <s, y> / <y, y> leaves the secant as long as it was.
    calibration->longest =
        fmin(calibration->longest,
             1.5 * (secant->sy + doubt * sqrt(secant->ss)) / secant->yy);
  }
  set_full_step(calibration, expansive);
  // Where iteration runs away, the slope may rise for ever.
  if (measures)
    calibration->measuring =
        rises && calibration->full_step != 1 &&
        !(calibration->steep && secant->sy < -0.9 * slope * secant->ss);
  else if (calibration->steep && !affine)
    review(calibration, slope);
}

double ikm_calibration_between_jumps(const ikm_calibration *calibration) {
  if (!calibration->steep)
    return calibration->full_step;
  // Many small jumps add up to a slope, so a moderate one proves nothing.
  return calibration->least_slope > GENTLE ? 1 / calibration->least_slope : 1;
}

void ikm_calibration_shorten(ikm_calibration *calibration) {
  calibration->gain = IKM_SETBACK / calibration->full_step;
  set_full_step(calibration, true);
}

static bool ask(ikm_run *run, ikm_calibration *calibration,
                const ikm_sample *first, double length, void *next) {
  const double blur = 100 * ikm_rounding_level(run, first->size) +
                      2 * fmax(run->status.sigma, 0);
  if (calibration->probes++ >= MOST_PROBES || length * first->residual <= blur)
    return false;
  calibration->probe = length;
  run->probing = run->status.speculative = true;
  run->status.procedure = IKM_BY_PROBE;
  return ikm_blend(&run->space, next, first->point, first->answer, length);
}

bool ikm_calibration_ask(ikm_run *run, ikm_calibration *calibration,
                         const ikm_sample *first, double slope, void *next) {
  // A huge slope may come from the far end of the step, so x sets the length
  // then.
  const double by_size =
      first->size > 0 ? fmax(first->size / first->residual, 1 / slope) : 1;
  return ask(run, calibration, first,
             FIRST_PROBE * fmin(ikm_shortening(slope),
                                slope > IKM_MOST_SHORTENING ? by_size : 1),
             next);
}

bool ikm_calibration_hear(ikm_run *run, ikm_calibration *calibration,
                          const ikm_sample *first, const ikm_sample *sample,
                          void *scratch, void *next) {
  const double length = calibration->probe;
  calibration->probe = 0;
  run->probing = false;
  // A T without an answer so near x_1, as one on whole numbers, has no slope.
  if (!sample->answer)
    return false;
  ikm_shift(&run->space, scratch, sample->answer, 1, first->point,
            sample->point);
  const double change =
      ikm_space_distance(&run->space, scratch, first->answer) / first->residual;
  // Across a jump, g changes as much however short the step is.
  if (change > LINEAR)
    return ask(run, calibration, first, length / IKM_MOST_SHORTENING, next);
  // A long step that leads away just as the short one does has overshot
  // nothing.
  const bool repels = sample->residual > (1 + change / 2) * first->residual;
  if (!repels || calibration->repulsion > JUMP * change / length)
    calibration->repulsion = 0;
  if (change > 2 * length && calibration->repulsion == 0) {
    ikm_calibration_begin(calibration);
    calibration->steep = calibration->measuring = true;
    calibration->usual_slope = change / length;
    calibration->full_step = length / change;
    calibration->probes = MOST_PROBES;
  }
  return false;
}
