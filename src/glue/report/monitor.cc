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

template <typename... Values> void print(const char *format, Values... values) {
  char line[128];
  (void)std::snprintf(line, sizeof line, format, values...);
  octave_stdout << line;
  octave::flush_stdout();
}

std::string duration_text(double seconds) {
  if (!std::isfinite(seconds))
    return "unknown time";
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
      m_history(task.history) {
  if (task.display == display_mode::progress)
    m_started = clock::now();
  if (task.display == display_mode::iter)
    print("%12s %12s %14s\n", "iteration", "calls", "residual");
}

bool monitor::progress_is_due() {
  if (m_job.display != display_mode::progress)
    return false;
  const clock::time_point now = clock::now();
  if (m_run.status().iteration > 1 && now - m_last_shown < progress_interval)
    return false;
  m_last_shown = now;
  return true;
}

// Without a horizon: of the budget or of the digits, whichever is further
// along.
double monitor::share_done(double k, double residual) const {
  if (m_job.horizon > 0)
    return k / m_job.horizon;
  const ikm_config &config = m_job.config;
  const double digits = std::log(m_first_residual / residual) /
                        std::log(m_first_residual / m_run.status().tolerance);
  return std::min(
      1.0, std::max({m_run.calls() / static_cast<double>(config.max_calls),
                     k / static_cast<double>(config.max_updates + 1),
                     std::isfinite(digits) ? digits : 0}));
}

void monitor::show_progress(double k, double residual) {
  if (k == 1)
    m_first_residual = residual;
  const double share = share_done(k, residual);
  const std::chrono::duration<double> spent = m_last_shown - m_started;
  const std::string left =
      duration_text(k > 1 ? spent.count() * (1 - share) / share : NAN) +
      " left";
  print("\rikm_solve: %3.0f%%, iteration %.0f, residual %8.2e, %-17s",
        std::floor(100 * share), k, residual, left.c_str());
}

bool monitor::call_output_function(const octave_value &x, double updates,
                                   double residual, const char *state) const {
  octave_scalar_map values;
  values.assign("iteration", updates);
  values.assign("funccount", m_run.calls());
  values.assign("residual", residual);
  values.assign("fval", residual);
  const octave_value stop = m_job.output_function(ovl(x, values, state));
  if (stop.isempty())
    return false;
  if (std::isnan(real_number(stop)))
    solve.fail("invalid-result", "OutputFcn returned " + describe(stop) +
                                     "; it must return true to stop, or false");
  return stop.is_true();
}

void monitor::observe() {
  const auto k = static_cast<double>(m_run.status().iteration);
  if (!m_run.at_new_iterate()) {
    m_history.recount(k, m_run.calls());
    return;
  }
  const bool recording = m_history.wants(k);
  const bool listing = m_job.display == display_mode::iter;
  const bool progressing = progress_is_due();
  if (!recording && !listing && !progressing && !m_job.output_function)
    return;

  const bool needs_iterate = m_job.exact || m_job.output_function ||
                             (recording && m_job.history.iterates);
  const octave_value x = needs_iterate ? m_run.iterate() : octave_value();
  const double residual =
      m_job.exact ? m_run.exact_residual(x) : m_run.residual_at_query();
  if (recording)
    m_history.add(k, m_run.calls(), residual, x);
  if (listing)
    print("%12.0f %12.0f %14.6e\n", k, m_run.calls(), residual);
  if (progressing)
    show_progress(k, residual);
  if (m_job.output_function &&
      call_output_function(x, k - 1, residual, k == 1 ? "init" : "iter"))
    m_run.stop();
}

void monitor::conclude(const facts &end, const ending &verdict) {
  if (m_job.display == display_mode::progress)
    print("\r%79s\r", "");
  if (m_job.output_function)
    call_output_function(m_run.result(), m_run.updates(), end.residual, "done");
  if (m_job.display == display_mode::notify) {
    if (verdict.warning_id != nullptr)
      solve.warn(verdict.warning_id, verdict.message(end));
  } else if (m_job.display != display_mode::off) {
    octave_stdout << "ikm_solve: " << verdict.message(end) << '\n';
  }
}

} // namespace ikm
