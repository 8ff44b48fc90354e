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
}

teardown_file() {
  rm -rf "$PLACE"
}

# pserver names its files after the host, and always puts them here.
teardown() {
  rm -f "/tmp/.octave-$SERVER_NAME.pid" "/tmp/octave_error-$SERVER_NAME"*
}

# Runs Octave code as the client. Whatever it starts ends with its namespace.
as_client() {
  local isolate=(unshare --net --uts --pid --fork --kill-child --mount-proc) drop=()
  if [ "$(id -u)" -eq 0 ]; then
    drop=("${UNPRIVILEGED[@]}")
  else
    isolate+=(--map-current-user --keep-caps)
    drop=(setpriv --inh-caps=-all --ambient-caps=-all)
  fi
  with_ikm 'exit (isempty (pkg ("list", "parallel")))' || skip "needs the package parallel"
  "${isolate[@]}" ip link set lo up || skip "needs the right to make a network namespace"
  cd "$PLACE" || return
  # shellcheck disable=SC2016 # the inner shell expands these
  HOME=$PLACE TMPDIR=$PLACE timeout -s KILL 120 "${isolate[@]}" \
    bash -ec 'ip link set lo up; hostname "$SERVER_NAME"; "$@"; exit' bash "${drop[@]}" \
    env --default-signal=INT octave-cli --no-history --quiet --norc --path "$PLACE/client" \
    --interactive --no-line-editing <<<"$1" 2>&1 | tee "$BATS_TEST_TMPDIR/said"
  # Some builds of pserver abort at any connection, before ikm has a part in it.
  ! grep -qs 'buffer overflow detected' "/tmp/octave_error-$SERVER_NAME"* ||
    ! grep -q 'could not create command stream' "$BATS_TEST_TMPDIR/said" ||
    skip "needs a pserver that does not abort when a client connects"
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
