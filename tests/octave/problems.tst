## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

%!function [answer, data] = solved (varargin)
%!  p = ikm_problem (varargin{:});
%!  answer = p.solution (ikm_solve (p.T, p.x1, "TolFun", 1e-11));
%!  data = p.data;
%!endfunction

## Each oracle has T as its mean and sigma as its noise, and the bound holds.
%!test
%! names = ikm_problem ();
%! assert (names', {"rotation", "shift", "feasibility", "lasso", "tv", ...
%!                  "game", ...
%!                  "lp", "logistic", "td"});
%! assert (numel (strfind (evalc ("ikm_problem ()"), "\n")), 9);
%! for name = names'
%!   p = ikm_problem (name{1});
%!   x = p.x1 + randn (size (p.x1)) / 10;
%!   noise = cell2mat (arrayfun (@(k) (p.oracle (x) - p.T (x))(:), 1:400,
%!                               "UniformOutput", false));
%!   sigma = sqrt (mean (sumsq (noise)));
%!   assert (sigma > 0 && norm (mean (noise, 2)) < 3 * sigma / 20);
%!   assert (isempty (p.sigma) || abs (sigma / p.sigma - 1) < 0.1);
%!   assert (! ikm_check (p.T, p.x1, "Display", "off",
%!                        "MaxFunEvals", 500).expansive);
%!   assert (strcmp (name, "tv")
%!           || quiet_solve (p.T, p.x1, 500).residual <= ikm_bound (500, [],
%!                                                                  p.D));
%! endfor

%!test
%! p = ikm_problem ("lasso", "Noise", 0, "Bias", @(k) 2 / sqrt (k));
%! assert (norm (p.oracle (p.x1, 16) - p.T (p.x1)), 0.5, 1e-14);
%! refuses (@() ikm_problem ("shift", "Bias", @(k) 1).oracle (ones (100, 1)),
%!          "invalid-call", "PassIteration");

%!assert (ikm_problem ("lp").data, ikm_problem ("LP", "seed", 1).data)
%!assert (! isequal (ikm_problem ("lp").data,
%!                   ikm_problem ("lp", "Seed", 2).data))

%!test
%! p = ikm_problem ("shift", "Size", 40);
%! for method = {"ikm", "halpern", "auto"}
%!   assert (quiet_solve (p.T, p.x1, 40, "Method", method{1}).residual
%!           >= 2 / 40 * (1 - 1e-12));
%! endfor

%!test
%! [x, d] = solved ("feasibility");
%! assert (norm (d.A * x - d.b) < 1e-8 && all (x >= 0 & x <= 1));

%!test
%! [x, d] = solved ("lasso");
%! pull = d.A' * (d.b - d.A * x);
%! assert (pull(x != 0), d.weight * sign (x(x != 0)), 1e-8);
%! assert (all (abs (pull) <= d.weight + 1e-8));

%!test
%! [x, d] = solved ("lp");
%! assert (x, glpk (d.c, d.A, d.b), 1e-8);

%!test
%! [z, d] = solved ("game");
%! [~, value] = glpk ([zeros(10, 1); 1],
%!                    [d.payoff, -ones(10, 1); ones(1, 10), 0],
%!                    [zeros(10, 1); 1], [zeros(10, 1); -Inf], [],
%!                    [repmat("U", 1, 10), "S"]);
%! assert ([max(d.payoff * z(1:10)), min(z(11:20)' * d.payoff)], [value, value],
%!         1e-8);

%!test
%! [v, d] = solved ("td");
%! assert (v, (eye (50) - d.discount * d.P) \ d.rewards, 1e-8);

## An edge between flat halves shrinks by the weight over each half's width.
%!assert (solved ("tv", "Image",
%!                uint8 (255 * repmat ([0, 0, 0, 0, 1, 1], 3, 1)),
%!                "Weight", 0.2), repmat ([0.05 * ones(1, 4), 0.9, 0.9], 3, 1),
%!        1e-8)

%!test
%! [features, labels] = deal (randn (40, 3), rand (1, 40) < 0.5);
%! loss = @(w) (mean (log1p (exp (-(2 * labels' - 1) .* (features * w))))
%!              + 0.1 * sumsq (w) / 2);
%! assert (solved ("logistic", sparse (features), labels, "Weight", 0.1),
%!         fminunc (loss, zeros (3, 1),
%!                  optimset ("TolFun", 1e-14, "TolX", 1e-14)),
%!         1e-6);

%!testif ; isfile (data_file ("madelon_train.data.txt"))
%! p = ikm_problem ("logistic",
%!                  zscore (load (data_file ("madelon_train.data.txt"))),
%!                  load (data_file ("madelon_train.labels.txt")), "BatchSize",
%!                  50);
%! assert (quiet_solve (p.oracle, p.x1, 3000, "Exact", p.T).residual
%!         < norm (p.T (p.x1)) / 3);
