// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/option_list.h"

#include <octave/parse.h>

#include "glue/args/option_table.h"

namespace ikm {
namespace {

bool holds(const octave_scalar_map &defaults, const std::string &name,
           const octave_value &value) {
  for (auto field = defaults.begin(); field != defaults.end(); field++)
    if (same_ignoring_case(name, defaults.key(field).c_str())) {
      const octave_value &standard = defaults.contents(field);
      return is_text(standard) && is_text(value)
                 ? standard.string_value() == value.string_value()
                 : real_number(standard) == real_number(value);
    }
  return false;
}

// Whether the struct was made from optimset ("ikm_solve").
bool extends(const octave_scalar_map &fields,
             const octave_scalar_map &defaults) {
  for (auto field = defaults.begin(); field != defaults.end(); field++)
    if (!defaults.contents(field).isempty() &&
        !fields.isfield(defaults.key(field)))
      return false;
  return true;
}

bool is_registered(const std::string &name) {
  const Array<std::string> known =
      octave::feval("__all_opts__", octave_value_list(), 1)(0).cellstr_value();
  return find_name(name, {known.data(), known.data() + known.numel()}) >= 0;
}

bool is_schedule_field(const std::string &name) {
  return find_name(name, {"alpha", "beta"}) >= 0;
}

std::string option_hint(const std::string &name, const name_list &names) {
  const auto takes = [&names](const char *option) {
    return find_name(option, names) >= 0;
  };
  const char *const synonyms[][2] = {
      {"a", "Tuning"},       {"lambda", "Relaxation"},
      {"tol", "TolFun"},     {"tolerance", "TolFun"},
      {"x0", "Previous"},    {"algorithm", "Method"},
      {"verbose", "Display"}};
  for (const auto &pair : synonyms)
    if (same_ignoring_case(name, pair[0]) && takes(pair[1]))
      return name_hint(pair[1], {pair[1]});
  if (!takes("Method"))
    return name_hint(name, names);
  if (is_schedule_field(name))
    return "alpha and beta are fields of ikm_solve's option \"Schedule\"";
  if (same_ignoring_case(name, "K"))
    return "K is an argument of its own, before the options";
  if (find_name(name, method_names()) >= 0)
    return "did you mean \"Method\", \"" + name + "\"?";
  return name_hint(name, names);
}

[[noreturn]] void reject_name(caller who, const std::string &name,
                              const name_list &names) {
  who.fail("unknown-option",
           "unknown option \"" + name + "\"; " + option_hint(name, names));
}

void drop_field(caller who, const std::string &name, const octave_value &value,
                const name_list &names) {
  if (find_name(name, option_names()) < 0) {
    if (!is_registered(name))
      reject_name(who, name, names);
  } else if (!is_some_default(name, value)) {
    who.warn("unused-option", "option \"" + name +
                                  "\" is ikm_solve's, and has no effect "
                                  "here; " +
                                  name_hint(name, names));
  }
}

void read_struct(caller who, const octave_value &argument,
                 const name_list &names, std::vector<given_option> &given) {
  if (argument.numel() != 1)
    who.fail("invalid-option",
             "the options must be one struct, not " + describe(argument) +
                 "; struct () makes an array from a cell value");
  const octave_scalar_map fields = argument.scalar_map_value();
  if (fields.isfield("alpha") && fields.isfield("lambda") &&
      find_name("Schedule", names) >= 0)
    who.fail("unknown-option", "this struct is a schedule, not a set of "
                               "options; put the name \"Schedule\" before it");
  const octave_scalar_map defaults = option_defaults();
  const bool from_defaults = extends(fields, defaults);
  for (auto field = fields.begin(); field != fields.end(); field++) {
    const std::string name = fields.key(field);
    const octave_value &value = fields.contents(field);
    if (value.isempty() || (from_defaults && holds(defaults, name, value)))
      continue;
    const int index = find_name(name, names);
    if (index >= 0)
      given.push_back({index, value, true});
    else
      drop_field(who, name, value, names);
  }
}

} // namespace

bool is_some_default(const std::string &name, const octave_value &value) {
  if (holds(option_defaults(), name, value))
    return true;
  for (const char *solver :
       {"fzero", "fsolve", "fminunc", "fminbnd", "fminsearch"})
    if (holds(octave::feval("optimset", ovl(solver), 1)(0).scalar_map_value(),
              name, value))
      return true;
  return false;
}

std::vector<given_option> read_option_list(caller who,
                                           const octave_value_list &args,
                                           int first, const name_list &names) {
  std::vector<given_option> given;
  const auto count = static_cast<int>(args.length());
  int i = first;
  for (; i < count && !args(i).is_string() &&
         (args(i).isstruct() || args(i).isempty());
       i++)
    if (!args(i).isempty())
      read_struct(who, args(i), names, given);
  for (; i < count; i += 2) {
    if (!is_text(args(i)))
      who.fail("invalid-option",
               "an option's name is expected, not " + describe(args(i)) +
                   "; give options as pairs of a name and a value, after any "
                   "options struct");
    const std::string name = args(i).string_value();
    const int index = find_name(name, names);
    if (index < 0)
      reject_name(who, name, names);
    if (i + 1 == count)
      who.fail("invalid-option", "option \"" + name +
                                     "\" has no value; give options as pairs "
                                     "of a name and a value");
    given.push_back(
        {index, args(i + 1).isempty() ? octave_value() : args(i + 1), false});
  }
  return given;
}

} // namespace ikm
