## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## What ikm_plot is to draw for ITEMS, apart from how it looks: the fields
## curves (x, y, label, and the band low, high), bound, slopes, and the axes'
## settings.

function chart = plot_chart (items, options)

  all_have = @(names) all (cellfun (@(item) all (isfield (item, names)),
                                    items));
  if (all_have ({"alpha", "beta", "lambda"}))
    refuse_option (options, "Bound", "a schedule");
    chart = schedule_chart (items, options);
  elseif (all_have ({"funcCount", "method"}))
    refuse_option (options, "Show", "an output");
    chart = history_chart (items, options);
  elseif (all_have ({"horizons", "residual", "methods"}) && isscalar (items))
    refuse_option (options, "Show", "a comparison");
    refuse_option (options, "Bound", "a comparison");
    chart = comparison_chart (items{1}, options);
  else
    arg_fail ("ikm_plot", "invalid-call",
              ["data must be schedules, or fourth outputs of ", ...
               "ikm_solve, or the ", ...
               "results of one ikm_compare"]);
  endif

endfunction

function refuse_option (options, name, kind)
  if (! isempty (options.(name)))
    arg_fail ("ikm_plot", "unused-option",
              "option \"%s\" would be ignored for %s; drop it", name, kind);
  endif
endfunction

function labels = chosen_labels (options, labels)
  if (isempty (options.Labels))
    return;
  elseif (! (ischar (options.Labels) || iscellstr (options.Labels))
          || numel (cellstr (options.Labels)) != numel (labels))
    arg_fail ("ikm_plot", "invalid-option",
              "Labels must be a cell of %d strings", numel (labels));
  endif
  labels = cellstr (options.Labels);
endfunction

function c = curve (x, y, label, low = [], high = [])
  c = struct ("x", x(:)', "y", y(:)', "label", label, "low", low, "high", high);
endfunction

## Indices enough to draw a long sequence, evenly on either kind of axis.
function k = thinned (count)
  k = 1:count;
  if (count > 4000)
    k = unique (round ([linspace(1, count, 1000), ...
                        logspace(0, log10 (count), 1000)]));
  endif
endfunction

function chart = schedule_chart (schedules, options)
  names = options.Show;
  if (isempty (names))
    names = {"alpha", "beta", "lambda"};
  elseif (! iscell (names))
    names = {names};
  endif
  labels = chosen_labels (options, cellfun (@schedule_label, schedules,
                                            "UniformOutput", false));
  curves = [];
  for i = 1:numel (schedules)
    s = schedules{i};
    known = intersect ({"alpha", "beta", "lambda", "omega", "r", "u", "mu"},
                       fieldnames (s));
    K = max ([numel(s.alpha), numel(s.beta), numel(s.lambda)]);
    for name = names(:)'
      name = known{arg_match("ikm_plot", "invalid-option", "sequence", name{1},
                             known)};
      symbol = merge (numel (name) > 1, ["\\", name], name);
      values = s.(name)(:) .* ones (merge (isscalar (s.(name)), K, 1), 1);
      k = thinned (numel (values));
      parts = {symbol, labels{i}}([numel(names) > 1, ...
                                   numel(schedules) > 1 || isscalar(names)]);
      curves = [curves, curve((k - strcmp (name, "omega")) / K, values(k),
                              strjoin (parts, ", "))];
    endfor
  endfor
  chart = struct ("curves", curves, "bound", [], "slopes", false,
                  "xlabel", "k / K", "xscale", "linear",
                  "ylabel", merge (isscalar (names), [symbol, "_k"],
                                   "coefficient"),
                  "yscale", merge (isscalar (names), "linear", "log"));
endfunction

function label = schedule_label (s)
  label = "schedule";
  if (isfield (s, "a"))
    label = sprintf ("a = %g", s.a);
  elseif (isfield (s, "method"))
    label = s.method;
  endif
endfunction

function chart = residual_chart (curves, bound, x_label, y_label)
  chart = struct ("curves", curves, "bound", bound, "slopes", true,
                  "xlabel", x_label, "xscale", "log", "ylabel", y_label,
                  "yscale", "log");
endfunction

function chart = history_chart (outputs, options)
  labels = chosen_labels (options, cellfun (@(output) output.method, outputs,
                                            "UniformOutput", false));
  for i = 1:numel (outputs)
    if (! isfield (outputs{i}, "history"))
      arg_fail ("ikm_plot", "no-history",
                ["the output has no history; run ikm_solve with ", ...
                 "\"History\", true"]);
    endif
    history = outputs{i}.history;
    k = thinned (numel (history.residual));
    curves(i) = curve (history.funcCount(k), history.residual(k), labels{i});
  endfor
  bound = [];
  if (! isempty (options.Bound))
    level = arg_number ("ikm_plot", "Bound", options.Bound, "positive");
    bound = curve ([1, max([curves.x])], [level, level], "bound");
  endif
  chart = residual_chart (curves, bound, "calls of T", "residual");
endfunction

function chart = comparison_chart (results, options)
  labels = chosen_labels (options, results.methods);
  for i = 1:numel (labels)
    curves(i) = curve (results.horizons, results.residual(i,:), labels{i},
                       results.lower(i,:), results.upper(i,:));
  endfor
  bound = [];
  if (! isempty (results.bound))
    bound = curve (results.horizons, results.bound, "iKM bound");
  endif
  chart = residual_chart (curves, bound, "horizon K (calls of T)",
                          "final residual");
endfunction
