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
%!                  "game", "lp", "logistic", "td", "qlearning", "pagerank", ...
%!                  "em", "cone", "network", "kink"});
%! assert (numel (strfind (evalc ("ikm_problem ()"), "\n")), 15);
%! for name = names'
%!   p = ikm_problem (name{1}, "Noise", merge (strcmp (name, "cone"), 0.1, []));
%!   x = p.x1 + randn (size (p.x1)) / 10;
%!   noise = cell2mat (arrayfun (@(k) (p.oracle (x) - p.T (x))(:), 1:400,
%!                               "UniformOutput", false));
%!   sigma = sqrt (mean (sumsq (noise, 1)));
%!   assert (sigma > 0 && norm (mean (noise, 2)) < 3 * sigma / 20);
%!   assert (isempty (p.sigma) || abs (sigma / p.sigma - 1) < 0.1);
%!   if (isequal (p.norm, 2))
%!     assert (! ikm_check (p.T, p.x1, "Display", "off",
%!                          "MaxFunEvals", 500).expansive);
%!     assert (strcmp (name, "tv")
%!             || (quiet_solve (p.T, p.x1, 500).residual
%!                 <= ikm_bound (500, [], p.D)));
%!   endif
%! endfor

%!function J = jacobian (T, x)
%!  J = zeros (numel (x));
%!  for i = 1:numel (x)
%!    step = reshape (1e-6 * (1:numel (x) == i), size (x));
%!    J(:,i) = (T (x + step) - T (x - step))(:) / 2e-6;
%!  endfor
%!endfunction

%!test
%! assert (ikm_problem ("kink").T ([-2, 0, 5]), [1.6, 0, 4]);
%! assert (ikm_problem ("kink", "Slope", 0.5).T ([-2, 5]), [-1, 4]);
%! refuses (@() ikm_problem ("kink", "Slope", -2), "invalid-argument", "Slope");

## The cone is exact, and at K = 4 it turns by 1/2 and shrinks by 3/4.
%!test
%! p = ikm_problem ("cone", "Horizon", 4);
%! assert (p.oracle ([0; 2; 7]), [-1.5 * sin(0.5); 1.5 * cos(0.5); sqrt(7) / 2],
%!         4 * eps);
%! assert ({p.T([0; 0; 0]), p.x1, p.sigma}, {[0; 0; 0], [1; 0; 0], 0});
%! assert (ikm_problem ("cone").data.rho, 1 - 1e-4);

## The network's T is a gradient step on the loss of its predictions.
%!test
%! p = ikm_problem ("network", "Size", 3, "StepSize", 0.5);
%! w = randn (13, 1);
%! [a, b] = deal (p.data.inputs(1,:), p.data.inputs(2,:));
%! outputs = w(10:12)' * tanh (w(1:3) * a + w(4:6) * b + w(7:9)) + w(13);
%! assert (p.solution (w) (p.data.inputs), outputs, 1e-13);
%! assert (p.data.loss (w), meansq (outputs - p.data.targets) / 2, -1e-13);
%! slopes = jacobian (@(w) repmat (p.data.loss (w), 13, 1), w)(1,:)';
%! assert (p.T (w), w - 0.5 * slopes, 1e-7);
%! assert (isempty (p.norm) && isempty (p.D));

## What it learns holds on new examples.
%!test
%! p = ikm_problem ("network", "StepSize", 0.5);
%! x = quiet_solve (p.oracle, p.x1, 500).x;
%! assert (p.data.test_loss (x) < meansq (p.data.targets) / 4);
%! assert (p.data.test_loss (x) != p.data.loss (x));

## These contract in their own norm, and expand in the 2-norm.
%!test
%! rand ("state", 1);
%! for row = {"qlearning", Inf, 0.9; "pagerank", 1, 0.85}'
%!   p = ikm_problem (row{1});
%!   J = jacobian (p.T, rand (size (p.x1)));
%!   assert (p.norm, row{2});
%!   assert (norm (J, p.norm), row{3}, 1e-7);
%!   assert (norm (J) > 1.1);
%!   assert (ikm_compare (p, 9, "Methods", "km", "Trials", 1).bound, []);
%! endfor

## An eigenvalue above 1 expands in every norm.
%!test
%! p = ikm_problem ("em");
%! assert (p.norm, []);
%! assert (max (abs (eig (jacobian (p.T, [0; -3; -3; 0])))) > 1.1);
%! assert (ikm_compare (p, 9, "Methods", "km", "Trials", 1).bound, []);
%! assert (all (isfinite (p.T ([-900; 1e4; -1e5; -800]))));

%!test
%! p = ikm_problem ("lasso", "Noise", 0, "Bias", @(k) 2 / sqrt (k));
%! assert (norm (p.oracle (p.x1, 16) - p.T (p.x1)), 0.5, 1e-14);
%! refuses (@() ikm_problem ("shift", "Bias", @(k) 1).oracle (ones (100, 1)),
%!          "invalid-call", "PassIteration");

%!assert (ikm_problem ("lp").data, ikm_problem ("LP", "seed", 1).data)
%!assert (! isequal (ikm_problem ("lp").data,
%!                   ikm_problem ("lp", "Seed", 2).data))

%!warning <"Seed" has no effect> ikm_problem ("rotation", "Seed", 2);
%!warning <"Seed" has no effect> ikm_problem ("logistic", eye (2), [0, 1],
%!                                            "Seed", 2);
%!warning <"Size" has no effect, as Payoff> ikm_problem ("game", "Payoff", 1,
%!                                                       "Size", 3);
%!assert (evalc ("ikm_problem ('game', 'Size', 3, 'Seed', 2);"), "")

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

## The optimal values are the least that no action improves.
%!test
%! [Q, d] = solved ("qlearning");
%! v = glpk (ones (20, 1), repmat (speye (20), 4, 1) - d.discount * d.P,
%!           d.rewards(:), [], [], repmat ("L", 1, 80));
%! assert (Q(:), d.rewards(:) + d.discount * d.P * v, 1e-8);

## Page 3 has no links.
%!test
%! links = [0, 1, 1; 0, 0, 5; 0, 0, 0];
%! surfer = 0.5 * [0, 0, 1/3; 1/2, 0, 1/3; 1/2, 1, 1/3] + 0.5 / 3;
%! rank = null (surfer - eye (3));
%! assert (solved ("pagerank", "Links", links, "Damping", 0.5),
%!         rank / sum (rank), 1e-10);
%! for links = {links, 0, 1, zeros(2), [0, 1; 0, 0]}
%!   p = ikm_problem ("pagerank", "Links", links{1});
%!   assert (sum (p.oracle (p.x1)), 1, 4 * eps);
%! endfor
%! refuses (@() ikm_problem ("pagerank", "Links", ones (2, 3)),
%!          "invalid-argument", "square");

## Plain EM reaches the maximum of the likelihood, and D is the distance to it.
%!test
%! p = ikm_problem ("em");
%! x = p.x1;
%! for k = 1:3000
%!   x = p.T (x);
%! endfor
%! density = @(m, s) exp (-((p.data.y - m) / s) .^ 2 / 2) / s;
%! loss = @(v) -mean (log (v(1) * density (v(2), v(4))
%!                         + (1 - v(1)) * density (v(3), v(4))));
%! assert (p.solution (x),
%!         fminunc (loss, [0.4; 0; 2; 1],
%!                  optimset ("TolFun", 1e-15, "TolX", 1e-15,
%!                            "FinDiffType", "central")), 1e-5);
%! assert (p.D, norm (x - p.x1), 1e-8);
%! refuses (@() ikm_problem ("em", "Data", [1, 2, 2]), "invalid-argument",
%!          "3 or more");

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
