## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {@var{prox} =} ikm_prox ("l1", @var{weight})
## @deftypefnx {} {@var{prox} =} ikm_prox ("group", @var{weight}, @var{dim})
## @deftypefnx {} {@var{prox} =} ikm_prox ("box", @var{lo}, @var{hi})
## @deftypefnx {} {@var{prox} =} ikm_prox ("affine", @var{A}, @var{b})
## @deftypefnx {} {@var{prox} =} ikm_prox ("ball", @var{radius}, @var{centre})
## @deftypefnx {} {@var{prox} =} ikm_prox ("simplex", @var{total})
## @deftypefnx {} {@var{prox} =} ikm_prox ("psd")
## @deftypefnx {} {@var{prox} =} ikm_prox ("nuclear", @var{weight})
## Make the proximal map of a common convex function, for @code{ikm_operator}.
##
## For a function f, @code{@var{prox} (x, step)} returns the y that minimises
## @code{step * f (y) + norm (y(:) - x(:))^2 / 2}.  The step is 1 if you leave
## it out.  For a set, the prox returns the point of the set that is nearest to
## x.  The first argument names the function or the set:
##
## @table @asis
## @item @qcode{"l1"}
## The function is the sum of @code{weight .* abs (x)}.  The weight is 1 by
## default.
##
## @item @qcode{"group"}
## The function is the sum of @code{weight .* sqrt (sumsq (x, dim))}, which are
## the 2-norms along the dimension @var{dim}.  The weight is 1 by default, and
## may also have an entry for each norm.  By default @var{dim} is the first
## dimension of x that is longer than 1.  Applied to the differences of an
## image, this function is the total variation.
##
## @item @qcode{"box"}
## The set is @code{lo <= real (x) <= hi}.  A bound may be a number, an array or
## infinite, and @code{[]} means no bound.
##
## @item @qcode{"affine"}
## The set is @code{A * x(:) == b}.  The rows of A may be dependent, as long as
## the equations have a solution.
##
## @item @qcode{"ball"}
## The set is @code{norm (x(:) - centre(:)) <= radius}.  By default the radius
## is 1 and the centre is 0.
##
## @item @qcode{"simplex"}
## The set holds the arrays whose real parts are >= 0 and add up to @var{total}.
## The total is 1 by default.
##
## @item @qcode{"psd"}
## The set holds the symmetric or Hermitian matrices that are positive
## semidefinite.
##
## @item @qcode{"nuclear"}
## The function is @var{weight} times the sum of the singular values.  The
## weight is 1 by default.
## @end table
##
## @example
## @group
## prox = ikm_prox ("l1", 2);
## prox ([3, -0.5, -4], 0.5)
##   @result{} 2   0  -3
## @end group
## @end example
## @seealso{ikm_operator}
## @end deftypefn

function prox = ikm_prox (name = [], varargin)

  ## Each row has a maker, and its arguments with their defaults.
  forms = {"l1",      @l1,                {"weight"},           {1};
           "group",   @group,             {"weight", "dim"},    {1, []};
           "box",     @box,               {"lo", "hi"},         {-Inf, Inf};
           "affine",  @op_affine,         {"A", "b"},           {[], []};
           "ball",    @ball,              {"radius", "centre"}, {1, 0};
           "simplex", @simplex,           {"total"},            {1};
           "psd",     @psd,               {},                   {};
           "nuclear", @nuclear,           {"weight"},           {1}};
  [name, make, roles, args] = forms{arg_match("ikm_prox", "invalid-call",
                                              "name", name, forms(:,1)),:};
  if (numel (varargin) > numel (roles))
    arg_fail ("ikm_prox", "invalid-call", "call it as ikm_prox (%s)",
              strjoin ([{arg_describe(name)}, roles], ", "));
  endif
  given = find (! cellfun ("isempty", varargin));
  args(given) = varargin(given);
  map = make (args{:});
  prox = @(x, varargin) apply (map, x, varargin{:});

endfunction

function x = apply (map, x, step = 1)
  if (! isfloat (x))
    x = double (arg_array ("ikm_prox", "x", x));
  endif
  x = map (x, step);
endfunction

## Gives a parameter the shape of x, so that a row never broadcasts with a
## column.
function value = fitted (name, value, x, x_name = "x")
  if (isvector (value) && isvector (x) && numel (value) == numel (x))
    value = reshape (value, size (x));
  elseif (ndims (value) > ndims (x)
          || any (size (value) != 1
                  & size (value) != size (x)(1:ndims (value))))
    arg_fail ("ikm_prox", "wrong-size",
              "%s is %s and %s is %s; give a scalar, or an array of that size",
              name, arg_size (value), x_name, arg_size (x));
  endif
endfunction

function weight = read_weight (weight)
  weight = full (arg_array ("ikm_prox", "weight", weight));
  if (! isreal (weight) || any (weight(:) < 0))
    arg_fail ("ikm_prox", "invalid-argument", "weight must be real and >= 0");
  endif
endfunction

function prox = l1 (weight)
  weight = read_weight (weight);
  if (isscalar (weight))
    prox = @(x, step) shrink (x, step * weight);
  else
    prox = @(x, step) shrink (x, step * fitted ("weight", weight, x));
  endif
endfunction

function x = shrink (x, level)
  if (isreal (x))
    x -= min (max (x, -level), level);
  else
    x = sign (x) .* max (abs (x) - level, 0);
  endif
endfunction

function prox = group (weight, dim)
  weight = read_weight (weight);
  if (! isempty (dim))
    dim = arg_number ("ikm_prox", "dim", dim, "count");
  endif
  prox = @(x, step) shrink_groups (full (x), step * weight, dim);
endfunction

function x = shrink_groups (x, level, dim)
  if (isempty (dim))
    dim = [find(size (x) > 1, 1), 1](1);
  endif
  if (! isscalar (level))
    level = fitted ("weight", level, sum (x, dim), "the array of norms");
  endif
  ## Dividing first keeps the squares from overflowing where they matter.
  lengths = sqrt (sumsq (x ./ max (level, realmin (class (x))), dim));
  x .*= max (1 - 1 ./ lengths, 0);
endfunction

function prox = box (lo, hi)
  is_bound = @(v) ((isnumeric (v) || islogical (v)) && isreal (v)
                   && ! any (isnan (v(:))));
  if (! is_bound (lo) || ! is_bound (hi)
      || ! (isscalar (lo) || isscalar (hi) || numel (lo) == numel (hi))
      || any (lo(:) > hi(:) | lo(:) == Inf | hi(:) == -Inf))
    arg_fail ("ikm_prox", "invalid-argument",
              ["lo and hi must be real scalars or arrays of one size, ", ...
               "with lo <= hi"]);
  endif
  [lo, hi] = deal (full (double (lo)), full (double (hi)));
  if (isscalar (lo) && isscalar (hi))
    prox = @(x, step) clip (x, lo, hi);
  else
    prox = @(x, step) clip (x, fitted ("lo", lo, x), fitted ("hi", hi, x));
  endif
endfunction

## min and max would hide a NaN or a complex value, by which the solver learns
## that it has left the domain of T.
function y = clip (x, lo, hi)
  y = with_imaginary_part (min (max (real (x), lo), hi), x);
  y(isnan (x)) = NaN;
endfunction

function y = with_imaginary_part (y, x)
  if (iscomplex (x))
    y = complex (y, imag (x));
  endif
endfunction

function prox = ball (radius, centre)
  if (! isscalar (radius) && isscalar (centre) && isnumeric (centre)
      && centre > 0)
    [radius, centre] = deal (centre, radius);
  endif
  radius = arg_number ("ikm_prox", "radius", radius, "nonnegative");
  centre = full (arg_array ("ikm_prox", "centre", centre));
  prox = @(x, step) onto_ball (x, radius, fitted ("centre", centre, x));
endfunction

function x = onto_ball (x, radius, centre)
  offset = x - centre;
  distance = norm (offset(:));
  if (distance > radius)
    x = centre + offset * (radius / distance);
  endif
endfunction

function prox = simplex (total)
  total = arg_number ("ikm_prox", "total", total, "positive");
  prox = @(x, step) with_imaginary_part (onto_simplex (real (x), total), x);
endfunction

function x = onto_simplex (x, total)
  x -= max (x(:));  # A huge entry would swallow the total.
  x -= max ((cumsum (sort (x(:), "descend")) - total) ./ (1:numel (x))');
  x(x < 0) = 0;
endfunction

function prox = psd ()
  prox = @(X, step) onto_psd (X);
endfunction

function X = onto_psd (X)
  if (! issquare (X))
    arg_fail ("ikm_prox", "wrong-size", "\"psd\" needs a square matrix, not %s",
              arg_describe (X));
  elseif (all (isfinite (X(:))))
    [V, levels] = eig ((X + X') / 2, "vector");
    V .*= sqrt (max (levels', 0));
    X = V * V';
  endif
endfunction

function prox = nuclear (weight)
  weight = arg_number ("ikm_prox", "weight", weight, "nonnegative");
  prox = @(X, step) shrink_spectrum (X, step * weight);
endfunction

function X = shrink_spectrum (X, level)
  if (! ismatrix (X))
    arg_fail ("ikm_prox", "wrong-size", "\"nuclear\" needs a matrix, not %s",
              arg_describe (X));
  elseif (all (isfinite (X(:))))
    [U, S, V] = svd (X, "econ");
    X = (U .* max (diag (S)' - level, 0)) * V';
  endif
endfunction

%!assert (ikm_prox ("box", 0, [1, 2, 3]) ([-1; 5; 2]), [0; 2; 2])
%!assert (ikm_prox ("simplex") ([1, 0.5, -1]), [0.75, 0.25, 0], eps)
%!assert (ikm_prox ("ball", 5) ([6; 8]), [3; 4], 4 * eps)
%!error id=ikm:invalid-argument ikm_prox ("box", 1, 0)

%!demo
%! ## The nearest positive semidefinite matrix has the negative eigenvalue cut.
%! project = ikm_prox ("psd");
%! X = project ([1, 2; 2, 1])
