## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## min |u - image|^2 / 2 + weight * sum |grad u|.  The unknown is the dual field
## q, with |q| <= weight at each pixel, and u = image + div q.

function p = problem_tv (p, options)

  if (isempty (options.Image))
    p.data.clean = load (file_in_loadpath ("penny.mat")).P / 255;
    picture = p.data.clean + 0.05 * randn (size (p.data.clean));
  else
    picture = full (arg_matrix ("Image", options.Image));
    if (isinteger (options.Image))
      picture /= double (intmax (class (options.Image)));
    endif
  endif
  p.data.image = picture;
  p.data.weight = weight = options.Weight;
  p.T = @(q) dual_step (q, picture, weight);
  p.solution = @(q) primal (q, picture);
  p.x1 = zeros ([size(picture), 2]);

endfunction

function u = primal (q, u)
  down = q(1:end-1,:,1);
  across = q(:,1:end-1,2);
  u(1:end-1,:) += down;
  u(2:end,:) -= down;
  u(:,1:end-1) += across;
  u(:,2:end) -= across;
endfunction

## The gradient's Lipschitz constant is below 8, so a step of 1/4 is allowed.
function q = dual_step (q, picture, weight)
  u = primal (q, picture) / 4;
  down = q(:,:,1) + u([2:end, end],:) - u;
  across = q(:,:,2) + u(:,[2:end, end]) - u;
  shrink = weight ./ max (sqrt (down .* down + across .* across), weight);
  q = cat (3, down .* shrink, across .* shrink);
endfunction
