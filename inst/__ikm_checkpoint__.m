## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn {} {@dots{} =} __ikm_checkpoint__ (@var{action}, @var{caller}, @var{file}, @dots{})
## Undocumented internal function of the package ikm.
## @end deftypefn

## A checkpoint is a binary file of Octave's with x and output, between two
## marks.  The first tells it from other files.  The last shows that it is
## whole, since save does not report a full disk.

function varargout = __ikm_checkpoint__ (action, caller, file, varargin)

  switch (action)
    case "claim"
      varargout = {claim(caller, file)};
    case "write"
      varargout = {write(file, varargin{:})};
    case "state"
      varargout = {stored_state(file)};
    case "free-name"
      varargout = {free_name(file)};
    case "read"
      varargout = {read(caller, file), is_checkpoint(tilde_expand (file))};
  endswitch

endfunction

function file = claim (caller, name)

  file = make_absolute_filename (tilde_expand (name));
  if (isempty (lstat (file)))
    return;
  elseif (! is_checkpoint (file))
    arg_fail (caller, "not-a-checkpoint",
              ['Checkpoint "%s" exists and is no checkpoint, so it is ', ...
               "left alone; choose another name"], name);
  endif
  file = canonicalize_file_name (file);

endfunction

## A missing file stands for a run without calls.  Nothing is known of the run
## in a file that cannot be read.
function state = stored_state (file)

  state = struct ("calls", 0);
  if (isfile (file))
    [message, id] = lasterr ();
    try
      state = load (file, "output").output.state;
    catch
      state = struct ();
      lasterr (message, id);
    end_try_catch
  endif

endfunction

## The first of FILE.1, FILE.2 and so on that does not exist.
function name = free_name (file)

  number = 0;
  do
    name = sprintf ("%s.%d", file, ++number);
  until (isempty (lstat (name)))

endfunction

function fault = write (file, draft, x, output)

  ## The draft is private until it gets the permissions of the file.
  mask = umask (77);
  unwind_protect
    if (! isfile (file))
      umask (mask);
    endif
    fault = save_draft (draft, x, output);
  unwind_protect_cleanup
    umask (mask);
  end_unwind_protect

endfunction

function fault = save_draft (draft, x, output)

  [message, id] = lasterr ();
  save_default_options ("-binary", "local");
  fault = "";
  ikm_checkpoint = 1;
  last = "end of the checkpoint";
  try
    save ("-binary", draft, "ikm_checkpoint", "x", "output", "last");
    if (! strcmp (bytes_of (draft, -numel (last), "eof", numel (last)), last))
      fault = "the disk is full";
    endif
  catch failure
    fault = failure.message;
    lasterr (message, id);
  end_try_catch

endfunction

function variables = read (caller, file)

  try
    saved = load (make_absolute_filename (tilde_expand (file)));
    variables = struct2cell (saved);
  catch
    arg_fail (caller, "invalid-state",
              ['cannot load a run from "%s"; name a Checkpoint, or pass ', ...
               "the fourth output of ikm_solve"], file);
  end_try_catch

endfunction

## The first variable's name follows 11 bytes of header and 4 of length.
function yes = is_checkpoint (file)

  info = stat (file);
  yes = (! isempty (info) && S_ISREG (info.mode)
         && strcmp (bytes_of (file, 15, "bof", 14), "ikm_checkpoint"));

endfunction

function text = bytes_of (file, offset, origin, count)

  text = "";
  stream = fopen (file, "r");
  if (stream >= 0)
    fseek (stream, offset, origin);
    text = fread (stream, [1, count], "*char");
    fclose (stream);
  endif

endfunction

%!test
%! file = tempname ();
%! assert (isempty (__ikm_checkpoint__ ("write", "f", file, file, 2, 3)));
%! [variables, ours] = __ikm_checkpoint__ ("read", "f", file);
%! delete (file);
%! assert ({variables{2:3}, ours}, {2, 3, true});
