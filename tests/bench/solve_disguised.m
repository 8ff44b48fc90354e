## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Solves one of the benchmark's problems with the default options, as it is
## given and in each of the disguises NAMES.  Two more names stand for a run
## that is stopped half way and resumed: "resumed", and "resumed by another
## build".  CALLS has the calls of each run, the one as given first.  VERDICTS
## has a letter for each disguise, and is empty if the problem as given is not
## solved within BUDGET calls.
##
##   "."  solved: the answer is that of the problem as given
##   "o"  solved, but at another fixed point
##   "u"  unsolved, and the run says so
##   "w"  wrong: info is 1, but x is not near a fixed point

function [verdicts, calls] = solve_disguised (problem, names, budget)

  warning ("off", "Octave:singular-matrix", "local");
  warning ("off", "Octave:nearly-singular-matrix", "local");
  if (! isfield (problem, "key") || isempty (problem.key))
    problem.key = @(x) x;
  endif
  quiet = {"Display", "off"};
  verdicts = "";
  [answer, ~, info, output] = ikm_solve (problem.T, problem.x1, quiet{:},
                                         "MaxFunEvals", budget);
  calls = output.funcCount;
  if (info != 1)
    return;
  endif

  for name = names
    try
      if (strncmp (name{1}, "resumed", 7))
        [x, info, output] = resumed (problem, name{1}, calls(1), budget);
      else
        p = disguised (problem, name{1}, answer);
        [x, ~, info, output] = ikm_solve (p.T, p.x1, p.options{:}, quiet{:},
                                          "MaxFunEvals", budget);
        x = p.undo (x);
      endif
      calls(end+1) = output.funcCount;
    catch
      ## T has raised an error outside its domain.
      [info, calls(end+1)] = deal (-2, budget);
    end_try_catch
    if (info != 1)
      verdicts(end+1) = "u";
    elseif (agree (problem.key (x), problem.key (answer)))
      verdicts(end+1) = ".";
    else
      ## No fixed point is near x if a much stricter run leads away from it.
      ## Anderson's method also goes to one that repels.
      polished = ikm_solve (problem.T, x, quiet{:}, "Method", "anderson",
                            "MaxFunEvals", 2000, "TolFun", 1e-13 * norm (x(:)));
      verdicts(end+1) = merge (agree (x, polished), "o", "w");
    endif
  endfor

endfunction

function yes = agree (a, b)
  yes = norm (a(:) - b(:)) <= 1e-4 * norm (b(:)) + 1e-7;
endfunction

function [x, info, output] = resumed (problem, name, calls, budget)
  [~, ~, ~, output] = ikm_solve (problem.T, problem.x1, "Display", "off",
                                 "MaxFunEvals", ceil (calls / 2));
  if (! strcmp (name, "resumed") && isfield (output.state, "exact"))
    output.state = rmfield (output.state, "exact");
  endif
  [x, ~, info, output] = ikm_resume (problem.T, output, "MaxFunEvals", budget,
                                     "Display", "off");
endfunction
