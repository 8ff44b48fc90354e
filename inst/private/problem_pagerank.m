## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The share of time that a random surfer spends on each page.  With chance
## Damping she follows a link.  Otherwise, or if the page has none, she jumps to
## any page.

function p = problem_pagerank (p, options)

  links = options.Links;
  if (isempty (links))
    links = random_web (options.Size);
  endif
  links = sparse (arg_matrix ("Links", links) != 0);
  if (! issquare (links))
    arg_fail ("ikm_problem", "invalid-argument",
              ["Links must be square, with a row and a column for each ", ...
               "page, not %s"], arg_describe (links));
  endif
  [n, damping] = deal (rows (links), options.Damping);
  p.data = struct ("links", links, "damping", damping);

  [targets, sources] = find (links');
  degrees = full (sum (links, 2));
  P = sparse (targets, sources, 1 ./ degrees(sources), n, n);
  stuck = (degrees == 0);
  jump = @(x) (1 - damping + damping * sum (x(stuck))) / n;
  p.T = @(x) damping * full (P * x) + jump (x);

  pages = find (! stuck);
  [counts, ends] = deal (degrees(pages), cumsum (degrees)(pages));
  sampled = @() targets(ends - floor (counts .* rand (size (counts))));
  p.oracle = @(x) (damping * full (sparse (sampled (), 1, x(pages), n, 1))
                   + jump (x));
  p.x1 = ones (n, 1) / n;
  p.D = problem_distance (p);

endfunction

## Each page links to the next and to two others, which favour the first pages.
function links = random_web (n)
  arg_memory ("ikm_problem", 256 * n, "this Size", "lower it");
  targets = [mod(1:n, n)' + 1, ceil(n * rand(n, 2) .^ 4)];
  links = sparse (repmat ((1:n)', 1, 3), targets, 1, n, n);
endfunction
