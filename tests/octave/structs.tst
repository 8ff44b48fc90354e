## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Structs and cells of arrays as the unknown.

%!function v = flat (s)
%!  v = [s.mean(:); s.parts{1}(:); s.parts{2}(1).w; s.parts{2}(2).w];
%!endfunction

%!function s = shaped (v)
%!  s.mean = v(1:2).';
%!  s.parts = {reshape(v(3:6), 2, 2), struct("w", {v(7), v(8)}), []};
%!endfunction

%!shared T, S, v1, s1
%! T = random_nonexpansive (8, randn (8, 1));
%! S = @(s) orderfields (shaped (0.9 * T (flat (s))), [2, 1]);
%! T = @(v) 0.9 * T (v);
%! v1 = randn (8, 1);
%! s1 = shaped (v1);

%!test
%! for goal = {{}, {30}, {30, "Method", "km", "BatchSize", 2}}
%!   for kind = {@double, @single}
%!     run = quiet_solve (S, shaped (kind{1} (v1)), goal{1}{:});
%!     plain = quiet_solve (T, kind{1} (v1), goal{1}{:});
%!     assert (run.x, shaped (plain.x));
%!     assert (fieldnames (run.x), {"mean"; "parts"});
%!     assert ({run.residual, run.funcCount},
%!             {plain.residual, plain.funcCount});
%!   endfor
%! endfor

%!test
%! options = {9, "Method", "fastkm", "KeepIterates", true};
%! run = quiet_solve (S, s1, options{:}, "Exact", S, "Previous", shaped (-v1),
%!                    "OutputFcn", @(s, ~, ~) ! isstruct (s));
%! plain = quiet_solve (T, v1, options{:}, "Exact", T, "Previous", -v1);
%! assert ({run.y, run.z}, {shaped(plain.y), shaped(plain.z)});
%! assert (run.history.x, cellfun (@shaped, num2cell (plain.history.x, 1),
%!                                 "UniformOutput", false));
%! assert (run.history.residual, plain.history.residual);

%!test
%! stop = @(~, values, ~) values.iteration == 4;
%! part = quiet_solve (S, s1, 30, "OutputFcn", stop, "KeepIterates", true);
%! [s, ~, ~, output] = ikm_resume (S, part);
%! assert (s, shaped (ikm_solve (T, v1, 30, "Display", "off")));
%! assert (output.history.x([1, 30]), {s1, s});

## Each array keeps its precision, and is complex only where it must be.
%!test
%! C = @(c) {c{1} / 2 + 1, 1i * c{2} / 2 + 1, double(c{3})' / 2 + [1; 2]};
%! c = ikm_solve (C, {single(0), 0, int8([0, 0])}, "TolFun", 1e-6);
%! assert (c, {single(2), 1 / (1 - 0.5i), [2, 4]}, 1e-5);
%! assert (cellfun ("isreal", c), [true, false, true]);
%! assert (cellfun ("class", c, "UniformOutput", false),
%!         {"single", "double", "double"});

%!test
%! faults = {@(s) rmfield(s, "mean"), 'T \(x\)\.mean is missing';
%!           @(s) setfield(s, "more", 1), '\.more is not in x1';
%!           @(s) setfield(s, "parts", {1}, {1:3}), ...
%!           '\.parts\{1\} is a 1x3.*2x2';
%!           @(s) setfield(s, "parts", {2}, {struct("w", {1, "a"})}), ...
%!           '\.parts\{2\}\(2\)\.w is "a"';
%!           @(s) setfield(s, "parts", {1}), '\.parts is a 1x1 cell';
%!           @flat, 'T \(x\) is a 8x1 double.*struct'};
%! for fault = faults'
%!   refuses (@() ikm_solve (fault{1}, s1), "wrong-size", fault{2});
%! endfor
%! refuses (@() ikm_solve (S, setfield (s1, "in", "f", @sin)), "invalid-start",
%!          'x1\.in\.f must be');
%! refuses (@() ikm_solve (S, {[], {}}), "invalid-start", "no number");
%! refuses (@() ikm_solve (S, {1, NaN}), "invalid-start", "NaN");
