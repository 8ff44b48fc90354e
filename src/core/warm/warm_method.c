// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "warm/warm_method.h"
#include "warm/doubts.h"
#include "warm/guesses.h"

// It follows the wrapped method's state.
typedef struct {
  bool started, guessing;
  bool refused; // the last guess, though T has answered
  ikm_guesses guesses;
} warm_state;

static const ikm_method *wrapped_in(const ikm_run *run) {
  return ((const ikm_warm_method *)run->config.method)->wrapped;
}

static size_t state_offset(const ikm_method *wrapped) {
  const size_t unit = _Alignof(warm_state);
  return (wrapped->state_size + unit - 1) / unit * unit;
}

static warm_state *state_of(const ikm_run *run) {
  return (warm_state *)((char *)run->method_state +
                        state_offset(wrapped_in(run)));
}

static void reserve(ikm_run *run) {
  wrapped_in(run)->reserve(run);
  if (run->config.warm.secants.count > 0)
    ikm_guesses_reserve(run, &state_of(run)->guesses);
}

static void end_guessing(ikm_run *run) {
  warm_state *warm = state_of(run);
  ikm_release_within(&run->space, warm, sizeof *warm);
  warm->guessing = run->presumed_exact = false;
}

static void start(ikm_run *run, const void *x1, const void *previous,
                  void *query) {
  (void)previous;
  warm_state *warm = state_of(run);
  ikm_copy(&run->space, query, x1);
  // A run starts again if its first answer has infinite entries.
  if (warm->started)
    return;
  warm->started = true;
  run->presumed_exact = run->config.warm.exact;
  warm->guessing = run->config.warm.secants.count > 0 &&
                   ikm_guesses_start(run, &warm->guesses, x1);
  if (!warm->guessing)
    end_guessing(run);
}

static bool hand_over(ikm_run *run, ikm_guess_verdict verdict, void *next) {
  const ikm_guesses *guesses = &state_of(run)->guesses;
  const bool takes_back = verdict == IKM_TAKE_BACK;
  ikm_sample from =
      ikm_sample_of(takes_back ? &guesses->first : &guesses->best);
  ikm_measure_sample(run, &from);
  // A guess that is taken back must not stay the best point of the run.
  run->departed =
      takes_back && guesses->best_residual < guesses->first_residual;
  run->status.speculative = run->affine = false;
  run->full_step = 1;
  run->status.procedure = IKM_BY_METHOD;
  const bool finite = wrapped_in(run)->step(run, &from, next);
  end_guessing(run);
  return finite;
}

static bool step(ikm_run *run, const ikm_sample *sample, void *next) {
  warm_state *warm = state_of(run);
  // The driver has gone back to x_1, so it has no use for the guesses.
  if (warm->guessing && run->starts_again)
    end_guessing(run);
  if (!warm->guessing)
    return wrapped_in(run)->step(run, sample, next);
  const ikm_guess_verdict verdict =
      ikm_guesses_take(run, &warm->guesses, sample);
  if (verdict != IKM_GUESS_AGAIN)
    return hand_over(run, verdict, next);
  run->status.speculative = true;
  run->status.procedure = IKM_BY_WARM_GUESS;
  const bool finite = ikm_guess(run, &warm->guesses, next);
  run->full_step = warm->guesses.fit.damping;
  run->affine = warm->guesses.fit.drift == 0;
  return finite;
}

static void retreat(ikm_run *run, void *next) {
  const warm_state *warm = state_of(run);
  if (warm->guessing) {
    run->lost = false;
    if (hand_over(run,
                  warm->refused ? IKM_TAKE_BACK
                                : ikm_guesses_end(&warm->guesses),
                  next))
      return;
  }
  wrapped_in(run)->retreat(run, next);
}

static void rescale(ikm_run *run) {
  warm_state *warm = state_of(run);
  wrapped_in(run)->rescale(run);
  if (warm->guessing)
    ikm_guesses_rescale(run, &warm->guesses);
}

static double amplification(ikm_run *run) {
  const warm_state *warm = state_of(run);
  if (warm->guessing)
    return ikm_fit_amplification(&warm->guesses.fit);
  return wrapped_in(run)->amplification ? wrapped_in(run)->amplification(run)
                                        : 0;
}

static void conclude(ikm_run *run) {
  if (!state_of(run)->guessing && wrapped_in(run)->conclude)
    wrapped_in(run)->conclude(run);
}

bool ikm_refuses_guess(ikm_run *run, const ikm_sample *sample) {
  if (run->status.procedure != IKM_BY_WARM_GUESS || !sample->answer ||
      run->config.method->step != step || !state_of(run)->guessing)
    return false;
  warm_state *warm = state_of(run);
  const ikm_sample first = ikm_sample_of(&warm->guesses.first);
  warm->refused = ikm_breaks_conservation(
      run, &first, warm->guesses.last.residual.data, sample);
  return warm->refused;
}

ikm_warm_method ikm_warm_method_around(const ikm_method *wrapped) {
  ikm_method method = *wrapped;
  method.state_size = state_offset(wrapped) + sizeof(warm_state);
  method.reserve = reserve;
  method.start = start;
  method.step = step;
  method.retreat = retreat;
  method.rescale = wrapped->rescale ? rescale : NULL;
  method.amplification = amplification;
  method.conclude = conclude;
  return (ikm_warm_method){method, wrapped};
}
