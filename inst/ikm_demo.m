## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## -*- texinfo -*-
## @deftypefn  {} {} ikm_demo ()
## @deftypefnx {} {} ikm_demo (@var{name})
## @deftypefnx {} {} ikm_demo (@var{name}, "Folder", @var{folder})
## @deftypefnx {} {} ikm_demo (@dots{}, "Format", @var{format})
## @deftypefnx {} {@var{values} =} ikm_demo (@dots{})
## Run a demo of KM against iKM, or list the demos.
##
## Each demo prints a table, says what to see in it, and draws a figure.  The
## name @qcode{"all"} runs every demo.
##
## The figure is saved if you give @var{folder} or @var{format}.  If there is no
## display, it is always saved, by default in a new temporary folder.  If Octave
## has no graphics toolkit, the demo only prints its text.
##
## @var{format} is @qcode{"png"}, @qcode{"pdf"} or @qcode{"svg"}.  The default
## is a PNG that is at least 1600 pixels wide.  The page is cropped to the plot.
## The demo @qcode{"paths"} is animated, and can also be saved as @qcode{"gif"}.
## The file is named after the demo, as in @file{ikm-paths.gif}.
##
## Each demo is a short script, and its path is printed so that you can copy it,
## change it and run it.  @var{values} is a struct of the script's variables.
## If you give no @var{name}, it is the list of the demos' names.
##
## The demos go with the lesson @file{doc/teaching.md} in the package's folder.
## @file{doc/teaching.ipynb} is the same lesson as a Jupyter notebook.
##
## @example
## @group
## names = ikm_demo ();
## strjoin (names(1:5)', " ")
##   @result{} schedule paths rates noise bias
## @end group
## @end example
## @seealso{ikm_explore, ikm_compare, ikm_plot, ikm_cobweb, ikm_problem}
## @end deftypefn

function varargout = ikm_demo (name, varargin)

  demos = {"schedule",   "iKM's step and memory, for three values of a";
           "paths",      "plain iteration, KM and iKM on a plane rotation";
           "rates",      "1/sqrt (K) against 1/K, for an exact operator";
           "noise",      "with noise KM levels off, and iKM keeps falling";
           "bias",       "bias that decays, and bias that stays";
           "tuning",     "the trade-off in a";
           "denoise",    "the penny, denoised through a noisy oracle";
           "limits",     "where iKM loses, and what to use there";
           "explore",    "a window to play in: four maps, four methods";
           "cobweb",     "plain, KM and iKM steps on a scalar map";
           "kinks",      "where iKM beats averaging, and why";
           "estimate",   "a noisy run, and an estimate of its true residual";
           "overview",   "KM against iKM on two noisy maps";
           "rivals",     "iKM against the methods that its paper cites";
           "angles",     "the residual against the angle of a rotation";
           "cone",       "what inertia adds to averaging";
           "pull",       "what inertia does under noise";
           "calls",      "the calls that KM and iKM need under noise";
           "potential",  "the potential of the paper's proof, along a run";
           "parameters", "the paper's Figure 1, and its Lemma 1";
           "tomography", "an image reconstructed from sampled measurements"};
  moving = {"paths"};
  names = demos(:,1);
  if (nargin == 0 && nargout == 0)
    printf ("  %-10s %s\n", demos'{:});
    printf (["Start with ikm_demo (\"explore\"), or run all with ikm_demo ", ...
             "(\"all\").\n"]);
    return;
  elseif (nargin == 0)
    varargout = {names};
    return;
  endif

  index = arg_match ("ikm_demo", "invalid-call", "demo", name,
                     [names; {"all"}]);
  [folder, format] = read_options (varargin);
  if (index <= numel (names))
    if (strcmp (format, "gif") && ! ismember (names{index}, moving))
      arg_fail ("ikm_demo", "invalid-option",
                ["\"%s\" does not move, so it makes no \"gif\"; choose ", ...
                 "\"png\", \"pdf\" or \"svg\", or the demo \"%s\""],
                names{index}, moving{1});
    endif
    values = run_demo (names{index}, folder, format);
  else
    for i = 1:numel (names)
      printf ("\n%s: %s\n\n", demos{i,:});
      still = strcmp (format, "gif") && ! ismember (names{i}, moving);
      values.(names{i}) = run_demo (names{i}, folder,
                                    merge (still, "png", format));
    endfor
  endif
  varargout = {values}(1:nargout);

endfunction

## An empty FOLDER means that nothing is saved.
function [folder, format] = read_options (args)
  options = arg_options ("ikm_demo", args, struct ("Folder", "", "Format", ""));
  [folder, format] = deal (options.Folder, "png");
  if (! (ischar (folder) && rows (folder) <= 1))
    arg_fail ("ikm_demo", "invalid-option", "Folder must be a path, not %s",
              arg_describe (folder));
  endif
  if (! isempty (options.Format))
    formats = {"png", "pdf", "svg", "gif"};
    format = formats{arg_match("ikm_demo", "invalid-option", "Format",
                               options.Format, formats)};
  endif
  if (isempty (folder) && ! (has_display () && isempty (options.Format)))
    folder = tempname (tempdir (), "ikm-");
  endif
endfunction

function shown = has_display ()
  shown = (have_window_system ()
           && strcmp (get (0, "defaultfigurevisible"), "on"));
endfunction

function values = run_demo (name, folder, format)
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
      save_figure (window(1), values, folder, name, format);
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

## An animated script leaves the variables frames and show_frame.
function save_figure (window, values, folder, name, format)
  folder = make_absolute_filename (tilde_expand (folder));
  [made, reason] = mkdir (folder);
  if (! made)
    arg_fail ("ikm_demo", "invalid-option", "cannot make the Folder %s: %s",
              folder, reason);
  endif
  file = fullfile (folder, ["ikm-", name, ".", format]);
  try
    if (strcmp (format, "gif"))
      plot_movie (window, file, values.show_frame, values.frames);
    else
      plot_save (window, file, format,
                 max (2, 1600 / get (window, "position")(3)));
    endif
    printf ("The figure is saved as %s\n", file);
  catch failure
    printf ("The figure could not be saved: %s\n", failure.message);
    printf (["Check that you may write to the Folder, and that ", ...
             "ghostscript and the font FreeSans are installed.\n"]);
  end_try_catch
endfunction

%!assert (ismember ({"paths", "kinks"}, ikm_demo ()))
%!error <does not move> ikm_demo ("rates", "Format", "gif")
%!error <did you mean "pdf"> ikm_demo ("rates", "Format", "pfd")
%!error <did you mean "rates"> ikm_demo ("rate")

%!demo
%! ikm_demo ("rates");
