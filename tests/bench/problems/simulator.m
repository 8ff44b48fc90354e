## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## One simulator, for draw_simulators.  MEAN_MAP is the exact map.  NOISE is
## either the sampled map T (x, n), or the standard deviation of each entry in
## one call, for normal noise.  Further pairs set "scale" or "biased".

function p = simulator (mean_map, x1, noise, varargin)

  T = noise;
  if (isnumeric (noise))
    d = numel (x1);
    T = @(x, n) mean_map (x) + noise .* randn (d, 1) / sqrt (n);
  endif
  p = struct ("T", T, "mean", mean_map, "x1", x1, "scale", ones (size (x1)),
              "biased", false);
  for i = 1:2:numel (varargin)
    p.(varargin{i}) = varargin{i+1};
  endfor

endfunction
