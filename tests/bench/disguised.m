## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## A problem in a disguise: a change that leaves its answer as it is, and so
## should change neither the solver's verdict nor, by much, its cost.
##
## With no argument, this returns the names of the disguises.  Otherwise PROBLEM
## has the fields T and x1, ANSWER is its fixed point, and ACCURACY is the share
## of an entry by which a good answer may be off.  The result has the fields T,
## x1, options (a cell for ikm_solve) and undo, which turns a point of the
## disguised problem into one of the original.  The draws come from rand.

function problem = disguised (problem, name, answer, accuracy = 1e-6)

  if (nargin == 0)
    problem = {"residual times 1e-4", "residual times 0.03", ...
               "residual times 30", "residual times 1e3", "x times 1e-9", ...
               "x times 1e9", "each entry in its own unit", ...
               "start at the answer", "start near the answer", ...
               "constant entry 0", "constant entry 1e15", ...
               "constant entry -Inf", "answers rounded", "bounds never met"};
    return;
  endif

  [T, x1] = deal (problem.T, problem.x1);
  problem = struct ("T", T, "x1", x1, "options", {{}}, "undo", @(x) x);
  number = str2double (regexp (name, '\S+$', "match", "once"));
  switch (regexprep (name, ' [-0-9]\S*$', ""))
    case "residual times"
      problem.T = @(x) x + number * (T (x) - x);
    case "x times"
      problem = in_units (problem, number);
    case "each entry in its own unit"
      problem = in_units (problem, 10 .^ (6 * rand (size (x1)) - 3));
    case "start at the answer"
      problem.x1 = answer;
    case "start near the answer"
      problem.x1 = answer .* (1 + 5 * accuracy * (2 * rand (size (x1)) - 1));
    case "constant entry"
      problem.undo = undo = @(x) reshape (x(1:end-1), size (x1));
      problem.T = @(x) [T(undo (x))(:); number];
      problem.x1 = [x1(:); merge(rand () < 0.5, number, 0)];
    case "answers rounded"
      problem.T = @(x) round (1e10 * T (x)) / 1e10;
    case "bounds never met"
      if (isreal (answer) && isreal (x1))
        problem.options = {"LowerBound", -1e100, "UpperBound", 1e100};
      endif
    otherwise
      error ("disguised: there is no disguise \"%s\"", name);
  endswitch

endfunction

function problem = in_units (problem, units)
  T = problem.T;
  problem.T = @(x) units .* T (x ./ units);
  problem.x1 .*= units;
  problem.undo = @(x) x ./ units;
endfunction
