#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Runs that outlive their process.

load common

setup() { cd "$BATS_TEST_TMPDIR" || return; }

@test "an outside program is driven from one Octave process to the next" {
  local next='save run.mat run; delete ("query.txt");
    if (! run.done) dlmwrite ("query.txt", run.query(:).'"'"', " ", "precision", 17); end'
  touch query.txt
  with_ikm "run = ikm_start ([0; 0]); $next"
  while [ -e query.txt ]; do
    awk '{ printf "%.17g\n%.17g\n", $2 / 2 + 1, 3 - $1 / 4 }' query.txt >answer.txt
    with_ikm "load run.mat; run = ikm_tell (run, load ('answer.txt')); $next"
  done
  with_ikm 'load run.mat;
    [x, ~, info, output] = ikm_solve (@(x) [x(2) / 2 + 1; 3 - x(1) / 4], [0; 0]);
    assert ({run.x, run.info, run.output.funcCount}, {x, 1, output.funcCount});
    assert (x, [20; 22] / 9, 1e-8);'
}

# The first pause between writes is 0.1 s, however busy the machine is.
@test "after kill -9, a checkpoint has lost at most the call under way" {
  "${OCTAVE[@]}" --eval 'pkg load ikm;
    function y = T (x, k)
      if (k == 2) kill (getpid (), 9); end
      pause (0.2);
      y = cos (x);
    endfunction
    ikm_solve (@T, 1, 50, "PassIteration", true, "Checkpoint", "run")' || true
  with_ikm 'assert (load ("run").output.funcCount, 1);
    assert (ikm_resume (@(x, k) cos (x), "run"),
            ikm_solve (@cos, 1, 50, "Display", "off"));'
}

@test "a second process is refused a checkpoint until the first has died" {
  octave-cli --no-history --quiet --norc --eval 'pkg load ikm;
    function y = T (x), mkdir busy; pause (600); end
    ikm_solve (@T, 1, 4, "Checkpoint", "run")' 3>&- &
  local pid=$!
  eventually 300 test -e busy
  run with_ikm 'ikm_resume (@cos, "run")'
  kill -KILL "$pid"
  wait "$pid" || true
  [[ $output == *"another run is using"* ]]
  with_ikm 'assert (ikm_resume (@cos, "run"), ikm_solve (@cos, 1, 4))'
  [ "$(ls -d run*)" = run ]
}

is_being_written() { [ -e run ] && [ -e run.ikm-draft ]; }

@test "a kill -9 in the middle of a write leaves the last checkpoint whole" {
  octave-cli --no-history --quiet --norc --eval 'pkg load ikm;
    ikm_solve (@cos, ones (2e5, 1), 1e9, "Checkpoint", "run")' 3>&- &
  local pid=$! deadline=$((SECONDS + 60))
  until is_being_written || ((SECONDS > deadline)); do :; done
  kill -KILL "$pid"
  ((SECONDS <= deadline))
  with_ikm '[~, ~, info] = ikm_resume (@cos, "run", "OutputFcn", @(varargin) true);
    assert (info, -1); assert (! exist ("run.ikm-draft", "file"));'
}

# A limit on the size of files stands in for the disk.
@test "a disk that fills up gives one warning, and keeps the last good file" {
  trap '' XFSZ
  ulimit -f 100
  run with_ikm 'function y = T (x), pause (0.1); y = cos (x); end
    [~, ~, info] = ikm_solve (@T, ones (1e3, 1), 20, "KeepIterates", true,
                              "Checkpoint", "run", "Display", "off");
    assert (info, 2);
    assert (load ("run").output.funcCount < 20);
    assert (ikm_resume (@cos, "run", "Checkpoint", "rest", "History", false),
            ikm_solve (@cos, ones (1e3, 1), 20, "Display", "off"));'
  [ "$status" -eq 0 ]
  [ "$(grep -c 'warning: ikm_solve: cannot write the Checkpoint' <<<"$output")" -eq 1 ]
  [ ! -e run.ikm-draft ]
}
