## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@dots{} =} __ikm_pool__ (@var{action}, @dots{})
## Undocumented internal function of the package ikm.
## @end deftypefn

## The way to the private functions pool_* for compiled code and for other
## Octave processes, which can find only a public function by name.
##
## A pool is a struct with workers that call one function, T.  Its workers end
## when its last copy is cleared.  When pool.trouble is not empty, it says why
## no answer of the workers may be used.

function varargout = __ikm_pool__ (action = "", varargin)

  actions = struct ("open", @pool_open, "submit", @pool_submit,
                    "next", @pool_next, "retry", @pool_retry,
                    "confirm", @pool_confirm, "work", @worker_loop,
                    "host", @worker_host);
  if (! (ischar (action) && isfield (actions, action)))
    arg_fail ("__ikm_pool__", "invalid-call",
              "this function is internal; see \"help ikm\"");
  endif
  [message, identifier] = lasterr ();
  [varargout{1:nargout}] = actions.(action) (varargin{:});
  lasterr (message, identifier);

endfunction

%!error id=ikm:invalid-call __ikm_pool__ ()
