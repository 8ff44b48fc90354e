## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The two primal-dual maps of ikm_operator, for min h (x) + f (x) + g (A x).
## Without h, GRAD is empty and L is 0.

function [T, solution, start] = op_primal_dual (grad, L, proxf, proxg, A, x1,
                                                step)

  A = op_linear (A, x1);
  [tau, sigma] = choose_steps (step, L, A.norm);
  [shape, count] = deal (size (x1), numel (x1));
  if (isempty (grad))
    T = @(z, varargin) chambolle_pock (z, shape, proxf, proxg, A, tau, sigma);
  else
    T = @(z, varargin) condat_vu (z, shape, proxf, proxg, A, tau, sigma, grad,
                                  varargin{:});
  endif
  solution = @(z) reshape (z(1:count), shape);
  start = [full(x1(:)); zeros(prod (A.shape), 1)];

endfunction

function [tau, sigma] = choose_steps (step, L, norm_A)
  if (isempty (step) && L > 0)
    ## These steps make the same iterates in any units of x, A and h.
    step = [1 / (2 * L), L / merge(norm_A > 0, norm_A, 1) ^ 2];
  elseif (isempty (step))
    step = merge (norm_A > 0, 0.99 / norm_A, 1);
  elseif (! isnumeric (step) || numel (step) > 2)
    arg_fail ("ikm_operator", "invalid-step",
              "Step must be a number or [tau, sigma], not %s",
              arg_describe (step));
  endif
  tau = arg_number ("ikm_operator", "Step", step(1), "positive");
  sigma = arg_number ("ikm_operator", "Step", step(end), "positive");
  share = tau * L / 2 + (tau * norm_A) * (sigma * norm_A);
  if (share > 1 + 2e-12)
    arg_fail ("ikm_operator", "invalid-step",
              ["Step is too long for T to be nonexpansive: %s must be at ", ...
               "most 1, but is %g; here 1/norm (A) is %g"],
              [merge(L > 0, "tau * L / 2 + ", ""), "tau * sigma * norm (A)^2"],
              share, 1 / norm_A);
  endif
endfunction

function [x, y] = split (z, shape, A)
  count = prod (shape);
  if (numel (z) != count + prod (A.shape))
    arg_fail ("ikm_operator", "wrong-size",
              ["this T acts on the column [x(:); y(:)]; start from the ", ...
               "third output of ikm_operator"]);
  endif
  x = reshape (z(1:count), shape);
  y = reshape (z(count+1:end), A.shape);
endfunction

## Moreau's identity turns the prox of g into that of its conjugate.
function y = dual_step (y, x, proxg, A, sigma)
  y += sigma * A.forward (x);
  y -= sigma * op_shaped (proxg (y / sigma, 1 / sigma), y);
endfunction

function z = chambolle_pock (z, shape, proxf, proxg, A, tau, sigma)
  [x, y] = split (z, shape, A);
  next = op_shaped (proxf (x - tau * A.adjoint (y), tau), x);
  z = [next(:); dual_step(y, 2 * next - x, proxg, A, sigma)(:)];
endfunction

## The dual step comes first, so that the noise of a sampled gradient does not
## pass through the prox of g, which would turn it into a bias.
function z = condat_vu (z, shape, proxf, proxg, A, tau, sigma, grad, varargin)
  [x, y] = split (z, shape, A);
  next = dual_step (y, x, proxg, A, sigma);
  slope = op_shaped (grad (x, varargin{:}), x) + A.adjoint (2 * next - y);
  z = [op_shaped(proxf (x - tau * slope, tau), x)(:); next(:)];
endfunction
