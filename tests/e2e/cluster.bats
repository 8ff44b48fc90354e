#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# UseParallel on a real pserver. That listens on every address and refuses root,
# so it runs as an ordinary user, in a network that has only the loopback device.

load common

setup_file() {
  PLACE=$(reachable_folder)
  export PLACE SERVER_NAME=ikm-test-$$
  cp "$IKM_SOURCE"/tests/e2e/cluster/*.m \
    "$IKM_SOURCE"/tests/octave/helpers/{as_serial,wait_until}.m "$PLACE"
  # The client and the server each get a copy of the package, in different places.
  with_ikm 'p = pkg ("list", "ikm"){1};
    for folder = fullfile (getenv ("PLACE"), {"client", "server"})
      copyfile (p.dir, folder{1});
      copyfile (fullfile (fileparts (which ("ikm_solve")), "*.oct"), folder{1});
    endfor'
  hand_over "$PLACE"
  export LACKING
  LACKING=$(what_is_lacking)
  teardown
}

teardown_file() {
  rm -rf "$PLACE"
}

# pserver names its files after the host, and always puts them here.
teardown() {
  rm -f "/tmp/.octave-$SERVER_NAME.pid" "/tmp/octave_error-$SERVER_NAME"*
}

ISOLATE=(unshare --net --uts --pid --fork --kill-child --mount-proc)
DROP=("${UNPRIVILEGED[@]}")
if [ "$(id -u)" -ne 0 ]; then
  ISOLATE+=(--map-current-user --keep-caps)
  DROP=(setpriv --inh-caps=-all --ambient-caps=-all)
fi

# Runs Octave code as the client. Whatever it starts ends with its namespace.
run_client() {
  cd "$PLACE" || return
  # shellcheck disable=SC2016 # the inner shell expands these
  HOME=$PLACE TMPDIR=$PLACE timeout -s KILL 120 "${ISOLATE[@]}" \
    bash -ec 'ip link set lo up; hostname "$SERVER_NAME"; "$@"; exit' bash "${DROP[@]}" \
    env --default-signal=INT octave-cli --no-history --quiet --norc --path "$PLACE/client" \
    --interactive --no-line-editing <<<"$1" 2>&1
}

# Some builds of pserver abort at any connection, so one is first tried without ikm.
what_is_lacking() {
  if ! with_ikm 'exit (isempty (pkg ("list", "parallel")))'; then
    echo "the package parallel"
  elif ! "${ISOLATE[@]}" ip link set lo up; then
    echo "the right to make a network namespace"
  elif [[ $(run_client 'start_server (); connect_server ();') == *"could not create"* ]] &&
    grep -qs 'buffer overflow detected' "/tmp/octave_error-$SERVER_NAME"*; then
    echo "a pserver that does not abort when a client connects"
  fi
}

as_client() {
  [ -z "$LACKING" ] || skip "needs $LACKING"
  run_client "$1" | tee "$BATS_TEST_TMPDIR/said"
  grep -q 'all is well$' "$BATS_TEST_TMPDIR/said"
}

@test "a cluster gives the serial results, and T's errors" {
  as_client same_results
}

@test "a worker that dies, and Ctrl-C, leave no process on the cluster" {
  as_client $'broken_runs\ncheck_stopped'
}

@test "a run on a cluster outlives a worker and its server, and ends at Ctrl-C" {
  as_client $'solver_runs\ncheck_stopped'
}
