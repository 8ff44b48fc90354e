## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@var{kept} =} __ikm_last__ (@var{x}, @var{output})
## Undocumented internal function of the package ikm.
## @end deftypefn

## The solver leaves a run that was cut short here, and ikm_last fetches it.

function kept = __ikm_last__ (varargin)

  persistent last = {};
  if (nargin > 0)
    last = varargin;
  endif
  kept = last;

endfunction

%!test
%! __ikm_last__ (1, 2);
%! assert (__ikm_last__ (), {1, 2});
%! clear __ikm_last__;
