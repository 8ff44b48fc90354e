## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The paper's schedule, as printed.  It is accurate for small K only.

function s = literal_schedule (K, a)

  s.omega = omega = log (1 + K .^ (a - (a + 1) * (0:K)' / K));
  s.r = r = 2 * (omega(1:K) ./ omega(2:K+1) - 1);
  s.u = u = 3 * r ./ (2 * (1 + r) .* (2 + r));
  s.mu = 4 * (1 + 1 / a) * omega(1) ./ (K * omega(1:K));
  s.beta = [0; 4 ./ (3 * r(1:K-1))];
  s.lambda = K * r .* omega(1:K) / (4 * (1 + 1 / a) * omega(1)) .* u;
  s.alpha = (u - s.lambda) ./ (1 - s.lambda) .* s.beta;

endfunction
