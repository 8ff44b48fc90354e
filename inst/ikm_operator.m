## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {[@var{T}, @var{solution}] =} ikm_operator ("gradient", @var{grad}, @var{L})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("forward-backward", @var{grad}, @var{L}, @var{prox})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("douglas-rachford", @var{proxf}, @var{proxg})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("davis-yin", @var{grad}, @var{L}, @var{proxf}, @var{proxg})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("projections", @{@var{P1}, @var{P2}, @dots{}@})
## @deftypefnx {} {[@var{T}, @var{solution}, @var{start}] =} ikm_operator ("primal-dual", @var{proxf}, @var{proxg}, @var{A}, @var{x1})
## @deftypefnx {} {[@dots{}] =} ikm_operator (@dots{}, "Step", @var{step})
## Turn a convex optimisation problem into a nonexpansive operator.
##
## @code{@var{solution} (ikm_solve (@var{T}, x1))} solves the problem.
## @code{@var{grad} (x)} is the gradient of a convex function h, and @var{L} its
## Lipschitz constant.  A prox is called as @code{prox (x, step)}, as in
## UNLocBoX; @code{ikm_prox} makes the common ones.  A step for which @var{T}
## would not be nonexpansive is refused.
##
## @table @asis
## @item @qcode{"gradient"}
## Minimises h.  The step is in (0, 2/L], and 1/L by default.
##
## @item @qcode{"forward-backward"}
## Minimises h + f, with the same steps.
##
## @item @qcode{"douglas-rachford"}
## Minimises f + g.  Any positive step will do, and the default is 1.  The
## solution comes from @var{proxf}, so it meets the constraints in f exactly.
##
## @item @qcode{"davis-yin"}
## Minimises h + f + g.  The step is in (0, 2/L], and 1/L by default.  The
## solution comes from @var{proxf}.
##
## @item @qcode{"projections"}
## Finds a point in all of the convex sets, by projecting on each in turn.  A
## projection is @code{P (x)} or a prox.  The step, in (0, 2) and 1 by default,
## relaxes each one.  Disjoint sets may give a fixed point too, so test it.
##
## @item @qcode{"primal-dual"}
## Minimises f (x) + g (A * x) by the method of Chambolle and Pock.  @var{T}
## acts on the column @code{[x(:); y(:)]}, where y is the dual variable: begin
## at @var{start}.  The step is one number or @code{[tau, sigma]}, with
## @code{tau * sigma * norm (A)^2 <= 1}, and @code{0.99 / norm (A)} by default.
## @var{T} is nonexpansive in the norm whose square is
## @code{|x|^2 / tau + |y|^2 / sigma - 2 * y' * A * x}, and not in the 2-norm.
## The theorem holds with D, sigma and the residual in that norm, and
## @code{ikm_check} may well find a pair that moves apart in the 2-norm.
## @end table
##
## A sampled @var{grad} makes @var{T} a stochastic oracle, to be solved with a
## horizon K; a second argument of @var{T} is passed on to @var{grad}, for
## @code{PassIteration}.  With an unbiased @var{grad}, the oracle is unbiased
## for @qcode{"gradient"}.  It is biased wherever a prox that is not affine
## follows the noisy step: in @qcode{"forward-backward"}, and through
## @var{proxg} in @qcode{"davis-yin"}.  That bias is at most step times the
## noise of @var{grad}, and does not decay unless the batches grow.  To avoid
## it, use @qcode{"davis-yin"} with the prox as @var{proxf} and
## @code{@@(x, step) x} as @var{proxg}: the prox then comes before the noise.
##
## @example
## @group
## A = [2, 0; 0, 1];  b = [3; 0.2];
## [T, solution] = ikm_operator ("forward-backward", @@(x) A' * (A * x - b),
##                               norm (A)^2, ikm_prox ("l1", 0.5));
## solution (ikm_solve (T, [0; 0]))'
##   @result{} 1.3750        0
## @end group
## @end example
## @seealso{ikm_prox, ikm_check, ikm_solve}
## @end deftypefn

function [T, solution, start] = ikm_operator (name = [], varargin)

  forms = {"gradient",         {"grad", "L"};
           "forward-backward", {"grad", "L", "prox"};
           "douglas-rachford", {"proxf", "proxg"};
           "davis-yin",        {"grad", "L", "proxf", "proxg"};
           "projections",      {"{P1, P2, ...}"};
           "primal-dual",      {"proxf", "proxg", "A", "x1"}};
  [name, roles] = forms{arg_match("ikm_operator", "invalid-call", "method",
                                  name, forms(:,1)),:};
  count = numel (roles);
  if (numel (varargin) < count
      || any (cellfun (@(arg) ischar (arg) && strcmpi (arg, "Step"),
                       varargin(1:count))))
    arg_fail ("ikm_operator", "invalid-call",
              "call it as ikm_operator (\"%s\", %s)", name,
              strjoin (roles, ", "));
  elseif (nargout > 2 && ! strcmp (name, "primal-dual"))
    arg_fail ("ikm_operator", "invalid-call",
              "only \"primal-dual\" has a third output; start from any x1");
  endif
  args = cellfun (@check_argument, roles, varargin(1:count),
                  "UniformOutput", false);
  step = arg_options ("ikm_operator", varargin(count+1:end),
                      struct ("Step", [])).Step;

  solution = @(x) x;
  switch (name)
    case "gradient"
      [grad, L] = args{:};
      step = gradient_step (step, L);
      T = @(x, varargin) x - step * op_shaped (grad (x, varargin{:}), x);
    case "forward-backward"
      [grad, L, prox] = args{:};
      step = gradient_step (step, L);
      T = @(x, varargin) prox (x - step * op_shaped (grad (x, varargin{:}), x),
                               step);
    case "douglas-rachford"
      [proxf, proxg] = args{:};
      step = positive_step (step);
      T = @(z, varargin) douglas_rachford (z, proxf, proxg, step);
      solution = @(z) proxf (z, step);
    case "davis-yin"
      [grad, L, proxf, proxg] = args{:};
      step = gradient_step (step, L);
      T = @(z, varargin) davis_yin (z, grad, proxf, proxg, step, varargin{:});
      solution = @(z) proxf (z, step);
    case "projections"
      T = cyclic_projections (args{1}, positive_step (step));
    case "primal-dual"
      [T, solution, start] = op_primal_dual (args{:}, step);
  endswitch

endfunction

function value = check_argument (role, value)
  switch (role)
    case "L"
      value = arg_number ("ikm_operator", "L", value, "positive");
    case {"A", "x1"}
      value = arg_array ("ikm_operator", role, value);
    case "grad"
      value = arg_function ("ikm_operator", role, value);
    case {"prox", "proxf", "proxg"}
      value = as_prox (role, value);
    otherwise
      if (! iscell (value) || isempty (value))
        arg_fail ("ikm_operator", "invalid-argument",
                  "the projections must be a cell {P1, P2, ...}, not %s",
                  arg_describe (value));
      endif
      value = arrayfun (@(i) as_prox (sprintf ("P%d", i), value{i}),
                        1:numel (value), "UniformOutput", false);
  endswitch
endfunction

## A projection needs no step, so people leave it out.
function prox = as_prox (role, value)
  prox = handle = arg_function ("ikm_operator", role, value);
  try
    takes_step = nargin (handle) != 1;
  catch
    takes_step = false;  # A built-in function, such as real.
  end_try_catch
  if (! takes_step)
    prox = @(x, step) handle (x);
  endif
endfunction

function step = positive_step (step, default = 1)
  if (isempty (step))
    step = default;
  endif
  step = arg_number ("ikm_operator", "Step", step, "positive");
endfunction

function step = gradient_step (step, L)
  step = positive_step (step, 1 / L);
  if (step * L > 2 * (1 + 4 * eps))
    arg_fail ("ikm_operator", "invalid-step",
              "Step must be at most 2/L = %g for T to be nonexpansive, not %g",
              2 / L, step);
  endif
endfunction

function z = douglas_rachford (z, proxf, proxg, step)
  x = op_shaped (proxf (z, step), z);
  z += op_shaped (proxg (2 * x - z, step), z) - x;
endfunction

function z = davis_yin (z, grad, proxf, proxg, step, varargin)
  x = op_shaped (proxf (z, step), z);
  forward = 2 * x - z - step * op_shaped (grad (x, varargin{:}), z);
  z += op_shaped (proxg (forward, step), z) - x;
endfunction

function T = cyclic_projections (projections, step)
  if (step >= 2)
    arg_fail ("ikm_operator", "invalid-step",
              ["Step must be below 2, not %g: above 2 T is not ", ...
               "nonexpansive, and at 2 its fixed points can lie outside ", ...
               "the sets"], step);
  endif
  T = @(x, varargin) sweep (x, projections, step);
endfunction

function x = sweep (x, projections, step)
  for i = 1:numel (projections)
    nearest = op_shaped (projections{i} (x, 1), x);
    x = nearest + (step - 1) * (nearest - x);
  endfor
endfunction

%!test
%! ## The nearest point of the simplex that is also in a box.
%! [T, solution] = ikm_operator ("davis-yin", @(x) x - [2; 0.3; 0], 1,
%!                               ikm_prox ("box", 0, 0.6),
%!                               ikm_prox ("simplex"));
%! assert (solution (ikm_solve (T, zeros (3, 1))), [0.6; 0.35; 0.05], 1e-7);
%!error id=ikm:invalid-step ikm_operator ("gradient", @(x) x, 1, "Step", 2.1)
%!error <did you mean "gradient"> ikm_operator ("gradeint", @(x) x, 1)

%!demo
%! ## Basis pursuit: the solution of A x = b with the least 1-norm is sparse.
%! A = cos ((1:8)' * (1:20) .^ 1.5);
%! b = A(:,[3, 11]) * [1; -2];
%! [T, solution] = ikm_operator ("douglas-rachford", ikm_prox ("l1"),
%!                               ikm_prox ("affine", A, b));
%! x = sparse (solution (ikm_solve (T, zeros (20, 1))))
