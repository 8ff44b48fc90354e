## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

%!function check_rows (file)
%!  table = dlmread (file, ",", 1, 0);
%!  for pair = unique (table(:,1:2), "rows")'
%!    s = ikm_schedule (pair(1), pair(2));
%!    expected = table(all (table(:,1:2) == pair', 2),3:end);
%!    k = expected(:,1);
%!    assert ([k, s.omega(k+1), s.r(k), s.u(k), s.mu(k), s.alpha(k), ...
%!             s.beta(k), s.lambda(k)], expected, -1e-12);
%!  endfor
%!endfunction

%!function check_lemmas (K, a)
%!  s = ikm_schedule (K, a);
%!  assert (s.alpha(1) == 0 && s.beta(1) == 0 && all (s.beta(2:K) > 0));
%!  assert (all (s.alpha >= 0 & s.alpha < 1));
%!  assert (all (s.lambda > 0 & s.lambda < s.u & s.u < 1));
%!  assert (all (s.r > 0 & s.r < 2 * (1 + 4 * eps)));
%!  assert (all (s.r ./ s.mu < 5 / 6));
%!  assert (all (diff (s.mu) > 0));
%!  assert (all (diff (s.beta(2:K)) < 0));
%!  [~, peak] = max (s.lambda);
%!  assert (all (diff (s.lambda(1:peak)) > 0));
%!  assert (all (diff (s.lambda(peak+1:K)) < 0));
%!  rho = fzero (@(rho) exp (rho) - 1 - 2 * rho, [1, 2]);
%!  assert (peak, max (1, (a - log (2 * rho) / log (K)) * K / (a + 1)), 2);
%!endfunction

## Rows computed in 80-digit arithmetic.
%!test check_rows (fullfile (getenv ("IKM_SOURCE"), "tests", "octave",
%!                           "schedule_rows.csv"));
%!testif ; isfile (data_file ("schedule_reference.csv"))
%! check_rows (data_file ("schedule_reference.csv"));

%!test
%! for K = [2, 3, 4, 5, 4096, round(10 .^ (0.5 + 4 * rand (1, 60)))]
%!   limit = K * log (2) / log (K) - 1;
%!   for a = [limit, limit * rand(), min(limit, 10 ^ (-3 * rand ()))]
%!     check_lemmas (K, a);
%!   endfor
%! endfor

%!test
%! s = ikm_schedule (50, 1.5);
%! assert (rmfield (s, {"K", "a", "method"}), literal_schedule (50, 1.5),
%!         -1e-11);
%! assert ({s.K, s.a, s.method}, {50, 1.5, "ikm"});
%! assert (ikm_schedule (50, "tuning", 1.5), s);

%!assert (arrayfun (@(K) ikm_schedule (K).a, 2:5), [1, 0.8928, 1, 1], 1e-4)
%!assert (ikm_schedule (4, "Method", "KM", "Relaxation", @(k) 1 / k).lambda,
%!        1 ./ (1:4)')

%!test
%! [k, damping, s] = deal ((1:9)', 5, 0.7);
%! f = ikm_schedule (9, "Method", "fastkm", "Damping", damping, "StepSize", s);
%! assert (f.alpha, k * (1 - s) ./ (k + damping - s / 2 * (damping - 2)),
%!         -4 * eps);
%! assert (f.beta, 2 * k / (damping - 2), -4 * eps);
%! assert (f.lambda, s * (damping - 2) ./ (2 * (k + damping)), -4 * eps);
