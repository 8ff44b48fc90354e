## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {[@var{T}, @var{solution}] =} ikm_operator ("gradient", @var{grad}, @var{L})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("forward-backward", @var{grad}, @var{L}, @var{prox})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("douglas-rachford", @var{proxf}, @var{proxg})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("davis-yin", @var{grad}, @var{L}, @var{proxf}, @var{proxg})
## @deftypefnx {} {[@var{T}, @var{solution}] =} ikm_operator ("projections", @{@var{P1}, @var{P2}, @dots{}@})
## @deftypefnx {} {[@var{T}, @var{solution}, @var{start}] =} ikm_operator ("primal-dual", @var{proxf}, @var{proxg}, @var{A}, @var{x1})
## @deftypefnx {} {[@var{T}, @var{solution}, @var{start}] =} ikm_operator ("condat-vu", @var{grad}, @var{L}, @var{proxf}, @var{proxg}, @var{A}, @var{x1})
## @deftypefnx {} {[@dots{}] =} ikm_operator (@dots{}, "Step", @var{step})
## Turn a convex optimisation problem into a nonexpansive map.
##
## The map @var{T} is one step of a splitting method, and
## @code{@var{solution} (ikm_solve (@var{T}, x1))} solves the problem.  A map is
## nonexpansive if it never moves two points apart.  A step size for which
## @var{T} would not be nonexpansive is refused.
##
## The problem is a sum of convex functions.  The smooth function h is given by
## its gradient @code{@var{grad} (x)}, and by the Lipschitz constant @var{L} of
## that gradient.  The functions f and g need not be smooth, and each is given
## by its proximal map, or prox.  A prox is called as @code{prox (x, step)}, as
## in UNLocBoX, and @code{ikm_prox} makes the common ones.
##
## @table @asis
## @item @qcode{"gradient"}
## Minimises h.  The step must be in (0, 2/L], and is 1/L by default.
##
## @item @qcode{"forward-backward"}
## Minimises h + f.  The step must be in (0, 2/L], and is 1/L by default.
##
## @item @qcode{"douglas-rachford"}
## Minimises f + g.  Any positive step is allowed, and the default is 1.  The
## solution comes from @var{proxf}, so it meets the constraints in f exactly.
##
## @item @qcode{"davis-yin"}
## Minimises h + f + g.  The step must be in (0, 2/L], and is 1/L by default.
## The solution comes from @var{proxf}.
##
## @item @qcode{"projections"}
## Finds a point that lies in several convex sets, by projecting on each set in
## turn.  A projection is @code{P (x)} or a prox.  The step multiplies the move
## of each projection; it must be in (0, 2), and is 1 by default.  @var{T} can
## have a fixed point even if the sets do not meet, so check the answer.
##
## @item @qcode{"primal-dual"}
## Minimises f (x) + g (A * x) by the method of Chambolle and Pock.  The steps
## must satisfy @code{tau * sigma * norm (A)^2 <= 1}.  By default both are
## @code{0.99 / norm (A)}.
##
## @item @qcode{"condat-vu"}
## Minimises h (x) + f (x) + g (A * x) by the method of Condat and Vu.  If there
## is no f, give @code{[]} for @var{proxf}.  The steps must satisfy
## @code{tau * L / 2 + tau * sigma * norm (A)^2 <= 1}.  By default tau is
## @code{1 / (2 * L)} and sigma is @code{L / norm (A)^2}.
## @end table
##
## @strong{The two primal-dual methods.}  @var{A} is a matrix, or a pair of
## handles @code{@{forward, adjoint@}}.  The handle @code{forward (x)} gets an
## array of the size of @var{x1}, and returns A times x as an array of any size.
## Both @var{proxg} and @code{adjoint} get arrays of that size.  A pair that is
## not adjoint is refused.
##
## @var{T} acts on the column @code{[x(:); y(:)]}, where y is the dual variable,
## so start the solver from @var{start}.  The step is @code{[tau, sigma]}, for x
## and for y, or one number for both.  @var{T} is nonexpansive in a norm of its
## own, whose square is @code{|x|^2 / tau + |y|^2 / sigma - 2 * y' * A * x}; for
## @qcode{"condat-vu"} the last term has a plus sign.  iKM's bound holds when
## the distance, the noise and the residual are measured in that norm.
## @code{ikm_check} uses the 2-norm, so it may report points that move apart.
##
## @strong{Sampled gradients.}  If @var{grad} is estimated from a sample, then
## @var{T} is noisy, and you should give @code{ikm_solve} a number of calls K@.
## A second argument of @var{T} is passed on to @var{grad}, for the option
## @code{PassIteration}.
##
## When the noise passes through a prox that is not affine, it becomes a bias:
## the mean of @var{T} is no longer the exact map.  That happens to @var{prox}
## in @qcode{"forward-backward"}, to @var{proxg} in @qcode{"davis-yin"}, and to
## @var{proxf} in @qcode{"condat-vu"}.  The bias is at most the step times the
## noise of @var{grad}, and it shrinks only if the samples grow.  To avoid it,
## put the function in the other place.  For example, use @qcode{"davis-yin"}
## with your prox as @var{proxf} and @code{@@(x, step) x} as @var{proxg}.
## @code{ikm_demo ("tomography")} uses @qcode{"condat-vu"} without a bias.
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
           "primal-dual",      {"proxf", "proxg", "A", "x1"};
           "condat-vu",        {"grad", "L", "proxf", "proxg", "A", "x1"}};
  [name, roles] = forms{arg_match("ikm_operator", "invalid-call", "method",
                                  name, forms(:,1)),:};
  count = numel (roles);
  if (numel (varargin) < count
      || any (cellfun (@(arg) ischar (arg) && strcmpi (arg, "Step"),
                       varargin(1:count))))
    arg_fail ("ikm_operator", "invalid-call",
              "call it as ikm_operator (\"%s\", %s)", name,
              strjoin (roles, ", "));
  elseif (nargout > 2 && ! strcmp (roles{end}, "x1"))
    arg_fail ("ikm_operator", "invalid-call",
              ["only \"primal-dual\" and \"condat-vu\" have a third ", ...
               "output; with \"%s\", start from any x1"], name);
  endif
  if (strcmp (name, "condat-vu") && isempty (varargin{3}))
    varargin{3} = @(x, step) x;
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
      [T, solution, start] = op_primal_dual ([], 0, args{:}, step);
    case "condat-vu"
      [T, solution, start] = op_primal_dual (args{:}, step);
  endswitch

endfunction

function value = check_argument (role, value)
  switch (role)
    case "L"
      value = arg_number ("ikm_operator", "L", value, "positive");
    case "A"
      ## op_linear checks it against x1.
    case "x1"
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

## A projection needs no step, so it may take only one argument.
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
