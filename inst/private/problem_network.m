## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Least-squares training of a network with one hidden layer of tanh units.  The
## unknowns are [hidden(:); outer], and each layer's last weight is its bias.

function p = problem_network (p, options)

  [units, batch, step] = deal (options.Size, options.BatchSize,
                               options.StepSize);
  test_count = 2048;
  arg_memory ("ikm_problem", 32 * (units + 4) * max (batch, test_count),
              "this Size or BatchSize", "lower it");
  training = examples (512);
  test = examples (test_count);
  p.data = struct ("inputs", training(1:2,:), "targets", training(4,:),
                   "step", step, "loss", @(w) loss (w, training),
                   "test_loss", @(w) loss (w, test));
  p.T = @(w) w - step * backprop (w, training);
  p.oracle = @(w) w - step * backprop (w, minibatch (training, batch));
  p.solution = @(w) @(inputs) predict (w, [inputs; ones(1, columns (inputs))]);
  p.x1 = [randn(3 * units, 1); randn(units, 1) / sqrt(units); 0];

endfunction

## Octave's randi takes longer than the gradient.
function data = minibatch (data, batch)
  data = data(:,ceil (columns (data) * rand (1, batch)));
endfunction

## A column holds two inputs, a 1 for the bias, and the target.
function data = examples (count)
  inputs = 2 * rand (2, count) - 1;
  targets = sin (3 * inputs(1,:)) .* cos (2 * inputs(2,:));
  data = [inputs; ones(1, count); targets + 0.1 * randn(1, count)];
endfunction

function [outputs, activity] = predict (w, inputs)
  hidden = 3 * (numel (w) - 1) / 4;
  activity = tanh (reshape (w(1:hidden), [], 3) * inputs);
  outputs = w(hidden+1:end-1).' * activity + w(end);
endfunction

function value = loss (w, data)
  value = meansq (predict (w, data(1:3,:)) - data(4,:)) / 2;
endfunction

function g = backprop (w, data)
  inputs = data(1:3,:);
  [outputs, activity] = predict (w, inputs);
  errors = (outputs - data(4,:)) / columns (data);
  back = w(end-rows (activity):end-1) .* (1 - activity .^ 2) .* errors;
  g = [(back * inputs.')(:); activity * errors.'; sum(errors)];
endfunction
