## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Writes the samples of the current state format, which resume.tst opens.  Run
## it once for a new version, and keep the files of the earlier ones.

function write_states ()

  S = @(x) [0.6, -0.7; 0.7, 0.6] * x + [1; 0];
  shaken = @(x, n) S (x) + 0.1 * randn (2, 1) / sqrt (n);
  both = @(s) struct ("b", {{1i * s.b{1} / 2 + 1}}, "a", S (s.a));
  stop = @(k) {"OutputFcn", @(x, values, ~) values.iteration == k};
  start = [0; 0];
  small = {"Method", "auto", "Memory", 4};
  randn ("state", 1);

  old.ikm = solved (S, start, 50, "History", [1, 10, 50], stop (20){:});
  old.structured = solved (both, struct ("b", {{0}}, "a", start), 50,
                           stop (20){:});
  old.searching = solved (S, start, small{:}, stop (2){:});
  old.budgeted = solved (S, single (start), 3, small{:}, "LowerBound", 0);
  old.noisy = solved (@(x) shaken (x, 1), start, 20000, "Method", "auto");
  old.sampled = solved (shaken, start, 25, "Samples", 1e6);
  old.batch = ikm_tell (ikm_start (start, 50, "BatchSize", 2), S (start));

  ## From version 3 on.
  old.spanned = solved (S, start, "MaxFunEvals", 3);
  old.chained = solved (@(x) S (x) + 1, start, "WarmStart", solved (S, start));
  first = solved (@(x) shaken (x, 1), start, 60, "Method", "auto");
  old.noisy_chain = solved (@(x) shaken (x, 1) + 1, start, 10,
                            "WarmStart", first);
  old.entries = solved (@(x) cos ([1; 0.5] .* x), start, "Separable", "entries",
                        stop (1){:});
  old.columns = solved (@(x) S (x) + [0, 1] + 0.1 * randn (2), zeros (2), 200,
                        "Separable", "columns");

  name = sprintf ("version-%d.txt", old.ikm.state.version);
  save_header_format_string ("# Written by write_states.m", "local");
  save ("-text", fullfile (fileparts (mfilename ("fullpath")), name),
        "-struct", "old");

endfunction

function output = solved (varargin)
  [~, ~, ~, output] = ikm_solve (varargin{:}, "Display", "off");
endfunction
