## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The primal-dual map of ikm_operator, for min f (x) + g (A x).

function [T, solution, start] = op_primal_dual (proxf, proxg, A, x1, step)

  if (! ismatrix (A) || ! any (columns (A) == [numel(x1), rows(x1)]))
    arg_fail ("ikm_operator", "wrong-size",
              ["A is %s and x1 is %s; A needs a column for each ", ...
               "entry or row of x1"],
              arg_size (A), arg_size (x1));
  endif
  [tau, sigma] = choose_steps (step, op_norm (A));
  shape = size (x1);
  count = numel (x1);
  T = @(z, varargin) advance (z, proxf, proxg, A, shape, tau, sigma);
  solution = @(z) reshape (z(1:count), shape);
  start = [full(x1(:)); zeros(rows (A) * count / columns (A), 1)];

endfunction

function [tau, sigma] = choose_steps (step, norm_A)
  if (isempty (step))
    step = merge (norm_A > 0, 0.99 / norm_A, 1);
  elseif (! isnumeric (step) || numel (step) > 2)
    arg_fail ("ikm_operator", "invalid-step",
              "Step must be a number or [tau, sigma], not %s",
              arg_describe (step));
  endif
  tau = arg_number ("ikm_operator", "Step", step(1), "positive");
  sigma = arg_number ("ikm_operator", "Step", step(end), "positive");
  if (sqrt (tau * sigma) * norm_A > 1 + 1e-12)
    arg_fail ("ikm_operator", "invalid-step",
              ["Step must be at most 1/norm (A) = %g, in the geometric ", ...
               "mean, for T to be nonexpansive, not %g"], 1 / norm_A,
              sqrt (tau * sigma));
  endif
endfunction

function z = advance (z, proxf, proxg, A, shape, tau, sigma)
  count = prod (shape);
  if (numel (z) != count + rows (A) * count / columns (A))
    arg_fail ("ikm_operator", "wrong-size",
              ["the primal-dual T acts on [x(:); y(:)]; begin at ", ...
               "the third output"]);
  endif
  x = reshape (z(1:count), columns (A), []);
  y = reshape (z(count+1:end), rows (A), []);
  moved = reshape (x - tau * (A' * y), shape);
  next = reshape (op_shaped (proxf (moved, tau), moved), size (x));
  y += sigma * (A * (2 * next - x));
  ## Moreau's identity gives the prox of g's conjugate.
  y -= sigma * op_shaped (proxg (y / sigma, 1 / sigma), y);
  z = [next(:); y(:)];
endfunction
