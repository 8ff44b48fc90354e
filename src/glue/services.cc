// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The work of __ikm__ (service, ...).

#include <octave/interpreter.h>
#include <octave/parse.h>
#include <octave/version.h>

#include "core/platform/processes.h"
#include "glue/args/callback.h"
#include "glue/args/option_list.h"
#include "glue/args/option_table.h"
#include "glue/entries.h"
#include "glue/host/functions.h"
#include "glue/host/generators.h"
#include "glue/host/memory.h"
#include "glue/host/pipes.h"
#include "glue/value/packing.h"

namespace ikm {
namespace {

name_list as_names(const octave_value &cell) {
  const Array<std::string> names = cell.cellstr_value();
  return {names.data(), names.data() + names.numel()};
}

// (caller, arguments, defaults): the defaults, overlaid.
octave_value overlay_options(caller who, const octave_value_list &args) {
  const octave_scalar_map defaults = args(3).scalar_map_value();
  const name_list names = as_names(Cell(defaults.fieldnames()));
  octave_scalar_map chosen = defaults;
  for (const given_option &given :
       read_option_list(who, args(2).cell_value(), 0, names)) {
    const std::string &name = names.at(given.index);
    chosen.assign(name, given.value.is_defined() ? given.value
                                                 : defaults.contents(name));
  }
  return chosen;
}

// (caller, id, kind, name, names): the index of the name.
octave_value match_name(caller who, const octave_value_list &args) {
  const std::string id = args(2).string_value();
  const std::string kind = args(3).string_value();
  const name_list names = as_names(args(5));
  if (!is_text(args(4)))
    who.fail(id.c_str(), "give the " + kind + " by name, as one of " +
                             quoted(names) + ", not " + describe(args(4)));
  const std::string name = args(4).string_value();
  const int index = find_name(name, names);
  if (index < 0)
    who.fail(id.c_str(), "unknown " + kind + " \"" + name + "\"; " +
                             name_hint(name, names));
  return index + 1.0;
}

// (caller, bytes, what, remedy)
octave_value check_memory(caller who, const octave_value_list &args) {
  require_memory(who, args(2).double_value(), args(3).string_value().c_str(),
                 args(4).string_value().c_str());
  return true;
}

// (caller, name, value, like)
octave_value pack_value(caller who, const octave_value_list &args) {
  return packing(who, "x1", args(4))
      .pack("wrong-size", args(2).string_value(), args(3));
}

// (caller, column, like)
octave_value unpack_value(caller who, const octave_value_list &args) {
  return packing(who, "x1", args(3)).unpack(args(2));
}

octave_value describe_value(caller /*who*/, const octave_value_list &args) {
  return describe(args(1));
}

octave_value list_methods(caller /*who*/, const octave_value_list & /*args*/) {
  return Cell(string_vector(method_names()));
}

octave_value read_generators(caller /*who*/,
                             const octave_value_list & /*args*/) {
  return generators().fingerprint();
}

// (caller, handle): its value. The generators are put back, so that the next
// call gets the same random numbers.
octave_value call_and_rewind(caller /*who*/, const octave_value_list &args) {
  const generators before;
  const octave_value_list values = octave::feval(args(2), ovl(), 1);
  before.rewind();
  return values(0);
}

// The names to register with optimset. It takes a prefix for the whole name,
// and after Octave 7 refuses an ambiguous one: Damping would spoil "D".
octave_value registered_options(caller /*who*/,
                                const octave_value_list & /*args*/) {
  octave_scalar_map defaults = option_defaults();
  if (OCTAVE_MAJOR_VERSION > 7)
    defaults.rmfield(option_at(opt_damping).name);
  return defaults;
}

// (caller, handle, name)
octave_value find_scoped(caller /*who*/, const octave_value_list &args) {
  return scoped_function(args(2), args(3).string_value());
}

// (caller, folder, name)
octave_value find_private(caller /*who*/, const octave_value_list &args) {
  return private_function(args(2).string_value(), args(3).string_value());
}

octave_value print_code(caller /*who*/, const octave_value_list &args) {
  return printed_code(args(1));
}

octave_value list_prompt(caller /*who*/, const octave_value_list & /*args*/) {
  return prompt_functions();
}

octave_value own_pipe(caller /*who*/, const octave_value_list &args) {
  return ikm_own_pipe(args(1).int_value());
}

octave_value stop_worker(caller /*who*/, const octave_value_list &args) {
  const Array<int> link = args(1).int_vector_value();
  ikm_end_worker(link(0), link(1), link(2));
  return true;
}

octave_value become_worker(caller /*who*/, const octave_value_list &args) {
  // `clear all` in T must not unload the code that watches the session.
  octave::interpreter::the_interpreter()->mlock();
  ikm_become_worker(args(1).int_value());
  return true;
}

// (caller, link, value)
octave_value send_message(caller /*who*/, const octave_value_list &args) {
  send_value(args(2).row_vector_value(), args(3));
  return true;
}

// (caller, links, seconds)
octave_value receive_message(caller /*who*/, const octave_value_list &args) {
  return receive_value(args(2).matrix_value(), args(3).double_value());
}

octave_value call_whole(caller /*who*/, const octave_value_list &args) {
  return call_undisturbed(args(1));
}

struct service {
  const char *name;
  int arguments; // of which the first, if there are several, is the caller
  octave_value (*run)(caller, const octave_value_list &);
};

const service services[] = {
    // clang-format off
    {"options",    3, overlay_options},
    {"match",      5, match_name},
    {"memory",     4, check_memory},
    {"pack",       4, pack_value},
    {"unpack",     3, unpack_value},
    {"describe",   1, describe_value},
    {"defaults",   0, registered_options},
    {"methods",    0, list_methods},
    {"generators", 0, read_generators},
    {"rewinding",  2, call_and_rewind},

    // For the workers of UseParallel.
    {"scoped",           3, find_scoped},
    {"private",          3, find_private},
    {"code",             1, print_code},
    {"prompt-functions", 0, list_prompt},
    {"own-pipe",         1, own_pipe},
    {"stop-worker",      1, stop_worker},
    {"become-worker",    1, become_worker},
    {"send",             3, send_message},
    {"receive",          3, receive_message},
    {"undisturbed",      1, call_whole},
    // clang-format on
};

} // namespace

octave_value_list serve(octave::interpreter &interpreter,
                        const octave_value_list &args, int /*outputs*/) {
  const ignored_outputs_shield shield(interpreter);
  for (const service &row : services)
    if (args.length() == row.arguments + 1 && is_text(args(0)) &&
        args(0).string_value() == row.name) {
      const std::string name =
          row.arguments > 1 && is_text(args(1)) ? args(1).string_value() : "";
      if (row.arguments < 2 || !name.empty())
        return ovl(row.run(caller{name.c_str()}, args));
    }
  caller{"__ikm__"}.fail("invalid-call",
                         "this function is internal; see \"help ikm\"");
}

} // namespace ikm
