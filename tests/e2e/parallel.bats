#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# UseParallel on this machine's cores, where a test needs a process of its own.

load common

needs_parallel() {
  with_ikm 'exit (isempty (pkg ("list", "parallel")))' || skip "needs the package parallel"
}

# A comparison that would last for days. A worker leaves a file named by its id.
ENDLESS='ikm_compare (@(x, k) T (x, k), 1, 1e12, "PassIteration", true, "UseParallel", true)'
SIGNING='function y = T (x, k), y = cos (x);
  if (k == 1000) mkdir (sprintf ("busy/%d", getpid ())); end, end'

a_worker_is_busy() { [ -n "$(ls "$BATS_TEST_TMPDIR/busy" 2>/dev/null)" ]; }

no_worker_runs() {
  local worker
  for worker in "$BATS_TEST_TMPDIR"/busy/*; do
    [[ $(ps -o stat= -p "${worker##*/}") != [^Z]* ]] || return 1
  done
}

# A test that fails must not leave its workers spinning.
teardown() {
  local worker
  [ -z "${BATS_TEST_COMPLETED:-}" ] && a_worker_is_busy || return 0
  for worker in "$BATS_TEST_TMPDIR"/busy/*; do kill -KILL "${worker##*/}" || true; done
}

@test "without its package, UseParallel runs serially and says what to install" {
  run with_ikm "pkg ('global_list', '$BATS_TEST_TMPDIR/none');
    assert (ikm_compare (@cos, 1, 20, 'UseParallel', true), ikm_compare (@cos, 1, 20));
    assert (ikm_solve (@cos, 1, 9, 'BatchSize', 2, 'UseParallel', true), ikm_solve (@cos, 1, 9))"
  [ "$status" -eq 0 ]
  [[ $output == *"warning: ikm_solve: UseParallel needs"* ]]
  [[ $output == *"warning: ikm_compare: UseParallel needs"*octave-parallel* ]]
}

@test "a T from a script may use OpenMP and a threaded BLAS" {
  needs_parallel
  cat >"$BATS_TEST_TMPDIR/script.m" <<'END'
pkg load ikm;
warning ("error", "ikm:serial-run");
function Y = T (X, A, B)
  Y = B * reshape (A \ X(:), 100, 100) + randn (100);
endfunction
A = gallery ("poisson", 100) + speye (1e4);
B = toeplitz (1:100) / 1e4;
args = {@(X) T(X, A, B), ones(100), 3, "Trials", 2, "Methods", "ikm"};
assert (ikm_compare (args{:}, "UseParallel", true), ikm_compare (args{:}));
END
  OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=2 timeout -s KILL 100 "${OCTAVE[@]}" \
    "$BATS_TEST_TMPDIR/script.m"
}

@test "Ctrl-C stops a comparison, and its workers" {
  needs_parallel
  READY=a_worker_is_busy interrupt "try, $ENDLESS; end" "$SIGNING" \
    'assert (waitpid (-1, WNOHANG ()), -1); assert (! exist ("parcellfun"))'
  no_worker_runs
}

@test "workers end when their session is killed" {
  [ "$(uname)" = Linux ] || skip "needs Linux"
  needs_parallel
  cd "$BATS_TEST_TMPDIR"
  octave-cli --no-history --quiet --norc --eval "pkg load ikm; $SIGNING; $ENDLESS" 3>&- &
  eventually 300 a_worker_is_busy
  # Also those that have not begun yet.
  for worker in $(ps -o pid= --ppid $!); do mkdir -p "busy/$worker"; done
  kill -KILL $!
  eventually 50 no_worker_runs
}

# A run whose T is an outside program, which leaves a file named by its id.
WAITING="ikm_solve (@(x) x + system ('mkdir -p busy/\$\$; exec sleep 600'), 1, 9,"
WAITING+=' "BatchSize", 2, "UseParallel", true)'

@test "Ctrl-C stops a run, its workers and the programs that they started" {
  needs_parallel
  TMPDIR=$BATS_TEST_TMPDIR READY=a_worker_is_busy interrupt "try, $WAITING; end" "" \
    'assert (waitpid (-1, WNOHANG ()), -1); assert (! exist ("parcellfun"));
     assert (isempty (glob ("ikm-*")))'
  no_worker_runs
}

@test "the programs that workers started end when the session is killed" {
  [ "$(uname)" = Linux ] || skip "needs Linux"
  needs_parallel
  cd "$BATS_TEST_TMPDIR"
  TMPDIR=$PWD octave-cli --no-history --quiet --norc --eval "pkg load ikm; $WAITING" 3>&- &
  eventually 300 a_worker_is_busy
  for worker in $(ps -o pid= --ppid $!); do mkdir -p "busy/$worker"; done
  kill -KILL $!
  eventually 50 no_worker_runs
}
