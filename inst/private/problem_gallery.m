## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The problems of ikm_problem.  A builder fills in T and x1 of the struct that
## it is given, and what else it knows; its random data is seeded by then.  A
## row ends with the default Noise, and the norm in which T is nonexpansive.

function gallery = problem_gallery ()

  table = {
    "rotation", "a rotation of the plane", ...
    @rotation, {"Angle", 0.1}, 0.1, 2;
    "shift", "a signed cyclic shift: the worst case for every method", ...
    @cyclic_shift, {"Size", 100}, 0.1, 2;
    "feasibility", "a point of a box on a plane, by projections", ...
    @feasibility, {"Size", 50}, 0.1, 2;
    "lasso", "sparse regression, by forward-backward splitting", ...
    @lasso, {"Size", 100, "Weight", 0.05}, 0.1, 2;
    "tv", "total-variation denoising of Octave's penny, on the dual", ...
    @problem_tv, {"Image", [], "Weight", 0.05}, 0.1, 2;
    "game", "a zero-sum matrix game, by Douglas-Rachford splitting", ...
    @game, {"Payoff", [], "Size", 10}, 0.1, 2;
    "lp", "a linear program, by Douglas-Rachford splitting", ...
    @linear_program, {"Size", 30}, 0.1, 2;
    "logistic", "logistic regression from sampled rows", ...
    @problem_logistic, ...
    {"Features", [], "Labels", [], "Weight", 0.01, "BatchSize", 1}, 0, 2;
    "td", "policy evaluation from sampled transitions", ...
    @policy_evaluation, {"Size", 50, "Discount", 0.95}, 0, 2;
    "qlearning", "Q-learning from sampled transitions", ...
    @problem_qlearning, {"Size", 20, "Actions", 4, "Discount", 0.9}, 0, Inf;
    "pagerank", "the PageRank of a web, from sampled links", ...
    @problem_pagerank, {"Links", [], "Size", 100, "Damping", 0.85}, 0, 1;
    "em", "the EM algorithm for a mixture of two normal distributions", ...
    @problem_em, {"Data", [], "Size", 500}, 0.1, [];
    "cone", "a spiral down a cone, on which averaging KM does not help", ...
    @cone, {"Horizon", 1e4}, 0, 2;
    "network", "the training of a small neural network on minibatches", ...
    @problem_network, {"Size", 16, "BatchSize", 16, "StepSize", 0.25}, 0, [];
    "kink", "a map of one unknown with a kink, which misleads averaging", ...
    @kink, {"Slope", -0.8}, 1, 2};
  gallery = cell2struct (table, {"name", "description", "build", "options", ...
                                 "noise", "norm"}, 2);

endfunction

function n = dense_size (options)
  n = options.Size;
  arg_memory ("ikm_problem", 80 * n ^ 2, "this Size", "lower it");
endfunction

function p = rotation (p, options)
  [c, s] = deal (cos (options.Angle), sin (options.Angle));
  p.data.R = R = [c, -s; s, c];
  p.T = @(x) R * x;
  p.x1 = [1; 0];
  p.D = 1;
endfunction

## What the turn takes off a squared distance, the height gives back at most.
function p = cone (p, options)
  [angle, rho] = deal (1 / sqrt (options.Horizon), 1 - 1 / options.Horizon);
  R = [cos(angle), -sin(angle); sin(angle), cos(angle)];
  [turn, lift] = deal (rho * R, sqrt (1 - rho ^ 2));
  p.data = struct ("R", R, "rho", rho);
  p.T = @(x) [turn * x(1:2)(:); lift * norm(x(1:2))];
  p.x1 = [1; 0; 0];
  p.D = 1;
endfunction

function p = kink (p, options)
  left = options.Slope;
  if (left < -1 || left >= 1)
    arg_fail ("ikm_problem", "invalid-argument",
              "Slope must be at least -1 and below 1, not %g", left);
  endif
  p.data.slopes = [left, 0.8];
  p.T = @(x) x .* merge (x < 0, left, 0.8);
  p.x1 = 1;
  p.D = 1;
endfunction

function p = cyclic_shift (p, options)
  n = options.Size;
  arg_memory ("ikm_problem", 64 * n, "this Size", "lower it");
  p.T = @(x) [-x(n); x(1:n-1)(:)];
  p.x1 = ones (n, 1) / sqrt (n);
  p.D = 1;
endfunction

function p = feasibility (p, options)
  n = dense_size (options);
  A = randn (ceil (n / 2), n);
  b = A * min (max (2 * randn (n, 1), 0), 1);
  p.data = struct ("A", A, "b", b, "lo", 0, "hi", 1);
  p.T = ikm_operator ("projections", {ikm_prox("affine", A, b), ...
                                      ikm_prox("box", 0, 1)});
  p.x1 = randn (n, 1);
  p.D = problem_distance (p);
endfunction

function p = lasso (p, options)
  n = dense_size (options);
  m = ceil (n / 2);
  A = randn (m, n) / sqrt (m);
  b = A * (randn (n, 1) .* (mod (1:n, 10) == 1)') + 0.01 * randn (m, 1);
  p.data = struct ("A", A, "b", b, "weight", options.Weight);
  At = A';
  p.T = ikm_operator ("forward-backward", @(x) At * (A * x - b), norm (A) ^ 2,
                      ikm_prox ("l1", options.Weight));
  p.x1 = zeros (n, 1);
  p.D = problem_distance (p);
endfunction

function p = game (p, options)
  A = options.Payoff;
  if (isempty (A))
    A = randn (dense_size (options));
  endif
  p.data.payoff = A = arg_matrix ("Payoff", A);
  [m, n] = size (A);
  arg_memory ("ikm_problem", 32 * (m + n) ^ 2, "this Payoff", "shrink it");
  field = full ([zeros(n), A'; -A, zeros(m)]);
  resolvent = inv (eye (m + n) + 3 * field / max (norm (field), realmin));
  simplex = ikm_prox ("simplex");
  [p.T, p.solution] = ikm_operator ("douglas-rachford",
                                    @(z) [simplex(z(1:n)); simplex(z(n+1:end))],
                                    @(z) resolvent * z);
  p.x1 = [eye(n, 1); eye(m, 1)];
  p.D = problem_distance (p);
endfunction

## Built around a chosen optimum x and its reduced costs.
function p = linear_program (p, options)
  n = dense_size (options);
  m = ceil (n / 3);
  A = randn (m, n);
  basic = randperm (n)' <= m;
  x = (0.2 + rand (n, 1)) .* basic;
  reduced = (0.2 + rand (n, 1)) .* ! basic;
  c = A' * randn (m, 1) + reduced;
  p.data = struct ("A", A, "b", A * x, "c", c);
  plane = ikm_prox ("affine", A, A * x);
  [p.T, p.solution] = ikm_operator ("douglas-rachford", ikm_prox ("box", 0),
                                    @(x, step) plane (x - step * c));
  p.x1 = zeros (n, 1);
  p.D = norm (x - reduced);
endfunction

## A mixture of permutations has 2-norm 1, which a general chain has not.
function p = policy_evaluation (p, options)
  [n, discount] = deal (dense_size (options), options.Discount);
  successors = [mod(1:n, n) + 1; randperm(n); randperm(n); 1:n]';
  P = sparse (repmat ((1:n)', 1, 4), successors, 1 / 4, n, n);
  rewards = randn (n, 1);
  p.data = struct ("P", P, "rewards", rewards, "discount", discount);
  p.T = @(v) rewards + discount * (P * v);
  states = (1:n)';
  p.oracle = @(v) (rewards + discount
                   * v(successors(states + n * floor (4 * rand (n, 1)))));
  p.x1 = zeros (n, 1);
  p.D = norm ((speye (n) - discount * P) \ rewards);
endfunction
