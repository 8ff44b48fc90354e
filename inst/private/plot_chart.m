## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Describes what ikm_plot is to draw for ITEMS, but not how it looks.  CHART
## has the fields curves, bound and slopes, and the settings of the axes.  A
## curve has x, y, the ends low and high of its bars, and a label.  The label is
## plain text, and the legend puts the curve's symbol, which is TeX, before it.
## The curve of a noisy run also has an estimate and a sigma.

function chart = plot_chart (items, options)

  all_have = @(names) all (cellfun (@(item) all (isfield (item, names)),
                                    items));
  if (all_have ({"alpha", "beta", "lambda"}))
    refuse_option (options, "Bound", "a schedule");
    refuse_option (options, "Slopes", "a schedule");
    chart = schedule_chart (items, options);
  elseif (all_have ({"funcCount", "method"}) && isempty (options.Show))
    chart = history_chart (items, options);
  elseif (all_have ({"funcCount", "method"}))
    if (! (ischar (options.Show) && strcmpi (options.Show, "path")))
      arg_fail ("ikm_plot", "unused-option",
                "for an output, \"Show\" can only be \"path\", not %s",
                arg_describe (options.Show));
    endif
    refuse_option (options, "Bound", "a path");
    refuse_option (options, "Slopes", "a path");
    chart = path_chart (items, options);
  elseif (all_have ({"horizons", "residual", "methods"}) && isscalar (items))
    refuse_option (options, "Show", "a comparison");
    refuse_option (options, "Bound", "a comparison");
    chart = comparison_chart (items{1}, options);
  else
    arg_fail ("ikm_plot", "invalid-call",
              ["data must hold only schedules, only fourth outputs of ", ...
               "ikm_solve, or the results of one call of ikm_compare"]);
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
  c = struct ("x", x(:)', "y", y(:)', "label", label, "low", low, "high", high,
              "estimate", [], "sigma", [], "symbol", "");
endfunction

## Picks enough indices to draw a long sequence on a linear or a log axis.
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
    s = tabulated (schedules{i});
    known = [intersect({"alpha", "beta", "lambda", "omega", "r", "u", "mu"},
                       fieldnames (s))(:); {"step"}];
    K = max ([numel(s.alpha), numel(s.beta), numel(s.lambda)]);
    for name = names(:)'
      name = known{arg_match("ikm_plot", "invalid-option", "sequence", name{1},
                             known)};
      [values, symbol] = sequence (s, name, K);
      k = thinned (numel (values));
      is_labelled = numel (schedules) > 1 || isscalar (names);
      curves = [curves, curve((k - strcmp (name, "omega")) / K, values(k),
                              merge (is_labelled, labels{i}, ""))];
      if (numel (names) > 1)
        curves(end).symbol = [symbol, merge(is_labelled, ", ", "")];
      endif
    endfor
  endfor
  chart = struct ("curves", curves, "bound", [], "slopes", [],
                  "xlabel", "k / K", "xscale", "linear",
                  "ylabel", merge (isscalar (names), [symbol, "_k"],
                                   "coefficient"),
                  "yscale", merge (isscalar (names), "linear", "log"));
endfunction

## The option Schedule of ikm_solve also takes handles of k.
function s = tabulated (s)
  for name = {"alpha", "beta", "lambda"}
    if (! is_function_handle (s.(name{1})))
      continue;
    elseif (! isfield (s, "K"))
      arg_fail ("ikm_plot", "invalid-argument",
                ["the schedule's %s is a handle of k, so give the ", ...
                 "schedule a field K, the number of steps to draw"], name{1});
    endif
    K = arg_number ("ikm_plot", "the schedule's K", s.K, "count");
    s.(name{1}) = arrayfun (s.(name{1}), 1:K);
  endfor
endfunction

function [values, symbol] = sequence (s, name, K)
  if (strcmp (name, "step"))
    [beta, lambda] = deal (sequence (s, "beta", K), sequence (s, "lambda", K));
    k = (1:min (numel (beta) - 1, numel (lambda)))';
    [values, symbol] = deal ((1 + beta(k+1)) .* lambda(k), "step s");
  else
    values = s.(name)(:) .* ones (merge (isscalar (s.(name)), K, 1), 1);
    symbol = merge (numel (name) > 1, ["\\", name], name);
  endif
endfunction

function label = schedule_label (s)
  label = "schedule";
  if (isfield (s, "a"))
    label = sprintf ("a = %g", s.a);
  elseif (isfield (s, "method"))
    label = plot_method (s.method);
  endif
endfunction

function chart = residual_chart (curves, bound, options, x_label, y_label)
  slopes = options.Slopes;
  if (isempty (slopes))
    slopes = [-1/2, -1];
  elseif (ischar (slopes) && strcmpi (slopes, "off"))
    slopes = [];
  elseif (! (isfloat (slopes) && isreal (slopes) && all (isfinite (slopes(:)))))
    arg_fail ("ikm_plot", "invalid-option",
              "Slopes must be finite numbers or \"off\", not %s",
              arg_describe (slopes));
  endif
  chart = struct ("curves", curves, "bound", bound,
                  "slopes", full (slopes(:)'), "xlabel", x_label,
                  "xscale", "log", "ylabel", y_label, "yscale", "log");
endfunction

## Returns the histories of the OUTPUTS.  Each must have the FIELD that the
## OPTION of ikm_solve records.
function [histories, labels] = read_outputs (outputs, options, field, option)
  for i = 1:numel (outputs)
    if (! (isfield (outputs{i}, "history")
           && isfield (outputs{i}.history, field)))
      arg_fail ("ikm_plot", "no-history",
                ["the output has no history.%s; run ikm_solve with ", ...
                 "\"%s\", true"], field, option);
    endif
    histories{i} = outputs{i}.history;
    labels{i} = plot_run_method (outputs{i});
  endfor
  labels = chosen_labels (options, labels);
endfunction

function chart = history_chart (outputs, options)
  [histories, labels] = read_outputs (outputs, options, "residual", "History");
  for i = 1:numel (histories)
    history = histories{i};
    k = thinned (numel (history.residual));
    curves(i) = curve (history.funcCount(k), history.residual(k), labels{i});
    if (holds_samples (history))
      curves(i).estimate = history.residualEstimate(k)(:)';
      curves(i).sigma = history.sigma(k)(:)';
    endif
  endfor
  bound = [];
  if (! isempty (options.Bound))
    level = arg_number ("ikm_plot", "Bound", options.Bound, "positive");
    bound = curve ([1, max([curves.x])], [level, level], "bound");
  endif
  chart = residual_chart (curves, bound, options, "calls of T", "residual");
endfunction

## Under "Exact" the residual is the truth, and so its own estimate.  Histories
## saved by release 0.1.0 have no estimate.
function noisy = holds_samples (history)
  noisy = (all (isfield (history, {"residualEstimate", "sigma"}))
           && any (history.sigma > 0)
           && ! isequaln (history.residual, history.residualEstimate));
endfunction

function chart = path_chart (outputs, options)
  [histories, labels] = read_outputs (outputs, options, "x", "KeepIterates");
  for i = 1:numel (histories)
    x = histories{i}.x;
    if (iscomplex (x))
      x = [real(x); imag(x)];
    endif
    if (! (isnumeric (x) && rows (x) == 2))
      arg_fail ("ikm_plot", "invalid-argument",
                ["a path needs two real unknowns or one complex one; for ", ...
                 "one real unknown use ikm_cobweb"]);
    endif
    curves(i) = curve (x(1,:), x(2,:), labels{i});
  endfor
  chart = struct ("curves", curves, "bound", [], "slopes", [],
                  "xlabel", "x(1)", "xscale", "linear",
                  "ylabel", "x(2)", "yscale", "linear");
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
  chart = residual_chart (curves, bound, options, "horizon K (calls of T)",
                          "final residual");
endfunction
