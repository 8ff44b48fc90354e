## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The stable formulas of the schedule, in vectorised Octave.

function s = octave_schedule (K, a)

  h = (a + 1) * log (K) / K;
  t = a * log (K) - h * (0:K)';
  tail = exp (-abs (t));
  s.omega = max (t, 0) + log1p (tail);
  sigmoid = merge (t > 0, 1, tail) ./ (1 + tail);
  s.r = 2 * log1p (expm1 (h) * sigmoid(2:end)) ./ s.omega(2:end);
  s.u = 1.5 * s.r ./ ((1 + s.r) .* (2 + s.r));
  s.mu = (4 * (1 + 1 / a) * s.omega(1) / K) ./ s.omega(1:K);
  s.lambda = s.u .* s.r ./ s.mu;
  s.beta = [0; (4 / 3) ./ s.r(1:K-1)];
  s.alpha = (s.u - s.lambda) ./ (1 - s.lambda) .* s.beta;

endfunction
