## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The method "condat-vu", and linear maps that are given as handles.

%!shared B, b, D, grad, L, x1, pair
%! [B, b, x1] = deal (randn (12, 6), randn (12, 1), zeros (6, 1));
%! D = diff (eye (6));
%! [grad, L] = deal (@(x) B' * (B * x - b), norm (B) ^ 2);
%! pair = {@(x) diff(x), @(y) -diff([0; y; 0])};

## For qp, the unknowns t bound the differences, and their sum is the penalty.
## The qp of Octave 9 refuses a singular matrix, so t gets a faint square.
%!test
%! expected = qp (zeros (11, 1), blkdiag (B' * B, 1e-9 * eye (5)),
%!                [-B' * b; 0.7 * ones(5, 1)], [], [],
%!                [x1 - 0.1; zeros(5, 1)], [], [],
%!                [D, -eye(5); -D, -eye(5)], zeros (10, 1))(1:6);
%! for A = {D, pair}
%!   [T, solution, start] = ikm_operator ("condat-vu", grad, L,
%!                                        ikm_prox ("box", -0.1),
%!                                        ikm_prox ("l1", 0.7), A{1}, x1);
%!   assert (solution (ikm_solve (T, start, "TolFun", 1e-12)), expected, 1e-8);
%! endfor

## A complex matrix x with a unitary A: the answer is a shrunken spectrum.
%!test
%! X = complex (randn (4), randn (4));
%! unitary = {@(x) fft2(x) / 4, @(y) 4 * ifft2(y)};
%! spectrum = fft2 (X) / 4;
%! expected = 4 * ifft2 (spectrum .* max (1 - 1 ./ abs (spectrum), 0));
%! for form = {{"condat-vu", @(x) x - X, 1, []}, ...
%!             {"primal-dual", @(x, step) (x + step * X) / (1 + step)}}
%!   [T, solution, start] = ikm_operator (form{1}{:}, ikm_prox ("l1"), unitary,
%!                                        zeros (4));
%!   assert (solution (ikm_solve (T, start, "TolFun", 1e-12)), expected, 1e-9);
%! endfor

## At the longest step, T is nonexpansive in the norm that the help states.
%!test
%! sigma = 3;
%! tau = 1 / (L / 2 + sigma * norm (D) ^ 2);
%! inputs = {"condat-vu", grad, L, ikm_prox("ball"), ikm_prox("l1"), pair, x1};
%! T = ikm_operator (inputs{:}, "Step", [tau, sigma]);
%! M = [eye(6) / tau, D'; D, eye(5) / sigma];
%! for trial = 1:200
%!   [z, d] = deal (randn (11, 1) / 3, randn (11, 1) / 10);
%!   e = T (z + d) - T (z);
%!   assert (e' * M * e <= d' * M * d);
%! endfor
%! refuses (@() ikm_operator (inputs{:}, "Step", [1.001 * tau, sigma]),
%!          "invalid-step", "nonexpansive");

## Without f, opposite errors of the gradient cancel, so T has no bias.
%!test
%! T = ikm_operator ("condat-vu", @(x, k) grad (x) + 50 * k * (1:6)', L, [],
%!                   ikm_prox ("l1"), pair, x1);
%! z = randn (11, 1) / 10;
%! assert ((T (z, 1) + T (z, -1)) / 2, T (z, 0), 1e-12);
%! assert (norm (T (z, 1) - T (z, 0)) > 1);

%!test
%! P = ikm_prox ("l1");
%! state = randn ("state");
%! ikm_operator ("primal-dual", P, P, pair, x1);
%! assert (randn ("state"), state);
%! refuses (@() ikm_operator ("primal-dual", P, P,
%!                            {pair{1}, @(y) diff([0; y; 0])}, x1),
%!          "invalid-argument", "not the adjoint");
%! refuses (@() ikm_operator ("primal-dual", P, P, {@diff, @diff}, x1),
%!          "wrong-size", "adjoint of A");
%! refuses (@() ikm_operator ("primal-dual", P, P, pair(1), x1),
%!          "invalid-argument", "pair");
%! refuses (@() ikm_operator ("primal-dual", P, P, @diff, x1),
%!          "invalid-argument", "pair");
