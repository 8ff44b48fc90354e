// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include <octave/interpreter.h>
#include <octave/oct.h>

DEFMETHOD_DLD(bare_calls, interpreter, args, ,
              "bare_calls (T, x, count): the floor, feval and nothing else") {
  const octave_value_list argument = ovl(args(1));
  for (octave_idx_type left = args(2).idx_type_value(); left > 0; left--)
    interpreter.feval(args(0), argument, 1);
  return {};
}
