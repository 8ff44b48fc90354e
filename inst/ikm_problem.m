## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_problem ()
## @deftypefnx {} {@var{names} =} ikm_problem ()
## @deftypefnx {} {@var{p} =} ikm_problem (@var{name}, @var{option}, @var{value}, @dots{})
## @deftypefnx {} {@var{p} =} ikm_problem ("logistic", @var{features}, @var{labels}, @dots{})
## Get a test problem from the gallery, or list the gallery.
##
## The problem @var{p} is a struct with these fields:
##
## @table @code
## @item T
## @itemx oracle
## @code{T} is the exact map, and @code{oracle} is its noisy version.
##
## @item x1
## This is the starting point.
##
## @item solution
## This handle turns a fixed point into the answer of the problem.
##
## @item norm
## This is the norm in which T is nonexpansive, which means that T never moves
## two points apart.  It is 2 unless the list below says otherwise; it can also
## be 1, Inf, or empty for none.  @code{ikm_bound} holds only if it is 2.
##
## @item D
## @itemx sigma
## @code{D} is the distance from x1 to a fixed point, and @code{sigma} is the
## root-mean-square noise of the oracle.  Both are in the 2-norm, and each is
## empty if it is not known.
##
## @item name
## @itemx description
## @itemx data
## @itemx bias
## The first two say what the problem is.  @code{data} is a struct of its data,
## and @code{bias} is the value of the option @code{Bias}.
## @end table
##
## These are the problems.  Each has options of its own, whose defaults are
## given in brackets.
##
## @table @asis
## @item @qcode{"rotation"}
## T rotates the plane by @code{Angle} (0.1).
##
## @item @qcode{"shift"}
## T shifts @code{Size} (100) entries cyclically, and changes the sign of one.
## In @code{Size} calls, no method that combines the answers gets the residual
## below @code{2 * D / Size}.
##
## @item @qcode{"feasibility"}
## T looks for a point in both a box and a plane, by projecting on each.  There
## are @code{Size} (50) unknowns.
##
## @item @qcode{"lasso"}
## T is a forward-backward step for sparse regression, with @code{Size} (100)
## unknowns and a penalty of @code{Weight} (0.05).
##
## @item @qcode{"tv"}
## T denoises @code{Image} with a total-variation penalty of @code{Weight}
## (0.05), by projected gradient steps on the dual problem.  The default image
## is Octave's penny, scaled to [0, 1], with noise of deviation 0.05.
##
## @item @qcode{"game"}
## T is a Douglas-Rachford step for a zero-sum matrix game.  The solution is
## @code{[x; y]}, where x minimises and y maximises @code{y' * Payoff * x}.
## By default @code{Payoff} is a random matrix of order @code{Size} (10).
##
## @item @qcode{"lp"}
## T is a Douglas-Rachford step for a linear program in standard form, with
## @code{Size} (30) unknowns.
##
## @item @qcode{"logistic"}
## T is a gradient step for logistic regression, and the oracle samples
## @code{BatchSize} (1) examples.  @code{Features} has a row for each example.
## @code{Labels} takes two values, of which the greater marks the positive
## class.  Both are random by default.  The ridge penalty has the @code{Weight}
## (0.01).
##
## @item @qcode{"td"}
## T evaluates a policy on @code{Size} (50) states, with a @code{Discount}
## (0.95).  The oracle samples one transition from each state.
##
## @item @qcode{"qlearning"}
## The fixed point holds the optimal values Q of @code{Actions} (4) actions in
## @code{Size} (20) states, with a @code{Discount} (0.9).  The oracle samples
## one transition for each state and action.  T contracts in the max-norm.
##
## @item @qcode{"pagerank"}
## The fixed point is the PageRank of a web, with a @code{Damping} (0.85).  The
## oracle samples one link from each page.  @code{Links(i,j)} is nonzero if page
## i links to page j; by default it is a random web of @code{Size} (100) pages.
## T contracts in the 1-norm.
##
## @item @qcode{"em"}
## T is a step of the EM algorithm for a mixture of two normal distributions.
## The solution holds the weight of the first, the two means and their common
## deviation.  By default @code{Data} is a random sample of @code{Size} (500).
## T is not nonexpansive in any norm.  It also has other fixed points, at which
## the two means are equal.
##
## @item @qcode{"cone"}
## @code{T (x) = [rho * R * u; sqrt(1 - rho^2) * norm(u)]}, where
## @code{u = x(1:2)}, R turns by @code{1 / sqrt (K)} and @code{rho = 1 - 1 / K}.
## K is the option @code{Horizon} (10000).  After exactly K calls, the residuals
## of KM and averaged KM are of the order of @code{1 / sqrt (K)}, and that of
## iKM is of the order of @code{1 / K}.
##
## @item @qcode{"network"}
## A layer of @code{Size} (16) tanh units learns a function of two inputs from
## 512 noisy examples.  T is a gradient step of @code{StepSize} (0.25) on half
## the mean squared error, and the oracle samples @code{BatchSize} (16)
## examples.  @code{p.data.loss (x)} is that loss, and
## @code{p.data.test_loss (x)} is the loss on new examples.  The solution is a
## handle that makes a prediction for each column of inputs.  T is not
## nonexpansive in any norm, and it has many fixed points.
##
## @item @qcode{"kink"}
## T has one unknown.  It is @code{0.8 * x} to the right of its fixed point 0,
## and x times @code{Slope} (-0.8) to the left.  Under noise, averaged KM
## converges to a wrong point on this map.
## @end table
##
## Every problem also takes these options:
##
## @table @code
## @item Noise
## The oracle adds Gaussian noise of this root-mean-square 2-norm to each
## answer.  The default is 1 for the kink, 0 for the cone and for the problems
## that sample, and 0.1 for the others.
##
## @item Bias
## The oracle adds a fixed vector of this 2-norm to each answer.  The default is
## 0.  If it is a handle of k, solve with @code{"PassIteration", true}.
##
## @item Seed
## This number picks the random data, and is 1 by default.  It does not affect
## the oracle's noise, which comes from Octave's generators at each call.
## @end table
##
## @example
## @group
## p = ikm_problem ("rotation", "Noise", 0.1);
## randn ("state", 1);
## [x, residual] = ikm_solve (p.oracle, p.x1, 1000, "Exact", p.T);
## residual < ikm_bound (1000, [], p.D, p.sigma)
##   @result{} 1
## @end group
## @end example
## @seealso{ikm_compare, ikm_solve, ikm_demo}
## @end deftypefn

function p = ikm_problem (name, varargin)

  gallery = problem_gallery ();
  if (nargin == 0 && nargout == 0)
    printf ("  %-12s %s\n", [{gallery.name}; {gallery.description}]{:});
    return;
  elseif (nargin == 0)
    p = {gallery.name}';
    return;
  endif

  entry = gallery(arg_match ("ikm_problem", "invalid-call", "problem", name,
                             {gallery.name}));
  if (strcmp (entry.name, "logistic") && numel (varargin) > 1
      && ! ischar (varargin{1}) && ! isstruct (varargin{1}))
    entry.options([2, 4]) = varargin(1:2);
    varargin(1:2) = [];
  endif
  defaults = [entry.options, {"Noise", entry.noise, "Bias", 0, "Seed", 1}];
  [options, given] = read_options (varargin, defaults);

  guard = rng_keep ();
  rng_seed (options.Seed);
  p = struct ("name", entry.name, "description", entry.description, "T", [],
              "oracle", [], "x1", [], "solution", @(x) x, "D", [], "sigma", [],
              "bias", options.Bias, "data", struct (), "norm", entry.norm);
  seeded = rng_states ();
  p = entry.build (p, options);
  warn_of_unused (given, ! isequal (rng_states (), seeded));
  if (isempty (p.oracle))
    [p.oracle, p.sigma] = deal (p.T, options.Noise);
  endif
  p.oracle = disturbed (p.oracle, size (p.x1), options.Noise, options.Bias);

endfunction

## GIVEN names the options that ARGS set.
function [options, given] = read_options (args, defaults)
  names = defaults(1:2:end);
  options = arg_options ("ikm_problem", args,
                         cell2struct (cell (size (names)), names, 2));
  unset = structfun (@isempty, options);
  given = names(! unset);
  for i = find (unset(:)')
    options.(names{i}) = defaults{2*i};
  endfor

  kinds = {"Angle", "real"; "Size", "count"; "Weight", "positive";
           "BatchSize", "count"; "Discount", "fraction"; "Noise", "nonnegative";
           "Bias", "nonnegative"; "Seed", "seed"; "Actions", "count";
           "Damping", "fraction"; "Horizon", "count"; "StepSize", "positive";
           "Slope", "real"};
  for row = kinds(isfield (options, kinds(:,1)),:)'
    [name, kind] = row{:};
    if (! (strcmp (name, "Bias") && is_function_handle (options.Bias)))
      options.(name) = arg_number ("ikm_problem", name, options.(name), kind);
    endif
  endfor
endfunction

function warn_of_unused (given, random)
  data = intersect (given, {"Payoff", "Links", "Data"});
  if (! isempty (data) && ismember ("Size", given))
    warning ("ikm:unused-option",
             "ikm_problem: option \"Size\" has no effect, as %s sets the size",
             data{1});
  endif
  if (! random && ismember ("Seed", given))
    warning ("ikm:unused-option",
             ["ikm_problem: option \"Seed\" has no effect, as the problem ", ...
              "has no random data; for the noise, seed rand and randn"]);
  endif
endfunction

## The oracle takes k, so that PassIteration suits every problem.  It draws only
## if there is noise, since a draw tells the solver that T is noisy.
function oracle = disturbed (T, shape, noise, bias)
  unit = 1 / sqrt (prod (shape));
  deviation = noise * unit;
  oracle = @(x, k) T (x);
  if (noise > 0)
    oracle = @(x, k) T (x) + deviation * randn (shape);
  endif
  if (is_function_handle (bias))
    oracle = @(x, varargin) oracle (x) + unit * bias_at (bias, varargin{:});
  elseif (bias > 0)
    oracle = @(x, k) oracle (x) + unit * bias;
  endif
endfunction

function value = bias_at (bias, k)
  if (nargin < 2)
    arg_fail ("ikm_problem", "invalid-call",
              ["Bias depends on k; call oracle (x, k), or set ", ...
               "\"PassIteration\""]);
  endif
  value = bias (k);
endfunction

%!test
%! p = ikm_problem ("rotation", "Angle", pi / 2, "Noise", 0, "Bias", sqrt (2));
%! assert (p.T (p.x1), [0; 1], eps);
%! state = randn ("state");
%! assert (p.oracle (p.x1), [1; 2], 2 * eps);
%! assert (randn ("state"), state);
%!error <did you mean "lasso"> ikm_problem ("laso")
%!error <Noise must be a number> ikm_problem ("shift", "Noise", -1)

%!demo
%! ikm_problem ()
%! p = ikm_problem ("game", "Payoff", [0, 1, -2; -1, 0, 1; 2, -1, 0]);
%! strategies = reshape (p.solution (ikm_solve (p.T, p.x1)), 3, 2)
