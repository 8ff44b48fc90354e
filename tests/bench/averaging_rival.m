## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What people do today with a noisy simulator P: steps of 1/k, or a fixed
## damping with the later half of the iterates averaged.  For each K in
## HORIZONS this returns the root-mean-square distance to the fixed point of
## the best of five such rules, chosen in hindsight.  Trial t is seeded as in
## bench_few_calls.  Results are kept in the folder CACHE, unless it is empty.

function best = averaging_rival (p, horizons, trials, cache = "")

  ## The limit changes with nearly any change to the problem.
  key = sprintf ("%.10g ", p.seed, p.limit, p.x1, horizons, trials);
  file = fullfile (cache, ["rival-", hash("md5", key)]);
  if (! isempty (cache) && isfile (file))
    best = load (file).best;
    return;
  endif

  K = max (horizons);
  steps = [1 ./ (1:K); [0.5; 0.2; 1; 0.05] .* ones(1, K)];
  squares = zeros (rows (steps), numel (horizons));
  for rule = 1:rows (steps)
    for trial = 1:trials
      seed_all ([p.seed, trial]);
      errors = (iterates (p.T, p.x1, steps(rule,:)) - p.solution) ./ p.scale;
      for j = 1:numel (horizons)
        last = horizons(j);
        tail = merge (rule == 1, last, floor (last / 2) + 1):last;
        squares(rule,j) += min (Inf, sumsq (sum (errors(:,tail), 2)
                                            / numel (tail)));
      endfor
      if (rule > 1 && all (squares(rule,:) >= min (squares(1:rule-1,:), [], 1)))
        break;                  # it has lost already, at every K
      endif
    endfor
  endfor
  best = sqrt (min (squares) / trials);

  if (! isempty (cache))
    [~] = mkdir (cache);
    save ("-binary", file, "best");
  endif

endfunction

## NaN from where the rule diverges or leaves the domain of T.
function X = iterates (T, x, steps)

  X = NaN (numel (x), numel (steps));
  for k = 1:numel (steps)
    x += steps(k) * (T (x, 1) - x);
    if (! (isreal (x) && norm (x) < 1e100))
      break;
    endif
    X(:,k) = x;
  endfor

endfunction
