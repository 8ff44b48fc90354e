## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Makes the projection on the set A x(:) = b.  A is factorised only once.

function prox = op_affine (A, b)

  A = double (arg_array ("ikm_prox", "A", A));
  b = double (full (arg_array ("ikm_prox", "b", b)(:)));
  if (! ismatrix (A) || numel (b) != rows (A))
    arg_fail ("ikm_prox", "wrong-size",
              "A is %s and b has %d entries; give one for each row of A",
              arg_size (A), numel (b));
  endif
  ## Scaling the rows keeps a badly scaled equation from looking dependent.
  scales = full (max (abs (A), [], 2));
  scales(scales == 0) = 1;
  A = diag (scales) \ A;
  b ./= scales;

  if (issparse (A) && numel (A) > 1e5)
    [R, singular, order] = chol (A * A', "vector");
    if (! singular && min (diag (R)) > 1e-4 * max (diag (R)))
      [A, b, L] = deal (A(order,:), b(order), R');
      prox = @(x, step) by_cholesky (x, A, b, L, R);
      return;
    endif
  endif

  arg_memory ("ikm_prox", 32 * numel (A), "a dense factorisation of A",
              "pass a sparse A with independent rows");
  [U, S, V] = svd (full (A), "econ");
  kept = diag (S) > max (size (A)) * eps * S(1);
  [U, V] = deal (U(:,kept), V(:,kept));
  if (norm (b - U * (U' * b)) > sqrt (eps) * norm (b))
    arg_fail ("ikm_prox", "invalid-argument",
              "A * x = b has no solution; drop or fix the rows that disagree");
  endif
  coordinates = (U' * b) ./ diag (S)(kept)(:);
  prox = @(x, step) by_basis (x, V, coordinates);

endfunction

function check_length (x, count)
  if (numel (x) != count)
    arg_fail ("ikm_prox", "wrong-size",
              "A has %d columns and x is %s; give x an entry for each", count,
              arg_size (x));
  endif
endfunction

function x = by_basis (x, V, coordinates)
  check_length (x, rows (V));
  x -= reshape (V * (V' * x(:) - coordinates), size (x));
endfunction

function x = by_cholesky (x, A, b, L, R)
  check_length (x, columns (A));
  x -= reshape (A' * (R \ (L \ (A * double (x(:)) - b))), size (x));
endfunction
