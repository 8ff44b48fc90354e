## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The method "km-average", and the warning of a run of K steps that misses
## TolFun.

## KM multiplies x by 3/4 here, and the last half of K = 6 is x_4 to x_6.
%!test
%! expected = mean (0.75 .^ (3:5));
%! assert (ikm_solve (@(x) x / 2, 1, 6, "Method", "km-average"), expected, eps);
%! options = setfield (optimset ("ikm_solve"), "Method", "KM-Average");
%! assert (ikm_solve (@(x) x / 2, 1, 6, options), expected, eps);
%!assert (ikm_schedule (5, "Method", "km-average").lambda, repmat (0.5, 5, 1))

%!test
%! stop = {"OutputFcn", @(x, values, state) values.iteration == 4};
%! run = quiet_solve (@(x) x / 2, 1, 6, "Method", "km-average", stop{:});
%! assert (run.info, -1);
%! assert (ikm_resume (@(x) x / 2, run, "Method", "km-average"),
%!         mean (0.75 .^ (3:5)), eps);

%!test
%! refuses (@() ikm_solve (@cos, 1, "Method", "km-average"), "unused-option",
%!          '"km-average".*give K');
%! refuses (@() ikm_solve (@cos, 1, 9, "Method", "km-average", "Average", 0),
%!          "invalid-option", "drop Average");
%! refuses (@() ikm_solve (@cos, 1, 9, "Method", "average"), "invalid-option",
%!          '"km-average"');

%!warning <does not meet TolFun 1e-12: its residual is 0.191.*leave K out>
%! ikm_solve (@cos, 1, 5, "TolFun", 1e-12);
%!warning id=ikm:tolerance-not-met
%! ikm_solve (@(x) cos (x) + randn (), 1, 200, "TolFun", 1e-9);
%!test
%! lastwarn ("");
%! [~, ~, info] = ikm_solve (@cos, 1, 50, "Method", "km", "TolFun", 1e-6);
%! assert ({info, lastwarn()}, {1, ""});
