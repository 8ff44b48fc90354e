// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The options that say how T is to be called.

#include <cmath>

#include "glue/host/memory.h"
#include "glue/solve/job.h"

namespace ikm {

void job::check_sample_schedule() const {
  const std::string method = ikm_method_name(config.method);
  if (!std::isfinite(config.samples) || config.tolerance >= 0)
    who.fail("invalid-option",
             "method \"" + method +
                 "\" shares a finite number of Samples out among K calls, and "
                 "meets no TolFun; for that, use \"auto\"");
  const double calls =
      horizon + (has(config.method, IKM_QUERIES_PREVIOUS) ? 1 : 0);
  if (config.samples < calls * config.least_samples)
    opts.reject(opt_samples, "at least " +
                                 number_text(calls * config.least_samples, 16) +
                                 " for K = " + number_text(horizon, 16));
}

void job::read_samples() {
  if (!opts.given(opt_samples)) {
    if (opts.number(opt_min_samples) > 1)
      who.fail("unused-option", "option \"MinSamples\" would be ignored "
                                "without \"Samples\"; give both, or neither");
    return;
  }
  config.samples = opts.number(opt_samples);
  config.least_samples = opts.number(opt_min_samples);
  if (config.least_samples > config.samples)
    opts.reject(opt_min_samples,
                "at most Samples, " + number_text(config.samples, 16));
  if (config.batches)
    who.fail("unused-option", "Samples and BatchSize both set how much is "
                              "averaged in a step; drop BatchSize");
  if (!has(config.method, IKM_ADAPTIVE))
    check_sample_schedule();
  if (std::isfinite(config.samples))
    config.budget_is_given = true;
  else if (config.tolerance < 0 && config.tolerance_x < 0)
    opts.reject(opt_samples, "finite unless TolFun or TolX is given");
}

void job::read_noise() {
  read_samples();
  const bool sampled = config.samples > 0;
  config.noisy = opts.given(opt_noisy) ? static_cast<int>(opts.flag(opt_noisy))
                 : sampled             ? 1
                                       : IKM_DEFAULT;
  if (sampled && config.noisy == 0)
    who.fail("invalid-option", "Samples is for a noisy T, but Noisy is false; "
                               "drop one of them");
  if (config.noisy != 1 || horizon > 0)
    return;
  if (!has(config.method, IKM_ADAPTS_TO_NOISE))
    who.fail("invalid-option",
             std::string("Noisy is true, so method \"") +
                 ikm_method_name(config.method) +
                 "\" cannot tell when to stop; give K, or use \"auto\"");
  if (config.tolerance < 0 && config.tolerance_x < 0 && !config.budget_is_given)
    who.fail("invalid-option", "Noisy is true, so the run needs a goal; give "
                               "K, \"TolFun\" or \"TolX\"");
}

void job::read_concurrency() {
  if (opts.given(opt_queries) && T)
    who.fail("unused-option", "option \"Queries\" is for ikm_start; to call T "
                              "at several points at once, set \"UseParallel\"");
  if (opts.given(opt_queries) && !config.batches) {
    config.queries = static_cast<int>(opts.number(opt_queries));
    // The queries of a batch are one array. Others are held packed and
    // unpacked.
    require_memory(who,
                   opts.number(opt_queries) * (form.plain() ? 1 : 2) *
                       static_cast<double>(start.byte_size()),
                   "this many Queries", "ask for fewer");
  }
  if (opts.given(opt_workers))
    workers = static_cast<int>(opts.number(opt_workers));
  if (workers > 0 && !opts.given(opt_use_parallel))
    who.warn("unused-option",
             "option \"Workers\" is ignored, as \"UseParallel\" "
             "is not set");
  if (!opts.given(opt_use_parallel) ||
      real_number(opts.value(opt_use_parallel)) == 0)
    return;
  if (!T)
    who.fail("unused-option",
             "option \"UseParallel\" would be ignored, as your "
             "own loop calls T; set \"Queries\" instead");
  const octave_value &value = opts.value(opt_use_parallel);
  if (real_number(value) != 1 && value.class_name() != "pconnections")
    opts.reject(opt_use_parallel, "true, false, or connections from pconnect");
  parallel = config.batches ||
             (has(config.method, IKM_ADAPTS_TO_NOISE) && config.noisy != 0);
  if (!parallel)
    who.warn("unused-option",
             "option \"UseParallel\" is ignored, as each call needs the one "
             "before; it serves \"BatchSize\", and \"auto\" under noise");
}

} // namespace ikm
