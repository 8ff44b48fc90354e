## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_problem ()
## @deftypefnx {} {@var{names} =} ikm_problem ()
## @deftypefnx {} {@var{p} =} ikm_problem (@var{name}, @var{option}, @var{value}, @dots{})
## @deftypefnx {} {@var{p} =} ikm_problem ("logistic", @var{features}, @var{labels}, @dots{})
## Get a test problem from the gallery, or list the gallery.
##
## @var{p} has these fields:
##
## @table @code
## @item T
## @itemx oracle
## The exact operator, and the noisy one.
##
## @item x1
## The start.
##
## @item solution
## A handle that maps a fixed point to the answer of the problem.
##
## @item norm
## The norm in which T is nonexpansive, that is, never moves two points apart:
## 2, 1 or Inf, or empty if there is none.  It is 2 unless stated below, and
## only then does @code{ikm_bound} hold.
##
## @item D
## @itemx sigma
## The distance from x1 to a fixed point, and the root-mean-square noise of the
## oracle, both in the 2-norm.  Each is empty where it is not known.
##
## @item name
## @itemx description
## @itemx data
## @itemx bias
## What the problem is, a struct of its data, and the option @code{Bias}.
## @end table
##
## The problems, with their own options and the defaults:
##
## @table @asis
## @item @qcode{"rotation"}
## A rotation of the plane.  @code{Angle} 0.1.
##
## @item @qcode{"shift"}
## A signed cyclic shift.  In @code{Size} (100) calls, no method that combines
## the answers gets the residual below @code{2 * D / Size}.
##
## @item @qcode{"feasibility"}
## A point of a box on a plane, by projections.  @code{Size} 50.
##
## @item @qcode{"lasso"}
## Sparse regression, by forward-backward splitting.  @code{Size} 100,
## @code{Weight} 0.05.
##
## @item @qcode{"tv"}
## Total-variation denoising, by projected gradient on the dual.  @code{Image}
## is by default Octave's penny, scaled to [0, 1], with noise of deviation 0.05.
## @code{Weight} 0.05.
##
## @item @qcode{"game"}
## A zero-sum matrix game, by Douglas-Rachford splitting.  The solution is
## @code{[x; y]}, where x minimises and y maximises @code{y' * Payoff * x}.
## @code{Payoff} is by default random, of @code{Size} 10.
##
## @item @qcode{"lp"}
## A linear program in standard form, by Douglas-Rachford splitting.
## @code{Size} 30.
##
## @item @qcode{"logistic"}
## Logistic regression by gradient steps; the oracle samples @code{BatchSize}
## (1) rows.  @code{Features} has a row for each example, and @code{Labels} two
## values, of which the greater is the positive class; both are by default
## random.  @code{Weight} (0.01) is that of the ridge penalty.
##
## @item @qcode{"td"}
## Policy evaluation; the oracle samples a transition from each state.
## @code{Size} 50, @code{Discount} 0.95.
##
## @item @qcode{"qlearning"}
## The optimal values Q of @code{Actions} (4) actions in @code{Size} (20)
## states; the oracle samples a transition for each pair.  @code{Discount} 0.9.
## T contracts in the max-norm.
##
## @item @qcode{"pagerank"}
## PageRank; the oracle samples a link from each page.  @code{Links(i,j)} is
## nonzero if page i links to page j; by default it is random, of @code{Size}
## 100.  @code{Damping} 0.85.  T contracts in the 1-norm.
##
## @item @qcode{"em"}
## The EM algorithm for a mixture of two normal distributions.  The solution is
## the weight of the first, the two means and their common deviation.
## @code{Data} is by default random, of @code{Size} 500.  T is nonexpansive in
## no norm, and has other fixed points too, at which the means are equal.
##
## @item @qcode{"cone"}
## @code{T (x) = [rho * R * u; sqrt(1 - rho^2) * norm(u)]}, where
## @code{u = x(1:2)}, R turns by @code{1 / sqrt (K)} and @code{rho = 1 - 1 / K}.
## K is the option @code{Horizon} (10000).  After K calls, KM and averaged KM
## have residuals of the order of @code{1 / sqrt (K)}, and iKM of @code{1 / K}.
##
## @item @qcode{"network"}
## A layer of @code{Size} (16) tanh units learns a function of two inputs from
## 512 noisy examples.  T is a gradient step of @code{StepSize} (0.25) on half
## the mean squared error, and the oracle samples @code{BatchSize} (16)
## examples.  @code{p.data.loss (x)} is that loss, and
## @code{p.data.test_loss (x)} the same on new examples.  The solution is a
## handle that predicts for each column of inputs.  T is nonexpansive in no
## norm, and has many fixed points.
## @end table
##
## Every problem also takes these options:
##
## @table @code
## @item Noise
## The root-mean-square 2-norm of Gaussian noise added to each answer.  The
## default is 0.1, and 0 for the cone and the problems that sample.
##
## @item Bias
## The 2-norm of a fixed vector added to each answer, by default 0.  With a
## handle of k, solve with @code{"PassIteration", true}.
##
## @item Seed
## Picks the random data, by default 1.  The oracle's noise comes from Octave's
## generators as they stand when it is called.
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
           "Damping", "fraction"; "Horizon", "count"; "StepSize", "positive"};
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
