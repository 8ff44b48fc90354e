## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Says how a method appears in every figure and printed table.  LABEL is its
## readable name, and LOOK is a struct of line properties.  NAME is what one
## types for "Method", or the label itself.  Any other NAME is its own label,
## and has an empty LOOK.

function [label, look] = plot_method (name)

  ## The first seven colours are Okabe and Ito's, for the colour-blind.
  table = {
    "ikm",           "iKM",                 [0, 114, 178],   "-",  "o";
    "km",            "KM",                  [213, 94, 0],    "--", "s";
    "km-average",    "averaged KM",         [230, 159, 0],   "-.", "v";
    "km-sqrt",       "small-step KM",       [204, 121, 167], ":",  "d";
    "halpern",       "Halpern",             [0, 158, 115],   "-.", "^";
    "fastkm",        "Fast KM",             [86, 180, 233],  ":",  "d";
    "auto",          "auto",                [0, 0, 0],       "-",  "p";
    "picard",        "plain iteration",     [136, 34, 85],   "--", "x";
    "anderson",      "Anderson",            [153, 153, 51],  "--", "+";
    "custom",        "custom",              [90, 110, 130],  "-",  "*";
    "km-decay",      "decaying-step KM",    [140, 81, 10],   "--", "<";
    "halpern-batch", "minibatch Halpern",   [17, 119, 51],   ":",  ">";
    "halpern-page",  "Halpern with PAGE",   [102, 194, 60],  "--", "h";
    "dual-ohm",      "S-Dual-OHM",          [170, 68, 153],  "-.", "s";
    "rain",          "RAIN",                [200, 20, 50],   "--", "^";
    "vr-ghal",       "VR-GHAL",             [51, 34, 136],   ":",  "*";
    "afp",           "stochastic AFP",      [68, 170, 170],  "-.", "x"};

  [label, look] = deal (name, []);
  row = find (any (strcmpi (name, table(:,1:2)), 2), 1);
  if (! isempty (row))
    label = table{row,2};
    look = struct ("color", table{row,3} / 255, "linestyle", table{row,4},
                   "marker", table{row,5});
  endif

endfunction
