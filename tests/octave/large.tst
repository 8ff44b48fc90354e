## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs with many unknowns: what they keep of their history, and their memory.

## The number that CODE prints in a new session, whose allocator is untouched.
## There, resident () gives the megabytes in use, and peak () the most so far.
%!function value = in_new_session (code)
%!  setup = ["addpath ('", fileparts(which ("ikm_solve")), "');", ...
%!           "status = @() fileread ('/proc/self/status');", ...
%!           "mb = @(s) sscanf (strsplit (status (), s){2}, '%d') / 1e3;", ...
%!           "resident = @() mb ('VmRSS:'); peak = @() mb ('VmHWM:');"];
%!  [failed, text] = system (sprintf ("'%s' --norc --quiet --eval \"%s\"", ...
%!                                    fullfile (OCTAVE_EXEC_HOME, "bin", ...
%!                                              "octave-cli"), [setup, code]));
%!  assert (! failed, text);
%!  value = str2num (text);
%!endfunction

%!testif ; exist ("/proc/self/status", "file")
%! ## Arrays that are freed after a run go back to the system.
%! for n = {"3e4", "3e5"}
%!   kept = in_new_session (["ikm_solve (@cos, zeros (", n{1}, ", 1));", ...
%!                           "before = resident ();", ...
%!                           "for i = 1:11, big{i} = ones (2e6, 1); end;", ...
%!                           "big(1:10) = []; disp (resident () - before)"]);
%!   assert (kept < 40);
%! endfor

%!testif ; exist ("/proc/self/status", "file")
%! ## A million separate equations take less than 200 bytes each.
%! used = in_new_session (["M = linspace (0, 6, 1e6);", ...
%!                         "T = @(E) M + sin (E) / 2; T (M);", ...
%!                         "ikm_solve (@cos, 1); before = resident ();", ...
%!                         "ikm_solve (T, M, 'Separable', 'entries');", ...
%!                         "disp (peak () - before)"]);
%! assert (used < 200);

%!testif ; exist ("/proc/self/status", "file")
%! ## A run that converges fast keeps a short history, at the cost of few calls.
%! run = @(options) in_new_session ([ ...
%!   "slope = linspace (-0.96, 0.96, 2e5)'; before = resident ();", ...
%!   "[x, ~, ~, out] = ikm_solve (@(x) slope .* x + 1, 0 * slope", options, ...
%!   "); residual = norm (x .* (1 - slope) - 1, Inf);", ...
%!   "disp ([peak() - before, out.funcCount, residual])"]);
%! [short, long] = deal (run (""), run (", 'Memory', 40"));
%! assert (short(1) < 0.75 * long(1));
%! assert (short(2) < 1.35 * long(2));
%! assert (short(3) < 1e-6);

%!test # Where guesses gain nothing, plain steps take over.
%! n = 2e5;
%! randn ("state", 1);
%! answer = randn (n, 1);
%! T = @(x) answer + 0.6 * circshift (x - answer, 1);
%! run = quiet_solve (T, zeros (n, 1), "TolFun", 1e-6, "History", true);
%! assert (run.x, answer, 1e-6);
%! assert (run.funcCount <= log (1e-6 / norm (answer)) / log (0.6) + 4);
%! assert (mean (strcmp (run.history.procedure, "plain")) > 0.7);

%!test # The plain steps end once only a slow part of the residual is left.
%! n = 2e5;
%! randn ("state", 2);
%! answer = randn (n, 1);
%! T = @(x) answer + [0.9999 * (x(1) - answer(1));
%!                    0.6 * circshift(x(2:n) - answer(2:n), 1)];
%! run = quiet_solve (T, zeros (n, 1), "TolFun", 1e-9, "History", true);
%! assert (run.x, answer, 1e-4);
%! assert (run.info == 1 && run.funcCount < 120);
%! assert (sum (strcmp (run.history.procedure, "plain")) > 15);

%!test # Guesses are spaced out on an affine T, at the cost of few calls.
%! rand ("state", 3);
%! slope = 1.9 * rand (2e5, 1) - 0.95;
%! solve = @(varargin) quiet_solve (@(x) slope .* x + 1, 0 * slope, ...
%!                                  "TolFun", 1e-4, "History", true, ...
%!                                  varargin{:});
%! [spaced, dense] = deal (solve (), solve ("Memory", 40));
%! assert (spaced.x, 1 ./ (1 - slope), 2e-3);
%! assert (mean (strcmp (spaced.history.procedure, "guess")) < 0.4);
%! assert (mean (strcmp (dense.history.procedure, "guess")) > 0.8);
%! assert (spaced.funcCount < 1.35 * dense.funcCount);

%!test # They are not spaced out once T is known to be curved.
%! rand ("state", 4);
%! r = rand (2e5, 1);
%! run = quiet_solve (@(x) r + 0.97 * tanh (x - r .^ 2), 0 * r, ...
%!                    "TolFun", 1e-6, "History", true);
%! assert (run.info, 1);
%! assert (mean (strcmp (run.history.procedure, "guess")) > 0.6);

%!test # A plain step that raises the residual is followed by a guess.
%! slope = linspace (11, 111, 2e5)';
%! run = quiet_solve (@(x) slope .* x + 1, 0 * slope, "TolFun", 1e-6, ...
%!                    "MaxFunEvals", 250);
%! assert (run.info, 1);
%! assert (run.x, 1 ./ (1 - slope), 1e-6);
