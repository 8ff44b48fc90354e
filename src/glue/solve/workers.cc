// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/workers.h"

#include <numeric>

#include <octave/parse.h>

namespace ikm {

const octave_value &reply::value() const {
  if (answer.is_defined())
    return answer;
  if (identifier.empty())
    error("%s", message.c_str());
  error_with_id(identifier.c_str(), "%s", message.c_str());
}

workers::workers(job &task, const octave_value &T) {
  if (!task.parallel)
    return;
  const octave_value handle =
      is_text(T) ? octave::feval("str2func", ovl(T), 1)(0) : T;
  m_pool = octave::feval(
      "__ikm_pool__",
      ovl("open", task.who.name, handle, task.opts.value(opt_use_parallel)),
      1)(0);
  m_size = m_pool.scalar_map_value().getfield("size").int_value();
  if (!task.config.batches)
    task.config.queries = m_size;
}

std::vector<reply>
workers::map(const std::vector<octave_value_list> &arguments) {
  constexpr int attempts = 3;
  std::vector<reply> replies(arguments.size());
  std::vector<std::size_t> open(arguments.size());
  std::iota(open.begin(), open.end(), 0);
  for (int attempt = 0; attempt < attempts && !open.empty(); attempt++) {
    Cell list(1, static_cast<octave_idx_type>(open.size()));
    for (octave_idx_type i = 0; i < list.numel(); i++)
      list(i) = arguments[open[i]].cell_value();
    const octave_value_list results =
        octave::feval("__ikm_pool__", ovl("map", m_pool, list), 3);
    m_pool = results(2);
    const Cell answers = results(0).cell_value();
    const Cell errors = results(1).cell_value();
    std::vector<std::size_t> lost;
    for (octave_idx_type i = 0; i < list.numel(); i++) {
      reply &outcome = replies[open[i]];
      if (errors(i).isempty()) {
        outcome.answer = answers(i);
        continue;
      }
      const octave_scalar_map failure = errors(i).scalar_map_value();
      outcome.identifier = failure.getfield("identifier").string_value();
      outcome.message = failure.getfield("message").string_value();
      if (outcome.identifier == "ikm:lost-worker")
        lost.push_back(open[i]);
    }
    open = lost;
  }
  return replies;
}

} // namespace ikm
