// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/report/monitor.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include <octave/pager.h>

namespace ikm {
namespace {

constexpr std::chrono::milliseconds progress_interval(200);

template <typename... Values>
std::string formatted(const char *format, Values... values) {
  char line[160];
  (void)std::snprintf(line, sizeof line, format, values...);
  return line;
}

template <typename... Values> void print(const char *format, Values... values) {
  octave_stdout << formatted(format, values...);
  octave::flush_stdout();
}

std::string duration_text(double seconds) {
  if (!std::isfinite(seconds))
    return "? s";
  if (seconds < 120)
    return number_text(std::ceil(seconds)) + " s";
  return seconds < 7200 ? number_text(std::round(seconds / 60)) + " min"
                        : number_text(std::round(seconds / 3600), 4) + " h";
}

} // namespace

monitor::monitor(const job &task, run &watched)
    : m_job(task), m_run(watched),
      m_active(task.history.wanted || task.output_function ||
               task.display == display_mode::iter ||
               task.display == display_mode::progress),
      m_history(task) {
  if (task.display == display_mode::progress)
    m_started = clock::now();
  if (task.display == display_mode::iter)
    print("%12s %12s %14s\n", "iteration", "calls", "residual");
}

bool monitor::progress_is_due(double k) {
  if (m_job.display != display_mode::progress)
    return false;
  const clock::time_point now = clock::now();
  if (k > m_first_k && now - m_last_shown < progress_interval)
    return false;
  m_last_shown = now;
  return true;
}

// Without a horizon: of the budget or of the digits, whichever is further
// along.
double monitor::share_done(double k, double residual) const {
  const ikm_status &status = m_run.status();
  const double steps = k - m_job.past.iterations;
  if (m_job.horizon > 0) {
    const double before = m_first_k - m_job.past.iterations - 1;
    return (steps - before) / (m_job.horizon - before);
  }
  const ikm_config &config = m_job.config;
  const double calls = m_run.own_calls();
  const double gained = status.sigma > 0
                            ? calls / (calls + status.calls_needed)
                            : std::log(m_first_residual / residual) /
                                  std::log(m_first_residual / status.tolerance);
  return std::min(1.0,
                  std::max({calls / static_cast<double>(config.max_calls),
                            steps / static_cast<double>(config.max_updates + 1),
                            std::isfinite(gained) ? gained : 0}));
}

// Under noise a sample says little, so the estimate is shown in its place.
std::string monitor::residual_text(double residual) const {
  const ikm_status &status = m_run.status();
  if (m_job.exact || !(status.sigma > 0))
    return formatted("residual %8.2e", residual);
  return formatted("estimate %.2e, noise %.2e", status.residual_estimate,
                   status.sigma);
}

void monitor::show_progress(double k, double residual) {
  if (k == m_first_k)
    m_first_residual = residual;
  const double share = share_done(k, residual);
  const std::chrono::duration<double> spent = m_last_shown - m_started;
  const std::string line = formatted(
      "%s: %3.0f%%, step %.0f, %s, %s left", m_job.who.name,
      std::floor(100 * share), k, residual_text(residual).c_str(),
      duration_text(k > m_first_k ? spent.count() * (1 - share) / share : NAN)
          .c_str());
  print("\r%-79s", line.c_str());
}

void monitor::clear_progress() const {
  if (m_job.display == display_mode::progress)
    print("\r%79s\r", "");
}

bool monitor::call_output_function(const octave_value &x, double updates,
                                   double residual, const char *state) const {
  octave_scalar_map values;
  values.assign("iteration", updates);
  values.assign("funccount", m_run.calls());
  values.assign("residual", residual);
  values.assign("fval", residual);
  const ikm_status &status = m_run.status();
  values.assign("sigma", status.sigma);
  values.assign("residualEstimate",
                status.sigma == 0 ? residual : status.residual_estimate);
  const octave_value stop = m_job.output_function(ovl(x, values, state));
  if (stop.isempty())
    return false;
  if (std::isnan(real_number(stop)))
    m_job.who.fail("invalid-result",
                   "OutputFcn returned " + describe(stop) +
                       "; it must return true to stop, or false");
  return stop.is_true();
}

void monitor::observe() {
  const double k = m_run.iteration();
  if (!m_run.at_new_iterate()) {
    m_history.recount(k, m_run.calls());
    return;
  }
  if (m_first_k == 0)
    m_first_k = k;
  const bool recording = m_history.wants(k);
  const bool listing = m_job.display == display_mode::iter;
  const bool progressing = progress_is_due(k);
  if (!recording && !listing && !progressing && !m_job.output_function)
    return;

  const bool needs_iterate = m_job.exact || m_job.output_function ||
                             (recording && m_job.history.iterates);
  const octave_value x = needs_iterate ? m_run.iterate() : octave_value();
  const double residual = m_job.exact && !m_run.was_refused()
                              ? m_run.exact_residual(x)
                              : m_run.residual_at_query();
  if (recording)
    m_history.add(k, m_run.calls(), residual, m_run.status(), x);
  if (listing)
    print("%12.0f %12.0f %14.6e%s\n", k, m_run.calls(), residual,
          m_run.status().sigma > 0 && !m_job.exact
              ? ("   " + residual_text(residual)).c_str()
              : "");
  if (progressing)
    show_progress(k, residual);
  if (m_job.output_function &&
      call_output_function(m_job.form.unpack(x), k - 1, residual,
                           k == m_first_k ? "init" : "iter"))
    m_run.stop();
}

void monitor::conclude(const octave_value &x, const facts &end,
                       const ending &verdict) {
  clear_progress();
  if (m_job.output_function)
    call_output_function(x, m_run.updates(), end.residual, "done");
  if (m_job.display == display_mode::notify) {
    if (verdict.warning_id != nullptr)
      m_job.who.warn(verdict.warning_id,
                     m_job.preface() + verdict.message(end));
  } else if (m_job.display != display_mode::off) {
    octave_stdout << m_job.who.name << ": " << m_job.preface()
                  << verdict.message(end) << '\n';
  }
}

} // namespace ikm
