// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/solve/workers.h"

#include <octave/parse.h>

namespace ikm {

octave_value_list workers::ask(const octave_value_list &request, int outputs) {
  octave_value_list results = octave::feval("__ikm_pool__", request, outputs);
  m_pool = results(0);
  const octave_value trouble = m_pool.scalar_map_value().getfield("trouble");
  if (!trouble.isempty())
    throw unfit_workers{trouble.string_value()};
  return results;
}

workers::workers(job &task, const octave_value &T) {
  if (!task.parallel)
    return;
  const octave_value handle =
      is_text(T) ? octave::feval("str2func", ovl(T), 1)(0) : T;
  ask(ovl("open", task.who.name, handle, task.opts.value(opt_use_parallel),
          task.workers),
      1);
  m_size =
      static_cast<int>(m_pool.scalar_map_value().getfield("workers").numel());
  if (!task.config.batches)
    task.config.queries = m_size;
}

void workers::submit(const Cell &arguments) {
  m_outcomes.assign(arguments.numel(), {});
  ask(ovl("submit", m_pool, arguments), 1);
}

void workers::wait_for(std::size_t call) {
  while (m_outcomes[call].nfields() == 0) {
    const octave_value_list next = ask(ovl("next", m_pool), 3);
    m_outcomes[next(1).idx_type_value() - 1] = next(2).scalar_map_value();
  }
}

bool workers::has_answer(std::size_t call) const {
  const octave_scalar_map &outcome = m_outcomes[call];
  return outcome.nfields() > 0 && outcome.getfield("error").isempty();
}

octave_value workers::answer(std::size_t call) {
  if (!has_answer(call)) {
    const auto index = static_cast<double>(call + 1);
    m_outcomes[call] = ask(ovl("retry", m_pool, index, m_outcomes[call]), 2)(1)
                           .scalar_map_value();
  }
  if (!has_answer(call))
    octave::feval("rethrow", ovl(m_outcomes[call].getfield("error")));
  return m_outcomes[call].getfield("answer");
}

void workers::confirm() {
  if (*this)
    ask(ovl("confirm", m_pool), 1);
}

} // namespace ikm
