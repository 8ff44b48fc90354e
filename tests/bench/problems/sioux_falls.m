## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## All-or-nothing traffic in the Sioux Falls network, as one of jump_problems.
## T sends every trip along a route that is shortest at the given flows on the
## links.  The files are those of "Transportation Networks for Research", in the
## folder IKM_DATA.

function problem = sioux_falls ()

  read = @(part) fileread (fullfile (getenv ("IKM_DATA"),
                                     ["SiouxFalls_", part, ".tntp"]));
  numbers = @(text) str2double (regexp (text, '[\d.]+', "match"));
  links = reshape (numbers (regexprep (read ("net"), '.*link_type', "")), 10,
                   [])';
  best = reshape (numbers (read ("flow")), 4, [])(3,:)';
  trips = regexp (read ("trips"), ':\s*([\d.]+);', "tokens");
  trips = reshape (str2double ([trips{:}]), 24, 24)';

  times = @(flows) links(:,5) .* (1 + 0.15 * (flows ./ links(:,3)) .^ 4);
  T = @(flows) assign (times (flows), links(:,1), links(:,2), trips);
  problem = struct ("name", "Sioux Falls", "T", T, "x1", T (0 * best),
                    "solution", best);

endfunction

## Floyd and Warshall's method gives the first link of each shortest route.
function flows = assign (times, from, to, trips)
  n = rows (trips);
  distances = merge (eye (n) > 0, 0, Inf (n));
  first = zeros (n);
  distances(from + n * (to - 1)) = times;
  first(from + n * (to - 1)) = 1:numel (times);
  for k = 1:n
    through = distances(:,k) + distances(k,:);
    first = merge (through < distances, first(:,k) + zeros (1, n), first);
    distances = min (distances, through);
  endfor
  flows = zeros (size (times));
  [at, goal, amount] = find (trips .* ! eye (n));
  while (! isempty (at))
    link = first(at + n * (goal - 1));
    flows += accumarray (link, amount, size (times));
    on = to(link) != goal;
    [at, goal, amount] = deal (to(link(on)), goal(on), amount(on));
  endwhile
endfunction
