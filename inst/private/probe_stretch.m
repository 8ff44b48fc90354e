## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The unit vector that a linear map stretches most, and by how much, as far as
## STEPS products show.  It is the best of a Krylov space, so APPLY needs no
## adjoint, and STRETCH is never too large.  It returns the STEPS that it took.

function [direction, stretch, steps] = probe_stretch (apply, start, steps)

  steps = min (steps, numel (start));
  basis = zeros (numel (start), steps);
  images = zeros (steps + 1, steps);
  next = start / norm (start);
  for j = 1:steps
    basis(:,j) = next;
    next = apply (next);
    for pass = 1:2
      parts = basis(:,1:j)' * next;
      next -= basis(:,1:j) * parts;
      images(1:j,j) += parts;
    endfor
    images(j+1,j) = norm (next);
    if (images(j+1,j) <= 1e-12 * norm (images(:,j)))
      break;
    endif
    next /= images(j+1,j);
  endfor
  [~, stretches, mixes] = svd (images(1:j+1,1:j));
  direction = basis(:,1:j) * mixes(:,1);
  [stretch, steps] = deal (stretches(1), j);

endfunction
