## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What a run with K tells beside its result: the noise, the residual under it,
## divergence, and the hint to leave K out.

%!shared methods, turn
%! methods = {{}, {"Method", "km"}, {"Method", "km", "Average", true}, ...
%!            {"Method", "halpern"}, {"Method", "fastkm"}, {"BatchSize", 2}, ...
%!            {"Schedule", struct("alpha", 0.2, "beta", 0.2, "lambda", 0.5)}};
%! turn = @(angle) [cos(angle), -sin(angle); sin(angle), cos(angle)];

%!function assert_within (factor, value, truth)
%!  assert (log (value), log (truth), log (factor));
%!endfunction

%!function [id, message] = warning_of (varargin)
%!  lastwarn ("", "");
%!  evalc ("[~, ~] = ikm_solve (varargin{:});");
%!  [message, id] = lastwarn ();
%!endfunction

## Exact maps, also expansive, steep, diverging and solved ones.
%!test
%! A = randn (40) / 20;
%! cases = {@cos, 1; @(x) tanh(2 * x), 0.01; @(x) 1 - 4 * x, 0; @(x) x, 0;
%!          @(x) turn(2) * x, single([1; 0]);
%!          @(x) -2 * tanh(x), 1e-300;
%!          @(x) A * x + 1, (eye(40) - A) \ ones(40, 1)};
%! for row = cases'
%!   for method = methods
%!     for K = [2, 40, 300]
%!       run = quiet_solve (row{:}, K, method{1}{:});
%!       assert ([run.sigma, run.residualEstimate], [0, run.residual]);
%!     endfor
%!   endfor
%! endfor

## From noise that is a trace to noise that swamps the residual, at any scale.
%!test
%! slopes = linspace (-0.5, 0.9, 300)';
%! for scale = [1, 1e-200, 1e200]
%!   T = @(x) slopes .* x + scale;
%!   for sigma = scale * [1e-3, 3]
%!     oracle = @(x) T (x) + sigma * randn (300, 1) / sqrt (300);
%!     for method = methods(1:merge (scale == 1, end, 1))
%!       run = quiet_solve (oracle, 0 * slopes, 1000, method{1}{:});
%!       if (! (any (strcmp (run.method, {"halpern", "fastkm"}))
%!              && isnan (run.sigma)))
%!         assert_within (1.5, run.sigma, sigma);
%!       endif
%!       assert_within (2, run.residualEstimate, norm (run.x - T (run.x)));
%!     endfor
%!   endfor
%! endfor

## Noise in one entry of many, and in single precision.
%!test
%! oracle = @(x) x / 2 + 1 + 0.1 * randn () * ((1:500)' == 77);
%! assert_within (1.3, quiet_solve (oracle, zeros (500, 1), 2000).sigma, 0.1);
%! oracle = @(x) x / 2 + 1 + 0.1 * randn (100, 1, "single");
%! run = quiet_solve (oracle, zeros (100, 1, "single"), 2000);
%! assert_within (2, run.residualEstimate, norm (run.x / 2 - 1));

## The history follows the iterate's true residual, far below the samples.
%!test
%! p = ikm_problem ("qlearning");
%! run = quiet_solve (p.oracle, p.x1, 3000, "History", 300:300:3000,
%!                    "KeepIterates", true);
%! truth = cellfun (@(x) norm (x - p.T (reshape (x, size (p.x1)))(:)),
%!                  num2cell (run.history.x, 1))';
%! assert_within (2, run.history.residualEstimate, truth);
%! assert (run.residual > 5 * truth(end));
%! assert (! isempty (regexp (run.message, "noise-free residual.*one sample")));

## Noise from outside Octave's generators.
%!test
%! table = randn (20, 3000);
%! oracle = @(x, k) x / 2 + table(:,k);
%! run = quiet_solve (oracle, ones (20, 1), 3000, "PassIteration", true);
%! assert_within (1.2, run.sigma, sqrt (20));
%! assert_within (2, run.residualEstimate, norm (run.x / 2));

## Where the answers cannot tell, there is no number.
%!test
%! noise = @() 0.01 * randn (100, 1);
%! shift = @(x) [-x(end); x(1:end-1)] + noise ();
%! assert (quiet_solve (shift, noise (), 2000, "Method", "halpern").sigma, NaN);
%! run = quiet_solve (shift, noise (), 5);
%! assert ([run.sigma, run.residualEstimate], [NaN, NaN]);
%! assert (! isempty (strfind (run.message, "cannot separate")));

%!test
%! cases = {@(x) 1 - 4 * x, 0, "overshoots"; @(x) 1.02 * x + 1, 0, "pushes";
%!          @(x) x + sqrt(abs (x)) + 1, 0, "pushes";
%!          @(x) 1.1 * turn(0.1) * x + 1, [0; 0], "pushes"};
%! for row = cases'
%!   [T, x1, cause] = row{:};
%!   for sigma = [0, 0.01]
%!     oracle = T;
%!     if (sigma > 0)
%!       oracle = @(x) T (x) + sigma * randn (size (x));
%!     endif
%!     assert (! isempty (strfind (nthargout (2, @warning_of, oracle, x1, 1000),
%!                                 cause)));
%!     for method = methods(2:5)
%!       assert (warning_of (oracle, x1, 300, method{1}{:}), "ikm:diverging");
%!     endfor
%!   endfor
%! endfor
%!warning <overflowed.*overshoots> ikm_solve (@(x) 1 - 49 * x, 0, 1000);
%!assert (quiet_solve (@(x) 1 - 4 * x, 0, 1000).info, 2)
%!assert (warning_of (@(x) 1 + (1.2 + randn () / 2) * x, 0, 300),
%!        "ikm:diverging")
%!test
%! [~, message] = warning_of (@(x) 1i * x + randn (20, 1), zeros (20, 1), 5000,
%!                            "Method", "halpern");
%! assert (! isempty (strfind (message, "the noise adds up")));

## Sound runs whose residual grows: away from a repelling point, in the 2-norm
## alone, and by noise that is not there at x1.
%!test
%! parent = [1, floor((2:255) / 2)]';
%! cases = {@(x) tanh(2 * x), 1e-8; @(x) x / 2 + 0.1 * randn(), 0;
%!          @(v) (1:255 == 1)' + 0.999 * v(parent), zeros(255, 1);
%!          @(x) 1e-3 + (0.999 + 0.1 * randn()) * min(x, 1), 0};
%! for row = cases'
%!   for method = methods([1:3, 6])
%!     for K = [300, 1000]
%!       assert (warning_of (row{:}, K, method{1}{:}), "");
%!     endfor
%!   endfor
%! endfor

## The hint is given once in a session, so this needs a session of its own.
%!test
%! calls = {"[x, r] = ikm_solve (@cos, 1, 20);"
%!          "x = ikm_solve (@cos, 1, 20, 'Tuning', 1);"
%!          "x = ikm_solve (@(x) cos (x) + 1e-9 * randn (), 1, 20);"
%!          "x = ikm_solve (@cos, 0.7390851332151606, 20);"
%!          "x = ikm_solve (@cos, 1, 1e4);"
%!          "x = ikm_solve (@cos, 1, 20);"
%!          "x = ikm_solve (@cos, 1, 20);"};
%! script = [tempname(), ".m"];
%! file = fopen (script, "w");
%! fprintf (file, "addpath ('%s');\n", fileparts (which ("ikm_solve")));
%! fprintf (file, "lastwarn ('', ''); %s [~, id] = lastwarn (); disp ({id});\n",
%!          calls{:});
%! fclose (file);
%! program = fullfile (OCTAVE_HOME (), "bin", "octave-cli");
%! [~, printed] = system (sprintf ('"%s" -qfH "%s" 2>&1', program, script));
%! delete (script);
%! said = regexp (printed, '\[1,1\] =([^\n]*)', "tokens");
%! assert (strtrim ([said{:}]), {"", "", "", "", "", "ikm:unsolved", ""});
%! assert (! isempty (strfind (printed, "leave K out")));

## A stop at any step of a burst, or between two, loses nothing.
%!test
%! oracle = @(x) x / 2 + 1 + randn (40, 1);
%! for method = methods([1, 3, 6])
%!   randn ("state", 2);
%!   whole = quiet_solve (oracle, zeros (40, 1), 40, method{1}{:});
%!   for k = [0:2, 30:38]
%!     randn ("state", 2);
%!     part = quiet_solve (oracle, zeros (40, 1), 40, method{1}{:}, "OutputFcn",
%!                         @(x, values, state) values.iteration == k);
%!     [~, ~, ~, rest] = ikm_resume (oracle, part);
%!     assert ([rest.sigma, rest.residualEstimate],
%!             [whole.sigma, whole.residualEstimate]);
%!     assert (rest.sigma > 0);
%!   endfor
%! endfor
