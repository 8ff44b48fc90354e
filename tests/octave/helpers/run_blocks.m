## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Runs the test blocks of FILE, and prints a TAP line for each.

function run_blocks (file)

  warning ("off", "Octave:gnuplot-graphics");
  rand ("state", 1);
  randn ("state", 1);
  log_file = tempname ();
  [passed, total] = test (file, "quiet", log_file);
  report = fileread (log_file);
  delete (log_file);

  ## A %!shared or %!function block that fails is reported, but not counted.
  failed = max (total - passed, numel (strfind (report, "\n!!!!! ")));
  skips = skipped_blocks (file, report);
  printf ("%s\n%s", report, repmat ("ok\n", 1, passed));
  printf ("%s", repmat ("not ok\n", 1, failed), skips{:});
  printf ("1..%d\n", passed + failed + numel (skips));

endfunction

## REPORT shows each block after "***** ", and "----- " if it was skipped.
function lines = skipped_blocks (file, report)
  source = strsplit (fileread (file), "\n", "CollapseDelimiters", false);
  lines = {};
  at = 0;
  for block = strsplit (report, "***** ")
    if (! isempty (strfind (block{1}, "\n----- skipped")))
      opening = strtok (block{1}, "\n");
      at += find (strcmp (source(at+1:end), ["%!", opening]), 1);
      lines{end+1} = sprintf ("ok %s:%d # skip needs %s\n", file, at,
                              requirement (opening));
    endif
  endfor
endfunction

function text = requirement (opening)
  wordings = {'^testif[ ;]*', "";
              '^isfile \(data_file \("(.*)"\)\)$', "$1 in the folder IKM_DATA";
              '^isfile \(netlib_file .*', ...
              "the Netlib files of Debian 12's coinor-libcoinutils-dev";
              '^! isempty \(pkg \("list", "(.*)"\)\)$', "the package $1"};
  text = regexprep (opening, wordings(:,1), wordings(:,2));
endfunction
