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
      m_history(task), m_spent_before(watched.spent()) {
  if (task.display >= display_mode::iter)
    m_started = clock::now();
  if (task.past.is_same_run && watched.updates() > 0)
    m_first_k = 1;
  if (task.display == display_mode::iter && !task.past.is_same_run)
    print("%12s %12s %14s   %s\n", "iteration", "calls", "residual",
          "procedure");
}

bool monitor::progress_is_due(double k) {
  if (m_job.display != display_mode::progress || !m_job.T)
    return false;
  const clock::time_point now = clock::now();
  if (k > m_first_k && now - m_last_shown < progress_interval)
    return false;
  m_last_shown = now;
  return true;
}

// Of this call's budget or of the digits, whichever is further along.
double monitor::share_done(double residual) const {
  const ikm_status &status = m_run.status();
  const ikm_config &config = m_job.config;
  const ikm_effort now = m_run.spent();
  const ikm_effort &before = m_spent_before;
  const auto share = [&](double ikm_effort::*count, double limit) {
    return (now.*count - before.*count) / (limit - before.*count);
  };
  if (m_run.is_stepwise())
    return (now.updates + 1 - before.updates) /
           (m_job.horizon - before.updates);
  // The time of a call goes with its samples.
  const bool sampled = config.samples > 0;
  const double own =
      sampled ? now.samples - before.samples : now.calls - before.calls;
  const double gained = status.sigma > 0
                            ? own / (own + status.calls_needed)
                            : std::log(m_first_residual / residual) /
                                  std::log(m_first_residual / status.tolerance);
  const int64_t calls = m_job.horizon > 0 ? config.horizon : config.max_calls;
  const double used =
      sampled && std::isfinite(config.samples)
          ? share(&ikm_effort::samples, config.samples)
          : std::max(share(&ikm_effort::calls, static_cast<double>(calls)),
                     share(&ikm_effort::updates,
                           static_cast<double>(config.max_updates + 1)));
  return std::min(1.0, std::max(used, std::isfinite(gained) ? gained : 0));
}

std::string monitor::time_left(double k, double residual) const {
  const double share = share_done(residual);
  const std::chrono::duration<double> spent = clock::now() - m_started;
  return duration_text(k > m_first_k ? spent.count() * (1 - share) / share
                                     : NAN) +
         " left";
}

// Under noise a sample says little, so the estimate is shown in its place.
std::string monitor::residual_text(double residual) const {
  const ikm_status &status = m_run.status();
  if (m_job.exact || !(status.sigma > 0))
    return formatted("residual %8.2e", residual);
  return formatted("estimate %.2e, noise %.2e", status.residual_estimate,
                   status.sigma);
}

// "x = 2.01 +- 0.02, 3.99 +- 0.02", with two standard errors where known.
std::string monitor::entries_text() const {
  const NDArray x = m_run.iterate().array_value();
  const octave_value errors = m_run.standard_error();
  const NDArray bars =
      errors.is_defined() ? errors.array_value() : NDArray(x.dims(), NAN);
  std::string text = "x = ";
  for (octave_idx_type i = 0; i < x.numel(); i++)
    text += (i > 0 ? ", " : "") + number_text(x(i), 6) +
            (std::isnan(bars(i)) ? "" : " +- " + number_text(2 * bars(i), 2));
  return text;
}

// The name of the kind of step that has led to iterate k.
const char *monitor::procedure(double k) const {
  // In the order of ikm_procedure, from its second value.
  static constexpr std::array<const char *, IKM_BY_SAMPLING> names{
      {"plain", "damped", "lengthened", "guess", "warm guess", "BFGS",
       "Halpern", "averaging", "Newton", "difference", "probe", "line search",
       "bisection", "sampling"}};
  if (k == 1)
    return "initial";
  const ikm_procedure kind = m_run.status().procedure;
  return kind == IKM_BY_METHOD ? ikm_method_name(m_job.config.method)
                               : names.at(kind - 1);
}

void monitor::show_line(double k, double residual) const {
  constexpr octave_idx_type few_unknowns = 6;
  constexpr std::chrono::milliseconds slow_step(20);
  const bool slow = m_job.T && k > m_first_k &&
                    clock::now() - m_started >= slow_step * (k - m_first_k + 1);
  std::string line = formatted("%12.0f %12.0f %14.6e   %-11s", k, m_run.calls(),
                               residual, procedure(k));
  if (m_run.status().sigma > 0 && !m_job.exact)
    line += "   " + residual_text(residual);
  if ((slow || ikm_has_standard_error(m_run.solver())) &&
      m_job.start.numel() <= few_unknowns && !m_run.vectors().complex())
    line += "   " + entries_text();
  if (slow)
    line += "   " + time_left(k, residual);
  octave_stdout << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  octave::flush_stdout();
}

void monitor::show_progress(double k, double residual) {
  const std::string line = formatted(
      "%s: %3.0f%%, step %.0f, %s, %s", m_job.who.name,
      std::floor(100 * share_done(residual)), k,
      residual_text(residual).c_str(), time_left(k, residual).c_str());
  print("\r%-79s", line.c_str());
}

void monitor::clear_progress() const {
  if (m_job.display == display_mode::progress && m_job.T)
    print("\r%79s\r", "");
}

bool monitor::call_output_function(const octave_value &x, double updates,
                                   double residual, const char *state) {
  octave_scalar_map values;
  values.assign("iteration", updates);
  // These two are as fsolve has them.
  values.assign("iter", updates + 1);
  const octave_value column = m_job.form.pack("wrong-size", "x", x)
                                  .reshape(dim_vector(m_job.start.numel(), 1));
  values.assign(
      "searchdirection",
      octave::binary_op(octave_value::op_sub, column,
                        m_last_iterate.is_defined() ? m_last_iterate : column));
  m_last_iterate = column;
  values.assign("funccount", m_run.calls());
  values.assign("residual", residual);
  values.assign("fval", residual);
  values.assign("procedure", procedure(updates + 1));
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
    m_history.add(k, m_run.calls(), residual, m_run.status(), procedure(k), x);
  if (k == m_first_k)
    m_first_residual = residual;
  if (listing)
    show_line(k, residual);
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
