## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## bench_rivals ("constants") prints what the rivals' constants are chosen from:
## each one's score at its defaults, and with one constant changed at a time.
## bench_rivals () scores all methods on other problems.  A cell of names as
## second argument picks some rows.
##
## A score is a geometric mean, over horizons and problems, of the true residual
## divided by D / K + sigma / sqrt (K).

function bench_rivals (part = "held-out", names = {})

  if (strcmp (part, "constants"))
    vary_constants (names);
  else
    score_held_out (names);
  endif

endfunction

function vary_constants (names)
  problems = cellfun (@problem, {"shift", "shift", "lasso", "lasso", "game", ...
                                 "lp", "td", "pagerank"},
                      {0.01, 0.3, 0.01, 0.3, 0.1, 0.03, 0, 0});
  problems(end+1) = least_squares (problems(end));
  problems(end+1) = from_afar (problem ("td", 0));
  factors = {"halpern_batch", 10; "dual_ohm", [2, 2]; "rain", [4, 4, 2];
             "halpern_page", [4, 4]; "vr_ghal", [2, 2, 2]; "afp", [10, 1.5]};
  for row = factors(isempty (names) | ismember (factors(:,1), names),:)'
    name = ["ikm_rivals.", row{1}];
    defaults = str2num (regexp (fileread (which (name)), ', c = (.*?)\)',
                                "tokens", "once"){1});
    changes = full (diag (row{2} - 1)) + 1;
    for c = [defaults; defaults ./ changes; defaults .* changes]'
      known = @(p) {p.D, p.sigma, p.norm}(1:nargin (str2func (name)) - 4);
      own = @(p) {@(T, x1, K) feval(name, T, x1, K, known (p){:}, c')};
      each = arrayfun (@(p) scores (p, own (p), [300, 3000], 1), problems);
      printf ("%-14s %-24s %5.2f\n", row{1}, mat2str (c', 3), geomean (each));
    endfor
  endfor
endfunction

function score_held_out (chosen)
  methods = {"ikm", "auto", "km-average", "km-decay", "halpern-batch", ...
             "dual-ohm", "rain", "halpern-page", "vr-ghal", "afp"};
  methods = methods(isempty (chosen) | ismember (methods, chosen));
  names = {"rotation", "feasibility", "logistic", "qlearning", "em"};
  problems = cellfun (@problem, names, {0.1, 0.1, 0, 0, 0.1});
  table = cell2mat (arrayfun (@(p) scores (p, methods, [300, 1000, 3000], 10),
                              problems, "UniformOutput", false));
  printf ("%-14s%s\n", "", sprintf (" %11s", names{:}, "all"));
  for i = 1:numel (methods)
    printf ("%-14s%s\n", methods{i},
            sprintf (" %11.2f", table(i,:), geomean (table(i,:))));
  endfor
endfunction

## NOISE is added as a multiple of D.  Sampling noise is taken at the solution.
function p = problem (name, noise)
  p = ikm_problem (name, "Noise", noise * ikm_problem (name).D);
  if (isempty (p.sigma))
    x = ikm_solve (p.T, p.x1);
    rand ("state", 1);
    p.sigma = sqrt (mean (arrayfun (@(~) sumsq ((p.oracle (x) - p.T (x))(:)),
                                    1:200)));
  endif
endfunction

## Gradient steps on one sampled row.  Unlike the others', its samples are far
## from nonexpansive.  It takes the place of the problem P.
function p = least_squares (p)
  randn ("state", 1);
  A = randn (200, 10) .* logspace (0, -1, 10);
  b = A * randn (10, 1) + randn (200, 1) / 2;
  step = @(x, A, b, scale) x - scale * A' * (A * x - b);
  scale = 1 / norm (A) ^ 2;
  on_row = @(x, i) step (x, A(i,:), b(i), 200 * scale);
  p.T = @(x) step (x, A, b, scale);
  p.oracle = @(x) on_row (x, ceil (200 * rand ()));
  [p.x1, x] = deal (zeros (10, 1), A \ b);
  [p.D, p.norm] = deal (norm (x), 2);
  p.sigma = sqrt (mean (arrayfun (@(i) sumsq (on_row (p.x1, i) - p.T (p.x1)),
                                  1:200)));
endfunction

## Sampling noise that is small beside D.
function p = from_afar (p)
  p.x1 += 100;
  p.D = norm (ikm_solve (p.T, p.x1) - p.x1);
endfunction

function s = scores (p, methods, K, trials)
  r = ikm_compare (p, K, "Methods", methods, "Trials", trials,
                   "Display", "off");
  s = geomean (r.residual ./ (p.D ./ K + p.sigma ./ sqrt (K)));
endfunction

function g = geomean (values)
  g = exp (mean (log (values), 2));
endfunction
