## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Reads the linear map A of ikm_operator, which is a matrix or a pair of
## handles {forward, adjoint}, for unknowns like X1.  MAP has the handles
## forward and adjoint, the size SHAPE of forward's results, and the 2-norm.

function map = op_linear (A, x1)

  guard = rng_keep ();
  rng_seed (0);
  if (! (isnumeric (A) || islogical (A)))
    map = from_handles (A, x1);
  else
    map = from_matrix (arg_array ("ikm_operator", "A", A), x1);
  endif
  map.norm = estimate_norm (map, random_like (x1));

endfunction

function map = from_matrix (A, x1)
  if (! ismatrix (A) || ! any (columns (A) == [numel(x1), rows(x1)]))
    arg_fail ("ikm_operator", "wrong-size",
              ["A is %s and x1 is %s; A needs one column for each entry ", ...
               "of x1, or one for each row of x1"],
              arg_size (A), arg_size (x1));
  endif
  shape = size (x1);
  map = struct ("forward", @(x) A * reshape (x, columns (A), []),
                "adjoint", @(y) reshape (transposed_product (A, y), shape),
                "shape", [rows(A), numel(x1) / columns(A)]);
endfunction

## Inside an anonymous function, A' would be formed anew for each product.
function x = transposed_product (A, y)
  x = A' * y;
endfunction

function map = from_handles (pair, x1)
  if (! iscell (pair) || numel (pair) != 2)
    arg_fail ("ikm_operator", "invalid-argument",
              "A must be a matrix or a pair {forward, adjoint}, not %s",
              arg_describe (pair));
  endif
  forward = arg_function ("ikm_operator", "A{1}", pair{1});
  given = arg_function ("ikm_operator", "A{2}", pair{2});
  adjoint = @(y) op_shaped (given (y), x1, "the adjoint of A");
  x = random_like (x1);
  image = arg_array ("ikm_operator", "the result of A{1}", forward (x));
  y = random_like (image);
  check_adjoint (x, image, y, adjoint (y));
  map = struct ("forward", forward, "adjoint", adjoint, "shape", size (image));
endfunction

## Golub and Kahan's bidiagonalisation gives the norm from below, to about 1e-4.
## It holds only two vectors, so it also suits large images.
function value = estimate_norm (map, v)
  steps = 120;
  B = zeros (steps, steps + 1);
  [u, beta] = deal (0, 0);
  v = double (v) / norm (double (v(:)));
  for j = 1:steps
    [u, alpha] = normalised (map.forward (v) - beta * u);
    [v, beta] = normalised (map.adjoint (u) - alpha * v);
    B(j,j:j+1) = [alpha, beta];
    if (beta <= 1e-12 * B(1))
      break;
    endif
  endfor
  value = norm (B);
endfunction

function [v, len] = normalised (v)
  len = norm (v(:));
  v /= merge (len > 0, len, 1);
endfunction

function x = random_like (model)
  x = randn (size (model), class (model));
  if (iscomplex (model))
    x = complex (x, randn (size (x), class (x)));
  endif
endfunction

## With a wrong adjoint, T would converge to a wrong answer, or not at all.
function check_adjoint (x, image, y, back)
  products = real ([dot(y(:), image(:)), dot(back(:), x(:))]);
  slack = sqrt (eps (class (products))) * norm (y(:)) * norm (image(:));
  if (! (abs (diff (products)) <= slack))
    arg_fail ("ikm_operator", "invalid-argument",
              ["A{2} is not the adjoint of A{1}: for random x and y, the ", ...
               "inner product of y with A{1} (x) is %g, but that of ", ...
               "A{2} (y) with x is %g; check the signs, the scale and the ", ...
               "borders, and that A{1} is linear"], products);
  endif
endfunction
