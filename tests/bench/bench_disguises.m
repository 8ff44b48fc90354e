## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints how "auto" fares on all problems of the benchmark, drawn with the
## VARIANTS, in each of their disguises.  See solve_disguised.

function bench_disguises (variants)

  budget = 20000;
  names = [disguised(), {"resumed", "resumed by another build"}];
  [verdicts, calls] = deal ("", []);
  for variant = variants
    for problem = all_problems (variant)
      rand ("state", variant);
      [verdict, counts] = solve_disguised (problem{1}, names, budget);
      if (! isempty (verdict))
        [verdicts(end+1,:), calls(end+1,:)] = deal (verdict, counts);
      endif
      if (any (verdict == "w"))
        printf ("wrong: %s, %s\n", problem{1}.name,
                strjoin (names(verdict == "w"), ", "));
      endif
    endfor
  endfor

  printf ("\nDisguises of the %d problems that are solved as given.\n",
          rows (verdicts));
  printf ("Many have more than one fixed point.  Calls are over those as ");
  printf ("given.\n\n%-28s%8s%15s%7s%7s\n", "", "solved", "other answer",
          "wrong", "calls");
  for j = 1:numel (names)
    solved = verdicts(:,j) == "." | verdicts(:,j) == "o";
    printf ("%-28s%7.1f%%%15d%7d%7.2f\n", names{j}, 100 * mean (solved),
            sum (verdicts(:,j) == "ow"),
            exp (mean (log (calls(solved,j+1) ./ calls(solved,1)))));
  endfor

endfunction

function problems = all_problems (variant)
  equations = equation_problems ();
  for i = 1:numel (equations)
    equations(i).T = @(x) x - equations(i).f (x);
  endfor
  groups = {call_problems(variant), basin_problems(variant), ...
            basin_problems(variant, {"held_out"}), ...
            krylov_problems(variant)(10:end), proximal_problems(variant), ...
            draw_problems("erratic", variant), equations};
  problems = cellfun (@(group) num2cell (group(:)'), groups,
                      "UniformOutput", false);
  problems = [problems{:}];
endfunction
