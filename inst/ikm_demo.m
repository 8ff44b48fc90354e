## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_demo ()
## @deftypefnx {} {} ikm_demo (@var{name})
## @deftypefnx {} {} ikm_demo (@var{name}, "Folder", @var{folder})
## @deftypefnx {} {@var{values} =} ikm_demo (@dots{})
## Run a demo of KM against iKM, or list the demos.
##
## The name @qcode{"all"} runs every one.  Each prints a table and what to see
## in it, and draws a figure.  With no display the figure is saved as a PNG file
## in a new temporary folder; with @var{folder}, it is saved there in any case.
## With no graphics toolkit there is only the text.
##
## Each demo is a short script, whose path is printed: copy it, change it and
## run it.  @var{values} is a struct of its variables, or with no @var{name} the
## list of names.  The lesson that goes with them is @file{doc/teaching.md}, in
## the package's folder.
##
## @example
## @group
## names = ikm_demo ();
## strjoin (names', " ")
##   @result{} schedule paths rates noise bias tuning denoise limits explore
## @end group
## @end example
## @seealso{ikm_compare, ikm_plot, ikm_problem}
## @end deftypefn

function varargout = ikm_demo (name, varargin)

  demos = {"schedule", "the softplus schedule, for four values of a";
           "paths",    "Picard, KM and iKM on a plane rotation";
           "rates",    "1/sqrt (K) against 1/K, for an exact operator";
           "noise",    "with noise KM levels off, and iKM keeps falling";
           "bias",     "bias that decays, and bias that stays";
           "tuning",   "the trade-off in a";
           "denoise",  "the penny, denoised through a noisy oracle";
           "limits",   "where iKM loses, and what to use there";
           "explore",  "sliders for the angle, sigma, K and a"};
  names = demos(:,1);
  if (nargin == 0 && nargout == 0)
    printf ("  %-9s %s\n", demos'{:});
    printf (["Run one with ikm_demo (\"rates\"), or all with ikm_demo ", ...
             "(\"all\").\n"]);
    return;
  elseif (nargin == 0)
    varargout = {names};
    return;
  endif

  index = arg_match ("ikm_demo", "invalid-call", "demo", name,
                     [names; {"all"}]);
  folder = arg_options ("ikm_demo", varargin, struct ("Folder", "")).Folder;
  if (! ischar (folder))
    arg_fail ("ikm_demo", "invalid-option", "Folder must be a path, not %s",
              arg_describe (folder));
  elseif (isempty (folder) && ! has_display ())
    folder = tempname (tempdir (), "ikm-");
  endif

  if (index <= numel (names))
    values = run_demo (names{index}, folder);
  else
    for i = 1:numel (names)
      printf ("\n%s: %s\n\n", demos{i,:});
      values.(names{i}) = run_demo (names{i}, folder);
    endfor
  endif
  varargout = {values}(1:nargout);

endfunction

function shown = has_display ()
  shown = (have_window_system ()
           && strcmp (get (0, "defaultfigurevisible"), "on"));
endfunction

function values = run_demo (name, folder)
  script = fullfile (fileparts (mfilename ("fullpath")), "demos", [name, ".m"]);
  guard = rng_keep ();
  warning ("off", "Octave:gnuplot-graphics", "local");
  shown = has_display ();
  [windows, current, visible] = deal (allchild (0), get (0, "currentfigure"),
                                      get (0, "defaultfigurevisible"));
  unwind_protect
    set (0, "defaultfigurevisible", merge (shown, "on", "off"));
    values = run_script (script);
    window = setdiff (allchild (0), windows);
    if (isempty (window))
      printf ("There is no figure, as this Octave has no graphics toolkit.\n");
    elseif (! isempty (folder))
      save_figure (window(1), folder, ["ikm-", name, ".png"]);
    endif
  unwind_protect_cleanup
    set (0, "defaultfigurevisible", visible);
    if (! shown)
      close (setdiff (allchild (0), windows));
    endif
    if (! isempty (current) && isfigure (current))
      set (0, "currentfigure", current);
    endif
  end_unwind_protect
  printf ("The script, to copy and change: %s\n", script);
endfunction

function __values__ = run_script (varargin)
  source (varargin{1});
  for __name__ = setdiff (who (), {"varargin", "ans"})'
    __values__.(__name__{1}) = eval (__name__{1});
  endfor
endfunction

function save_figure (window, folder, name)
  [made, reason] = mkdir (folder);
  if (! made)
    arg_fail ("ikm_demo", "invalid-option", "cannot make the Folder %s: %s",
              folder, reason);
  endif
  file = make_absolute_filename (fullfile (folder, name));
  ## Gnuplot lays out legends well only with cairo, and a size given in inches.
  with_gnuplot = strcmp (graphics_toolkit (), "gnuplot");
  set (window, "paperunits", "inches",
       "paperposition", [0, 0, get(window, "position")(3:4) / 80]);
  try
    print (window, file, merge (with_gnuplot, "-dpngcairo", "-dpng"), "-r100");
    printf ("The figure is saved as %s\n", file);
  catch failure
    printf ("The figure could not be saved, which takes ghostscript and the\n");
    printf ("FreeSans font: %s\n", failure.message);
  end_try_catch
endfunction

%!assert (numel (ikm_demo ()), 9)
%!error <did you mean "rates"> ikm_demo ("rate")

%!demo
%! ikm_demo ("rates");
