## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The rivals of ikm_compare: each against its formulas, written out in its
## paper's terms with F = I - T, and against its bound.

## A sample is a random multiple of a clipped rotation, plus noise.
%!function [Tx, Ty] = sampled (x, y)
%!  [scale, noise] = deal (1.7 - 1.5 * rand (), 0.2 * randn (3, 1));
%!  T = @(x) scale * max ([-x(3); x(1); x(2)], -0.3) + noise;
%!  Tx = counted (T, x);
%!  if (nargin > 1)
%!    Ty = counted (T, y);
%!  endif
%!endfunction
%!function g = F (x, batch = 1)
%!  g = x - mean ([arrayfun(@(~) {sampled(x)}, 1:batch){:}], 2);
%!endfunction
%!function d = F_change (x, y, pairs)
%!  for i = 1:pairs
%!    [Tx, Ty] = sampled (x, y);
%!    d(:,i) = (x - Tx) - (y - Ty);
%!  endfor
%!  d = mean (d, 2);
%!endfunction

## The rival's answer and calls, leaving the generators as it found them.
%!function [x, calls] = rival (name, varargin)
%!  seed = @() cellfun (@(g) g ("state", 7), {@rand, @randn});
%!  seed ();
%!  counted ();
%!  x = feval (["ikm_rivals.", name], @sampled, varargin{:});
%!  calls = counted ();
%!  seed ();
%!endfunction

%!shared x0, names
%! x0 = [1; 2; -1];
%! names = {"km-decay", "halpern-batch", "dual-ohm", "rain", "halpern-page", ...
%!          "vr-ghal", "afp"};

%!test
%! answer = rival ("km_decay", x0, 20);
%! x = x0;
%! for n = 1:20
%!   alpha = 1 / (n + 1) ^ (2 / 3);
%!   x = (1 - alpha) * x + alpha * sampled (x);
%! endfor
%! assert (answer, x, 1e-14);

%!test
%! answer = rival ("halpern_batch", x0, 1 + 16 + 81 + 256, 2, 1, 4);
%! x = x0;
%! for n = 1:4
%!   beta = n / (n + 1);
%!   x = (1 - beta) * x0 + beta * (x - F (x, n ^ 4));
%! endfor
%! assert (answer, x, 1e-14);

## 4 / n^2 + 6 n / 162 is least at n = 6 steps, of 27 calls each.
%!test
%! [answer, calls] = rival ("dual_ohm", x0, 162, 1, 1, [1, 0.7]);
%! [N, x, t] = deal (7, {x0}, {x0});
%! for k = 0:N-2
%!   t{k+2} = x{k+1} - 0.7 * F (x{k+1}, 27);
%!   x{k+2} = x{k+1} + (N - k - 1) / (N - k) * (t{k+2} - t{k+1});
%! endfor
%! assert ([answer; calls], [x{N}; 162], 1e-14);

%!test
%! answer = rival ("afp", x0, 1 + 8 + 27 + 64, 2, 1, [4, 0.8]);
%! [y, z, s, gamma] = deal (x0, x0, 4, 1);
%! for k = 0:3
%!   t = k + 3 * s;
%!   x = y - 0.8 * t / (2 * (t - s)) * F (y, (k + 1) ^ 3);
%!   z = z + gamma / s * (x - y);
%!   y = (t - s) / t * x + s / t * z;
%! endfor
%! assert (answer, y, 1e-14);

## lambda = 1/4 makes three stages, of 40 steps.  The last epoch of each takes
## what is left.
%!test
%! [answer, calls] = rival ("rain", x0, 240, 1, 0, [1, 60, 0.9]);
%! epochs = {[9, 31], [4, 7, 14, 15], [2, 4, 8, 26]};
%! [z, centres] = deal (x0, []);
%! for s = 1:3
%!   centres(:,s) = z;
%!   lambda = 2 .^ (0:s-1)' / 4;
%!   G = @(z) F (z) + (z - centres) * lambda;
%!   for k = 1:numel (epochs{s})
%!     eta = 2 ^ (1 - k) / (2 + sum (lambda));
%!     halves = [];
%!     for t = 1:epochs{s}(k)
%!       halves(:,t) = z - eta * G (z);
%!       z = z - eta * G (halves(:,t));
%!     endfor
%!     z = mean (halves, 2);
%!   endfor
%! endfor
%! assert ([answer; calls], [z; 240], 1e-14);

## These constants give epsilon = 0.3, and the paper's batches but for its 8.
%!test
%! [K, L, epsilon, sigma] = deal (400, 2, 0.3, 0.8);
%! [answer, calls] = rival ("halpern_page", x0, K, 1, sigma,
%!                          [K * epsilon ^ 3, L ^ 2] / sigma ^ 2);
%! u = {x0};
%! g = F (x0, ceil (sigma ^ 2 / epsilon ^ 2));
%! [left, kinds] = deal (K - ceil (sigma ^ 2 / epsilon ^ 2), "");
%! for k = 1:K
%!   u{k+1} = x0 / (k + 1) + k / (k + 1) * (u{k} - g / L);
%!   p = 2 / (k + 1);
%!   S1 = ceil (sigma ^ 2 / (p * epsilon ^ 2));
%!   S2 = ceil (L ^ 2 * sumsq (u{k+1} - u{k}) / (p ^ 2 * epsilon ^ 2));
%!   if (S1 <= left && (rand () < p || S1 <= 2 * S2))
%!     [g, left, kinds(k)] = deal (F (u{k+1}, S1), left - S1, "f");
%!   elseif (2 * S2 <= left)
%!     g += F_change (u{k+1}, u{k}, S2);
%!     [left, kinds(k)] = deal (left - 2 * S2, "p");
%!   else
%!     break;
%!   endif
%! endfor
%! assert ([answer; calls], [u{end}; K - left], 1e-13);
%! assert (regexp (kinds, "p.*f", "once") > 0);

## Three epochs with beta = 1/2.  One pair a step leaves 21 * 16 spare calls,
## shared as 1 : 4 : 16.
%!test
%! K = 3 + 7 + 11 + 21 * 16;
%! answer = rival ("vr_ghal", x0, K + 5, 1, 1, 2,
%!                 [sqrt(K) / 8 * (1 + 1e-12), 0.3, 0]);
%! F_change (x0, sampled (x0), 2);  # The five calls that measure the spread.
%! [m, first] = deal ([2, 3, 7], [15, 53, 197]);
%! [x, clipped] = deal (x0, 0);
%! for k = 1:3
%!   lambda = 0.5 ^ k / (1 + 0.5 ^ k);
%!   means = x - [arrayfun(@(~) {F(x, floor (first(k) / 3))}, 1:3){:}];
%!   t = fminsearch (@(t) sum (vecnorm (means - t)), mean (means, 2),
%!                   optimset ("TolX", 1e-9, "TolFun", 1e-14));
%!   J = ceil (log (0.5) / log (1 - lambda));
%!   y = {x};
%!   for j = 1:J
%!     y{j+1} = lambda * y{1} + (1 - lambda) * t;
%!     if (j < J)
%!       delta = y{j+1} - y{j} - F_change (y{j+1}, y{j}, m(k));
%!       factor = min (1, norm (y{j+1} - y{j}) / norm (delta));
%!       [t, clipped] = deal (t + factor * delta, clipped + (factor < 1));
%!     endif
%!   endfor
%!   x = y{end};
%! endfor
%! assert (answer, x, 1e-5);
%! assert (clipped > 0);

## Bounds.  Rotations are the hardest maps.  Each row of x is a plane with its
## own angle, D = 1 and noise sigma, and each column a trial.
%!function [Tx, Ty] = turned (sigma, x, y)
%!  turn = exp (1i * [pi * 2 .^ (-9:0.5:0)']);
%!  noise = 0;
%!  if (sigma > 0)
%!    noise = sigma / sqrt (2) * complex (randn (size (x)), randn (size (x)));
%!  endif
%!  Tx = turn .* x + noise;
%!  if (nargin > 2)
%!    Ty = turn .* y + noise;
%!  endif
%!endfunction
%!function r = residuals (x)
%!  r = sqrt (meansq (abs (x - turned (0, x)), 2));
%!endfunction
%!function r = worst (name, K, sigma, varargin)
%!  rand ("state", 1);
%!  randn ("state", 1);
%!  x1 = ones (19, merge (sigma > 0, 16, 1));
%!  r = max (residuals (feval (["ikm_rivals.", name],
%!                             @(varargin) turned (sigma, varargin{:}), x1, K,
%!                             norm (x1(:)), sigma * norm (x1(:)),
%!                             varargin{:})));
%!endfunction

## Bravo and Cominetti's Proposition 5.1 bounds a weighted sum over the run.
## Rotations nearly attain it, so allow 2% for the finite number of trials.
%!function y = spied (x)
%!  persistent seen = [];
%!  if (nargin == 0)
%!    [y, seen] = deal (seen, []);
%!  else
%!    seen(:,end+1) = residuals (x);
%!    y = turned (0.3, x);
%!  endif
%!endfunction
%!test
%! randn ("state", 1);
%! ikm_rivals.km_decay (@spied, ones (19, 200), 300);
%! alpha = (2:301)' .^ (-2 / 3);
%! ratio = (max (spied () .^ 2 * (alpha .* (1 - alpha)))
%!          / (1 + 0.3 ^ 2 * sumsq (alpha)));
%! assert (ratio > 0.9 && ratio <= 1.02);

## Without noise these attain 2 D / N; with it, S-Dual-OHM's Theorem 4.1 holds.
%!test
%! assert (worst ("dual_ohm", 31, 0, [1, 1]), 2 / 32, 1e-14);
%! assert (worst ("halpern_batch", 31, 0), 2 / 32, 1e-14);
%! assert (worst ("dual_ohm", 1296, 1, [1, 1]) ^ 2 <= 4 / 13 ^ 2 + 6 / 108);
%! assert (worst ("dual_ohm", 1296, 1) ^ 2 <= 16 / 49 ^ 2 + 6 / 27);

## The error of step k reaches Halpern's iterate n with weight k / (n + 1).
%!test
%! k = 1:6;
%! assert (worst ("halpern_batch", sum (k .^ 4), 0.1, 100)
%!         <= (2 + 2 * sum (k * 0.1 ./ k .^ 2)) / 7);

## The others' constants are unpublished or too large to bind, so check the
## order: each paper's rate with noise, and 1/K without.  RAIN's epochs cost it
## two logarithms, which over this range are 0.32 of the slope.
%!test
%! for row = {"rain", 0.68, 0.4; "vr_ghal", 0.8, 0.4; "halpern_page", 0.8, 0.3;
%!            "afp", 0.8, 0.25}'
%!   slope = @(sigma) log (worst (row{1}, 100, sigma)
%!                         / worst (row{1}, 3000, sigma)) / log (30);
%!   [exact, noisy] = deal (slope (0), slope (0.3));
%!   assert (exact > row{2} && noisy > row{3}, "%s: %g %g", row{1}, exact,
%!           noisy);
%! endfor

## Every budget is kept and mostly used, whatever D and sigma are.
%!test
%! p = ikm_problem ("rotation");
%! K = [2:7, 12, 33, 200];
%! for constants = [1, 0.1; 1, 0; 0, 0; 0, 1; 1, 30]'
%!   r = ikm_compare (p, K, "Methods", names, "Trials", 1, "D", constants(1),
%!                    "Sigma", constants(2));
%!   assert (all (r.calls <= K & r.residual < 1));
%!   assert (all (r.calls(:,end) > 170));
%! endfor

## Units, shape and precision do not matter, nor does a T that answers in a row.
%!test
%! T = @(x) 1i * x + randn (size (x)) / 9;
%! run = @(T, x1, unit) ikm_compare (@(x) unit * T (x / unit), unit * x1, 60,
%!                                   "Methods", names, "Trials", 1, "Measure",
%!                                   @(x) norm (x(:) / unit)).residual;
%! expected = run (T, (1:8)', 1);
%! assert (run (T, (1:8)', 2 ^ -60), expected, -1e-12);
%! assert (run (@(x) T (x).', (1:8)', 1), expected, -1e-12);
%! assert (run (T, reshape (1:8, 2, 2, 2), 1), expected, -1e-12);
%! assert (run (T, single (1:8), 1), expected, -1e-3);

%!test
%! for name = strcat ("ikm_rivals.", strrep (names(2:end), "-", "_"))
%!   refuses (@() ikm_compare (@cos, 1, "Methods", str2func (name{1})),
%!            "solver-failed", "give D and sigma");
%! endfor

## By name, a rival is its file on the problem's D and sigma.
%!test
%! p = ikm_problem ("td", "Size", 5);
%! own = @(T, x1, K) ikm_rivals.halpern_page (T, x1, K, p.D, 2);
%! r = ikm_compare (p, 80, "Methods", {"halpern-page", own}, "Sigma", 2,
%!                  "Trials", 2);
%! assert (r.samples(1,:), r.samples(2,:));
%! assert ({r.D, r.sigma, isempty(r.pilot)}, {p.D, 2, true});

## VR-GHAL clips in the problem's norm.  And it must leave a step enough pairs
## where they are noisy, however small sigma is beside D.
%!test
%! p = ikm_problem ("qlearning");
%! clip = @(q) @(T, x1, K) ikm_rivals.vr_ghal (T, x1, K, p.D, 1, q);
%! r = ikm_compare (p, 3000, "Methods", {"vr-ghal", clip(Inf), clip(2)},
%!                  "Sigma", 1, "Trials", 1).residual;
%! assert (r(1) == r(2) && r(2) != r(3) && r(1) < norm (p.T (p.x1)(:)) / 20);
%! refuses (@() ikm_compare (setfield (p, "norm", "max")), "invalid-argument",
%!          "p.norm must be");

## Estimates serve the rivals, but never the bound.  The noise is nil at x1.
%!test
%! T = @(x) 1 + x .* randn (25, 1) / 10;
%! options = {T, zeros(25, 1), 500, "Methods", "rain", "Trials", 1};
%! r = ikm_compare (options{:});
%! assert ([r.D, r.sigma], [5, 0.5], -0.1);
%! assert ({r.pilot, r.bound}, {{"D", "sigma"}, []});
%! assert (! isempty (strfind (evalc ("ikm_compare (options{:}, 'D', 5)"),
%!                             "estimated sigma = 0.")));
%! refuses (@() ikm_compare (@(x) 1e9 * x, 1, 99, "Methods", "afp"),
%!          "no-estimate", "\"afp\" needs D and sigma");

## What the demo claims is so.
%!test
%! warning ("off", "Octave:gnuplot-graphics", "local");
%! folder = tempname ();
%! unwind_protect
%!   text = evalc ("v = ikm_demo ('rivals', 'Folder', folder);");
%! unwind_protect_cleanup
%!   confirm_recursive_rmdir (false, "local");
%!   [~] = rmdir (folder, "s");
%! end_unwind_protect
%! assert (sort (v.methods(3:end)'), sort (names));
%! [hard, easy] = deal (v.rotation.residual(:,end), v.logistic.residual(:,end));
%! assert (hard(2) < hard(1) && all (hard(1) < hard(3:end)));
%! assert (nnz (easy(3:end) < easy(1)) > 3);
%! assert (v.rotation.slope(1) < -1/2);
%! assert (isempty (regexp (text, "NaN|could not be saved")));
