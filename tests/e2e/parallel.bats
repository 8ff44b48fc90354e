#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# UseParallel on this machine's cores, where a test needs a process of its own.

load common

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

@test "UseParallel needs no other package, and a worker's end prints nothing" {
  cd "$BATS_TEST_TMPDIR"
  run with_ikm "pkg ('global_list', 'none'); session = getpid ();
    assert (ikm_compare (@cos, 1, 20, 'UseParallel', true), ikm_compare (@cos, 1, 20));
    for signal = [SIG().KILL, SIG().TERM, SIG().SEGV]
      first = @() getpid () != session && isempty (nthargout (2, @mkdir, num2str (signal)));
      T = @(x) cos (x) + (first () && kill (getpid (), signal));
      assert (ikm_solve (T, 1, 4, 'BatchSize', 2, 'UseParallel', true), ikm_solve (@cos, 1, 4));
      assert (isfolder (num2str (signal)));
    end"
  [ "$status" -eq 0 ]
  [ -z "$output" ]
}

@test "a T from a script may use OpenMP and a threaded BLAS" {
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
  READY=a_worker_is_busy interrupt "try, $ENDLESS; end" "$SIGNING" \
    'assert (waitpid (-1, WNOHANG ()), -1)'
  no_worker_runs
}

@test "workers end when their session is killed" {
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
  READY=a_worker_is_busy interrupt "try, $WAITING; end" "" \
    'assert (waitpid (-1, WNOHANG ()), -1)'
  no_worker_runs
}

@test "the programs that workers started end when the session is killed" {
  cd "$BATS_TEST_TMPDIR"
  octave-cli --no-history --quiet --norc --eval "pkg load ikm; $WAITING" 3>&- &
  eventually 300 a_worker_is_busy
  for worker in $(ps -o pid= --ppid $!); do mkdir -p "busy/$worker"; done
  kill -KILL $!
  eventually 50 no_worker_runs
}

# A batch of 200, in which one of two workers hangs in its fifth call and the
# other in its 87th. So 90 calls finish, and most of them after an unfinished one.
HANGING='function y = T (x, session), persistent calls = 0; persistent last = []; y = cos (x);
  if (getpid () == session) return; end
  if (isempty (last)) last = merge (isempty (nthargout (2, @mkdir, "first")), 5, 87); end
  if (++calls == last) mkdir (sprintf ("busy/%d", getpid ())); pause (600); end, end
  session = getpid ();'
BATCH='ikm_solve (@(x) T (x, session), 1, 3, "BatchSize", 200, "UseParallel", true,'
BATCH+=' "Workers", 2, "Checkpoint", "run")'
FINISHES='assert (output.funcCount, 90); [x, ~, ~, output] = ikm_resume (@cos, output);'
FINISHES+=' assert ([x, output.funcCount], [ikm_solve(@cos, 1, 3), 401], 1e-14)'

both_hang() { [ "$(find "$BATS_TEST_TMPDIR/busy" -mindepth 1 2>/dev/null | wc -l)" -eq 2 ]; }

@test "Ctrl-C in a batch keeps every call that has finished" {
  READY=both_hang interrupt "$BATCH" "$HANGING" "[~, output] = ikm_last (); $FINISHES"
  no_worker_runs
}

stops_at() {
  cd "$BATS_TEST_TMPDIR" || return
  env --default-signal octave-cli --no-history --quiet --norc \
    --eval "pkg load ikm; $HANGING $BATCH; mkdir finished" 3>&- &
  eventually 300 both_hang
  sleep 0.5
  kill "-$1" $!
  local status=0
  wait $! || status=$?
  [ "$status" -ne 0 ]
  no_worker_runs
  [ ! -e finished ]
  [ ! -e run.ikm-lock ]
  with_ikm "load run; $FINISHES"
}

@test "SIGTERM stops a run, with its checkpoint written and no worker left" {
  stops_at TERM
}

@test "so does SIGHUP" {
  stops_at HUP
}
