## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how often "auto", SQUAREM and ACX end at the answer of plain iteration
## on the DRAWS of basin_problems, and the calls that they need.  A second
## argument names its groups.

function bench_basins (draws, varargin)

  ## A row for each run: the kind, plain calls, three calls and three verdicts.
  runs = [];
  for draw = draws
    problems = basin_problems (draw, varargin{:});
    for kind = 1:numel (problems)
      [calls, right, plain] = compare_basin (problems(kind),
                                             {"squarem", "acx"}, 5000);
      if (! isempty (calls))
        runs(end+1,:) = [kind, plain, calls, right];
      endif
    endfor
  endfor

  printf ("\nMaps with several fixed points, where plain iteration reaches ");
  printf ("one.\nCalls are geometric means.  A miss is another answer, or ");
  printf ("none.\nRatios leave out a rival's misses.\n\n");
  printf ("%-35s%26s%15s%21s\n", "", "calls", "misses", "auto over");
  printf ("%-31s%4s%7s%7s%6s%6s%5s%5s%5s%7s%7s%7s\n", "", "runs", "plain",
          "auto", "SQ", "ACX", "auto", "SQ", "ACX", "SQ", "better", "worst");
  for kind = unique (runs(:,1))'
    print_row (problems(kind).name, runs(runs(:,1) == kind,:));
  endfor
  printf ("\n");
  print_row ("all", runs);
  printf ("Runs above 1.5, 2 and 2.5 times the better rival: %d, %d and %d\n",
          sum (ratios (runs)(:,2) > [1.5, 2, 2.5]));

endfunction

function r = ratios (runs)
  rivals = merge (runs(:,7:8) > 0, runs(:,4:5), NaN);
  r = runs(:,3) ./ [rivals(:,1), min(rivals, [], 2)];
endfunction

function print_row (name, runs)
  typical = @(A) cellfun (@(a) exp (mean (log (a(isfinite (a))))),
                          num2cell (A, 1));
  printf ("%-31s%4d%7.0f%7.0f%6.0f%6.0f%5d%5d%5d%7.2f%7.2f%7.2f\n", name,
          rows (runs), typical (runs(:,2:5)), sum (! runs(:,6:8), 1),
          typical (ratios (runs)), max (ratios (runs)(:,2)));
endfunction
