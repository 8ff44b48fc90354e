## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Each demo runs without a display, and what it claims is so.

## The folder's name would trip a shell and gnuplot.
%!function [v, content] = saved_demo (name, read, varargin)
%!  [windows, state] = deal (allchild (0), randn ("state"));
%!  folder = [tempname(), " it's"];
%!  unwind_protect
%!    text = evalc ("v = ikm_demo (name, 'Folder', folder, varargin{:});");
%!    content = read (regexp (text, 'saved as ([^\n]*)', "tokens", "once"){1});
%!  unwind_protect_cleanup
%!    confirm_recursive_rmdir (false, "local");
%!    [~] = rmdir (folder, "s");
%!  end_unwind_protect
%!  assert ({allchild(0), randn("state")}, {windows, state});
%!  assert (isempty (regexp (text, 'km-sqrt|km-average|fastkm|NaN')), text);
%!endfunction

%!function v = demo_values (name)
%!  [v, picture] = saved_demo (name, @imread);
%!  assert (columns (picture) >= 1600);
%!  ink = any (picture < 200, 3);
%!  spans = @(used) range (find (used)) > 0.9 * numel (used);
%!  assert (spans (any (ink, 1)) && spans (any (ink, 2)), "wide margins");
%!endfunction

## Runs the script of a demo without its figure, after replacing each text by
## the one that follows it.  Returns what it prints, and its variable WANTED.
%!function [printed, value] = changed_demo (name, wanted, varargin)
%!  code = fileread (fullfile (fileparts (which ("ikm_demo")), "demos",
%!                             [name, ".m"]));
%!  code = code(1:strfind (code, "if (isempty (available_graphics") - 1);
%!  for change = reshape (varargin, 2, [])
%!    assert (numel (strfind (code, change{1})), 1);
%!    code = strrep (code, change{:});
%!  endfor
%!  printed = evalc (code);
%!  value = eval (wanted);
%!endfunction

%!test
%! v = demo_values ("schedule");
%! assert (v.turns, v.tunings ./ (v.tunings + 1), 0.005);
%! assert (v.steps(1,:), [0.5, 0.5, 0.5], 0.025);
%! assert (all (v.steps(end,:) < 1e-3) && all (diff (v.steps)(:) < 0));
%! for s = [v.schedules{:}]
%!   assert (s.beta(2) > s.K / 5 && all (diff (s.beta(2:end)) < 0));
%! endfor
%! assert (sum (1 ./ v.schedules{2}.beta(2:500)), 3.4, 0.05);

## The curves are the lesson's formulas.
%!test
%! v = demo_values ("angles");
%! [K, theta] = deal (v.K, v.angles');
%! q = (1 + exp (1i * theta)) / 2;
%! assert (v.residuals(1:2,:), [2 * sin(theta / 2) .* cos(theta / 2) .^ (K - 1);
%!                              4 / K * abs(q .^ (K / 2) - q .^ K)], 1e-12);
%! assert ([v.worst(1), v.peaks(1)] * sqrt (K), [2, 2 / sqrt(e)], -0.005);
%! assert (v.peaks(2:3), [0.0079, 0.0092], 5e-5);

%!test
%! v = demo_values ("cone");
%! slope = @(i) polyfit (log (v.horizons), log (v.residuals(i,:)), 1)(1);
%! assert (arrayfun (slope, [1, 2, 4]), [-0.5, -0.5, -0.5], 0.12);
%! assert (all (v.residuals(3,:) < v.bound));
%! assert (v.bound .* v.horizons, repmat (12, 1, 5), 0.5);
%! assert (v.residuals(2,3) / v.residuals(3,3), 20, 0.5);
%! assert (v.residuals(3,1) > max (v.residuals(1:2,1)));
%! ## Without the pull, the queries take plain KM steps.
%! z = x = v.p.x1;
%! for k = 2:v.K
%!   z += (1 + v.s.beta(k)) * v.s.lambda(k-1) * (v.p.T (z) - z);
%!   x += (z - x) / (1 + v.s.beta(k));
%! endfor
%! assert (v.residuals(4,end), norm (x - v.p.T (x)), -1e-8);

%!test
%! v = demo_values ("paths");
%! assert (v.distances(1), 1, 1e-12);
%! assert (v.distances(3) < v.distances(2) / 3 && v.distances(2) < 0.5);
%! turns = cellfun (@(x) max (unwrap (atan2 (x(2,:), x(1,:)))) / (2 * pi),
%!                  v.points);
%! assert (turns(2) > 3 && turns(3) < 1);
%! assert (abs (v.z(find (unwrap (arg (v.z)) > 2 * pi, 1))) < 0.25);
%! ## In each frame the labels, at most 0.5 by 0.16, are apart and in the panel.
%! widths = [0.28, 0.16, 0.16, 0.3, 0.34, 0.5];
%! for k = v.frames
%!   at = v.places (k);
%!   assert (all (abs (real (at)) + widths / 2 < 1.1 & abs (imag (at)) < 1));
%!   overlap = (abs (real (at - at.')) < (widths + widths') / 2
%!              & abs (imag (at - at.')) < 0.16);
%!   assert (overlap, logical (eye (6)));
%! endfor
%! ## The points drawn are those of the iteration.
%! lambda = v.s.lambda';
%! assert (((1 - lambda) .* v.y + lambda .* v.Tz)(1:end-1), v.x(2:end), 1e-12);
%! assert ([v.s.alpha(v.step), v.s.beta(v.step)], [0.5, 75], -0.01);

%!test
%! v = demo_values ("rates");
%! assert (v.slopes, [-1, -0.5, -1, -1, -1], 0.05);
%! assert (all (v.worst(1,:) < v.bound) && v.worst(1,end) > 0.7 * v.bound(end));
%! assert (v.worst(2,1) < v.worst(1,1) && all (v.worst(4,:) < v.worst(1,:)));

%!test
%! v = demo_values ("noise");
%! r = v.results;
%! assert (r.slope(1) < -0.4 && abs (r.slope(2)) < 0.1 && r.slope(3) > 0.4);
%! assert (r.slope(4) < -0.2 && r.slope(4) > r.slope(1));
%! assert (all (r.residual(1,:) < v.bound));
%! assert (r.residual(2,end), 0.1, -0.5);
%! assert (min (r.residual), r.residual(5,:));

%!test
%! v = demo_values ("bias");
%! assert (all (diff (v.residuals(2,:)) < 0) && v.slopes(2) < -0.45);
%! assert (v.residuals(3,end-2:end), v.level * [1, 1, 1], -0.05);

## Exercises 4 and 5, done as they are written, give what their solutions say.
%!test
%! [printed, residuals] = changed_demo ("noise", "results.residual",
%!                                      "angle = 1;", "angle = 0.02;",
%!                                      "sigma = 0.1;", "sigma = 0.01;");
%! assert (residuals([1, 5, 3],4:6), [77, 10, 6; 47, 22, 2; 34, 67, 110] / 1e4,
%!         -0.1);
%! assert (regexp (printed, "small-step KM levels off"));
%! [~, slopes] = changed_demo ("bias", "slopes", "decay = 1 / 2",
%!                             "decay = 1 / 4");
%! assert (slopes(2), -0.27, 0.005);

%!test
%! v = demo_values ("pull");
%! assert (v.residuals, [0.176, 0.017], -0.15);

## The formula for small-step KM is derived in exercise 10.
%!test
%! v = demo_values ("calls");
%! assert (v.worst(3,:), sqrt (v.sigma) ./ v.horizons .^ (1 / 4), -0.25);
%! assert (v.worst(4,2), 0.06, -0.15);
%! assert (all (v.worst(4,:) < v.bound));
%! assert (v.worst(4,end) < v.worst(2,end) / 1.7);
%! assert (v.worst(2,end), v.worst(2,end-2), -0.15);
%! digit = v.needed(2,end) / v.needed(2,end-2);
%! assert (digit > 100 && digit < 200);

## The three steps of the proof.
%!test
%! v = demo_values ("potential");
%! assert (all (v.potentials(:,1) <= 128 / v.K ^ 2));
%! assert (all (diff (v.potentials(1,:)) <= 1e-12 * v.potentials(1)));
%! assert (all (v.potentials(2,:) < 1.15 * v.limits(2,:)));
%! assert (v.potentials(2,end) > 10 * v.potentials(2,1));
%! assert (all ((v.squares <= (1 + 2 ./ v.mu) .^ 2 .* v.potentials)(:)));
%! assert (max (v.r) * v.K / log (v.K), 4, -0.02);

%!test
%! v = demo_values ("parameters");
%! assert (v.lemma(5,:), v.lemma(6,:), 1.5);
%! assert (v.lemma(5,2) / v.K, 0.467, 5e-4);
%! assert (all (v.lemma(1,:) > 0.49 & v.lemma(2,:) > 0));
%! ratios = v.lemma([3, 4, 7:9],:);
%! assert (all (max (ratios, [], 2) < 1.3 * min (ratios, [], 2)));

## One horizon is enough to check the problem, and takes a fifth of the time.
%!test
%! [~, excess] = changed_demo ("tomography", "excess",
%!                             "[300, 1000, 3000, 10000]", "3000");
%! assert (all (excess > 0) && all (excess(2:4) < excess(1) / 4));
%! assert (excess(1:2), [0.03; 0.0025], -0.4);

%!test
%! v = demo_values ("tuning");
%! assert (all (diff (v.best) < 0));
%! assert (all (v.worst(:,v.tunings == 1) < 2 * v.least));

%!test
%! v = demo_values ("denoise");
%! assert (v.calls, [v.K, v.K, v.K]);
%! assert (v.residuals(1) > v.sigma / 3 && v.residuals(2) < v.residuals(1) / 5);
%! assert (v.errors(2) < v.errors(1) && v.errors(2) < v.error_before / 2);
%! assert (v.errors(1) > v.error_before && v.errors(3) < 1.1 * v.errors(2));
%! assert (v.residuals(3) / v.residuals(2), 2, 0.3);

%!test
%! v = demo_values ("limits");
%! assert (v.table(2,end) < 1e-4 * v.table(1,end));
%! assert (v.auto_calls < 10 && v.auto_residual < 1e-10);
%! assert (v.noisy.upper(3,end) < v.noisy.lower(1,end));
%! assert (v.table(3,end) / v.table(5,end), 1.8, 0.05);

%!test
%! v = demo_values ("explore");
%! assert (v.residuals(2) > v.residuals(1) / 2);
%! assert (all (v.residuals(3:4) < v.residuals(2) / 5));

%!test
%! v = demo_values ("cobweb");
%! assert (v.residuals(2) < v.residuals(1) && v.residuals(1) < v.residuals(3));

%!test
%! v = demo_values ("kinks");
%! [straight, kinked] = v.residuals{:};
%! assert (straight(1,end) / straight(3,end), 1.4, 0.05);
%! assert (kinked(3,end) / kinked(1,end), 6, 0.5);
%! assert (min (kinked), kinked(1,:));
%! ## The average keeps KM's offset, which only the kink has.
%! assert (v.offsets(3,2), v.offsets(2,2), -0.2);
%! assert (v.offsets(3,2) > 5 * max (v.scatters(3,2), v.offsets(1,2)));
%! assert (abs (v.offsets(3,1)) < 3 * v.scatters(3,1) / sqrt (v.runs));

## The page has the shape of the figure, 1100 by 420, and is not a sheet.
%!function box = pdf_ink (file)
%!  setenv ("IKM_PDF", file);
%!  [~, text] = system ('gs -q -o - -sDEVICE=bbox "$IKM_PDF" 2>&1');
%!  box = sscanf (text, "%%%%BoundingBox: %d %d %d %d")';
%!endfunction
%!test
%! [~, box] = saved_demo ("cobweb", @pdf_ink, "Format", "PDF");
%! assert (box, [0, 0, 1100, 420] * 72 / 96, 30);
%! [~, text] = saved_demo ("cobweb", @fileread, "Format", "svg");
%! assert (regexp (text, 'viewBox="0 0 1100 420".*plain iteration.*</svg>'));

## The frames WANTED of a GIF, each cut out as a file of its own, since imread
## keeps only the first frame's palette.
%!function pictures = gif_frames (file, wanted)
%!  bytes = fileread (file);
%!  assert (numel (bytes) < 1e6 && ! isempty (strfind (bytes, "NETSCAPE2.0")));
%!  starts = [strfind(bytes, char ([0, 0x21, 0xF9, 4])) + 1, numel(bytes)];
%!  for i = 1:numel (wanted)
%!    stream = fopen (file, "w");
%!    frame = starts(wanted(i) - 1):starts(wanted(i)) - 1;
%!    fwrite (stream, bytes([1:13+768, frame, end]));
%!    fclose (stream);
%!    [indices, map] = imread (file);
%!    pictures{i} = 255 * ind2rgb (indices, map);
%!  endfor
%!endfunction

## In the movie, the trails of KM and of iKM both grow, each in its own panel.
%!test
%! [~, frames] = saved_demo ("paths", @(file) gif_frames (file, [2, 10, 27]),
%!                           "Format", "gif");
%! for trail = {[213, 94, 0], 1:366; [0, 114, 178], 367:733}'
%!   inked = @(frame) nnz (all (abs (frame(:,trail{2},:)
%!                                   - reshape (trail{1}, 1, 1, 3)) < 12, 3));
%!   assert (diff (cellfun (inked, frames)) > 50);
%! endfor

%!test
%! v = demo_values ("overview");
%! assert (v.residuals(2) < v.residuals(1) / 2);
%! r = v.sampled.residual;
%! assert (r(1:2,end), r(1:2,end-2), -0.25);
%! assert (r(2,end) < r(1,end) && all (r(3:4,end) < r(3:4,end-2) / 2));
%! assert (all (r(3:4,end) < r(2,end) / 2));

%!test
%! v = demo_values ("estimate");
%! assert ([v.sample, v.seen.sigma], 0.1 * sqrt (50) * [1, 1], -0.25);
%! assert (v.residual < v.sample / 10);
%! assert (abs (log2 (v.seen.residualEstimate / v.residual)) < 1);
