## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Each demo runs without a display, and what it claims is so.

%!function v = demo_values (name)
%!  [windows, state] = deal (allchild (0), randn ("state"));
%!  text = evalc ("v = ikm_demo (name);");
%!  file = regexp (text, 'saved as ([^\n]*)', "tokens", "once"){1};
%!  picture = imread (file);
%!  delete (file);
%!  rmdir (fileparts (file));
%!  assert (columns (picture) >= 800 && std (double (picture(:))) > 0);
%!  assert ({allchild(0), randn("state")}, {windows, state});
%!endfunction

%!test
%! v = demo_values ("schedule");
%! lead = v.tunings ./ (v.tunings + 1) - v.peaks;
%! assert (all (lead > 0 & lead < 0.05));
%! for s = [v.schedules{:}]
%!   assert (max (s.alpha) < 1 && max (s.lambda) < 1e-4
%!           && s.beta(2) > s.K / 10);
%!   assert (all (diff (s.beta(2:end)) < 0));
%! endfor

%!test
%! v = demo_values ("paths");
%! assert (v.distances(1), 1, 1e-12);
%! assert (v.distances(3) < v.distances(2) / 3 && v.distances(2) < 0.5);
%! turns = cellfun (@(x) max (unwrap (atan2 (x(2,:), x(1,:)))) / (2 * pi),
%!                  v.points);
%! assert (turns(2) > 3 && turns(3) < 1);

%!test
%! v = demo_values ("rates");
%! assert (v.slopes, [-1, -0.5, -1, -1], 0.05);
%! assert (all (v.worst(1,:) < v.bound) && v.worst(1,end) > 0.7 * v.bound(end));
%! assert (v.worst(2,1) < v.worst(1,1) && all (v.worst(4,:) < v.worst(1,:)));

%!test
%! r = demo_values ("noise").results;
%! assert (r.slope(1) < -0.4 && abs (r.slope(2)) < 0.1 && r.slope(3) > 0.4);
%! assert (r.slope(4) < -0.2 && r.slope(4) > r.slope(1));
%! assert (all (r.residual(1,:) < r.bound));
%! assert (r.residual(2,end), 0.1, -0.5);
%! assert (min (r.residual), r.residual(5,:));

%!test
%! v = demo_values ("bias");
%! assert (all (diff (v.runs(2).residual) < 0) && v.runs(2).slope < -0.45);
%! assert (v.runs(3).residual(end-2:end), v.level * [1, 1, 1], -0.05);

%!test
%! v = demo_values ("tuning");
%! assert (all (diff (v.best) < 0));
%! assert (all (v.worst(:,v.tunings == 1) < 2 * v.least));

%!test
%! v = demo_values ("denoise");
%! assert (v.calls, [v.K, v.K]);
%! assert (v.residuals(1) > v.sigma / 3 && v.residuals(2) < v.residuals(1) / 5);
%! assert (v.errors(2) < v.errors(1) && v.errors(2) < v.error_before / 2);

%!test
%! v = demo_values ("limits");
%! assert (v.table(2,end) < 1e-4 * v.table(1,end));
%! assert (v.auto_calls < 10 && v.auto_residual < 1e-10);
%! assert (v.noisy.upper(3,end) < v.noisy.lower(1,end));

%!test
%! v = demo_values ("explore");
%! assert (v.residuals(1) < v.residuals(2) / 3);
%! final = @(run) run ([2, 1e-4, 100, 1]).history.residual(end);
%! assert (final (v.runs{2}) < final (v.runs{1}));
