// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/state.h"

#include <algorithm>
#include <cmath>

#include "glue/solve/portable.h"
#include "glue/value/arrangement.h"
#include "glue/value/checksum.h"

namespace ikm {
namespace {

bool is_scalar_struct(const octave_value &value) {
  return value.isstruct() && value.numel() == 1;
}

octave_value field_of(const octave_value &value, const char *name) {
  return is_scalar_struct(value) ? value.scalar_map_value().getfield(name)
                                 : octave_value();
}

bool is_state(const octave_value &value) {
  const octave_value format = field_of(value, "format");
  return is_text(format) && format.string_value() == state_format;
}

octave_value stored_value(const job &task, option_id id) {
  const octave_value &value = task.opts.value(id);
  if (is_function(value) && !is_text(value))
    return stored_handle;
  if (id == opt_schedule)
    return task.schedule_has_handles() ? octave_value(stored_handle)
                                       : octave_value(task.schedule());
  if (id == opt_typical_x || id == opt_lower_bound || id == opt_upper_bound)
    return task.entries(id);
  return is_real_array(value) ? octave_value(value.array_value()) : value;
}

// Those that shape the run.
octave_scalar_map stored_options(const job &task) {
  octave_scalar_map stored;
  for (int i = 0; i < option_count; i++) {
    const auto id = static_cast<option_id>(i);
    if (task.opts.given(id) && option_at(id).is_stored &&
        is_used(id, task.config.method, task.horizon))
      stored.assign(options::name(id), stored_value(task, id));
  }
  stored.assign(options::name(opt_method), ikm_method_name(task.config.method));
  return stored;
}

ikm_effort effort_left(const ikm_config &config, ikm_effort spent) {
  const int64_t calls =
      config.goal == IKM_TO_HORIZON ? config.horizon : config.max_calls;
  return {static_cast<double>(calls) - spent.calls,
          static_cast<double>(config.max_updates) - spent.updates,
          config.samples - spent.samples};
}

void write_position(octave_scalar_map &part, const position &place,
                    const layout &vectors) {
  part.assign("query", vectors.narrowed(place.query));
  if (place.answer.is_defined())
    part.assign("answer", vectors.narrowed(place.answer));
  part.assign("answered", place.answered);
  part.assign("repeating", place.repeating);
}

// Its checksum covers that of the rest, which ties the two together.
double exact_checksum(octave_scalar_map part, const octave_scalar_map &state) {
  part.assign("checksum", state.getfield("checksum"));
  return checksum(part);
}

octave_scalar_map write_exact(const exact_state &exact, const layout &vectors,
                              const octave_scalar_map &state) {
  octave_scalar_map part;
  part.assign("build", ikm_build_id());
  part.assign("driver", exact.driver);
  part.assign("spent", effort_value(exact.spent));
  write_position(part, exact.place, vectors);
  part.assign("words", exact.words);
  part.assign("checksum", exact_checksum(part, state));
  return part;
}

// What a later run needs to know, beside the secants and observations.
void write_warm_start(octave_scalar_map &state, const job &task,
                      const run &ended) {
  const ikm_status &status = ended.status();
  const bool solved = status.outcome == IKM_CONVERGED && status.sigma == 0;
  state.assign("exact_answers",
               solved || (status.sigma == 0 && task.config.warm.exact));
  state.assign("attracts", solved &&
                               has(task.config.method, IKM_ADAPTS_TO_NOISE) &&
                               !status.repelling && !status.unreached);
  const octave_value earlier = task.past.warm.earlier_observations();
  if (earlier.is_defined() && !solved)
    state.assign("earlier_observations", earlier);
}

} // namespace

void reject_damaged(caller who, const std::string &evidence) {
  who.fail("damaged-state",
           "output.state is damaged: " + evidence +
               "; JSON and a save_precision below 17 do that, so keep it with "
               "save -binary, or start ikm_solve from the x that you have");
}

octave_value effort_value(ikm_effort effort) {
  octave_scalar_map counts;
  counts.assign("calls", effort.calls);
  counts.assign("updates", effort.updates);
  counts.assign("samples", effort.samples);
  return counts;
}

ikm_effort read_effort(const octave_value &numbers) {
  return {real_number(field_of(numbers, "calls")),
          real_number(field_of(numbers, "updates")),
          real_number(field_of(numbers, "samples"))};
}

position read_position(const octave_scalar_map &part) {
  return {part.getfield("query"), part.getfield("answer"),
          real_number(part.getfield("answered")) == 1,
          real_number(part.getfield("repeating")) == 1};
}

octave_scalar_map write_state(const job &task, const run &ended,
                              const octave_value &x) {
  const bool cut_short = ended.was_cut_short();
  const bool stepwise = ended.is_stepwise();
  const resume_point from = ended.where_to_resume();
  octave_scalar_map state;
  state.assign("format", state_format);
  state.assign("version", state_version);
  state.assign("driver", ended.driver());
  state.assign("finished", !cut_short);
  state.assign("converged", ended.status().outcome == IKM_CONVERGED);
  state.assign("horizon", task.horizon);
  state.assign("options", stored_options(task));
  if (cut_short && !stepwise)
    state.assign("left",
                 effort_value(effort_left(task.config, from.exact.spent)));
  state.assign("calls", stepwise ? from.calls : ended.calls());
  state.assign("samples", stepwise ? from.samples : ended.samples());
  state.assign("iterations", ended.updates());
  state.assign("offset", task.past.offset);
  state.assign("sigma", ended.status().sigma);
  state.assign("first_residual", ended.status().first_residual);
  state.assign("complex", ended.vectors().complex());
  state.assign("generators", ended.generator_marks());
  state.assign("x", x);
  if (!task.form.plain())
    state.assign("layout", arrangement_of(x));
  if (cut_short || !stepwise)
    add_portable_part(state, ended.solver(), ended.vectors(), task.config);
  if (!stepwise)
    write_warm_start(state, task, ended);
  if (cut_short && stepwise)
    write_position(state, from.exact.place, ended.vectors());
  if (from.too_large)
    state.assign("too_large", true);
  state.assign("checksum", checksum(state));
  if (!from.exact.driver.empty())
    state.assign("exact", write_exact(from.exact, ended.vectors(), state));
  return state;
}

bool holds_state(const octave_value &saved) {
  return is_state(saved) || is_state(field_of(saved, "state")) ||
         is_state(field_of(field_of(saved, "output"), "state"));
}

octave_scalar_map find_output(caller who, const octave_value &saved) {
  if (!holds_state(saved))
    who.fail("invalid-state",
             "output is " + describe(saved) +
                 " with no state of ikm's in it; pass the fourth output of "
                 "ikm_solve or ikm_resume, or the second of ikm_last, from "
                 "release 0.2.0 or later, or start ikm_solve from your x");
  if (is_state(field_of(saved, "state")))
    return saved.scalar_map_value();
  if (!is_state(saved))
    return field_of(saved, "output").scalar_map_value();
  octave_scalar_map output;
  output.assign("state", saved);
  return output;
}

octave_scalar_map read_state(caller who, const octave_scalar_map &output) {
  octave_scalar_map state = output.getfield("state").scalar_map_value();
  const double version = real_number(state.getfield("version"));
  if (version > state_version)
    who.fail("newer-state", "output.state has format version " +
                                number_text(version) +
                                ", from a newer release; this one reads up to "
                                "version " +
                                number_text(state_version) + ", so update ikm");
  octave_scalar_map summed = state;
  summed.rmfield("checksum");
  summed.rmfield("exact");
  if (real_number(state.getfield("checksum")) != checksum(summed))
    reject_damaged(who, "its checksum does not match");
  if (version == 1)
    upgrade_version_1(state);
  if (version <= 2)
    upgrade_version_2(state);
  if (state.isfield("layout")) {
    const octave_value x =
        rearranged(state.getfield("x"), state.getfield("layout").array_value());
    if (!x.is_defined())
      reject_damaged(who, "x has lost its form");
    state.assign("x", x);
  }
  return state;
}

exact_state read_exact(caller who, const octave_scalar_map &state) {
  const octave_value build = field_of(state.getfield("exact"), "build");
  if (!is_text(build) || build.string_value() != ikm_build_id())
    return {};
  const octave_scalar_map part = state.getfield("exact").scalar_map_value();
  if (real_number(part.getfield("checksum")) != exact_checksum(part, state))
    reject_damaged(who, "the checksum of its exact part does not match");
  return {part.getfield("driver").string_value(),
          part.getfield("words").uint32_array_value(), read_position(part),
          read_effort(part.getfield("spent"))};
}

} // namespace ikm
