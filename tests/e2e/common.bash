# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

OCTAVE=(octave --no-gui --no-history --quiet --norc)

# Runs Octave code with the installed package.
with_ikm() {
  "${OCTAVE[@]}" --eval "pkg load ikm; $1"
}

# Waits up to $1 tenths of a second for the rest of the arguments to succeed.
eventually() {
  local tenths=$1
  shift
  until "$@"; do
    ((tenths-- > 0)) || return 1
    sleep 0.1
  done
}

# Runs a command as an ordinary user: the caller, or nobody in place of root.
UNPRIVILEGED=(env)
[ "$(id -u)" -ne 0 ] || UNPRIVILEGED=(setpriv --reuid=65534 --regid=65534 --clear-groups)

# Makes a folder that the ordinary user can reach, though TMPDIR may be closed to
# all but root, and prints its name.
reachable_folder() {
  local parent=${TMPDIR:-/tmp}
  "${UNPRIVILEGED[@]}" test -x "$parent" || parent=/tmp
  mktemp -d -p "$parent"
}

# Gives a folder to the ordinary user.
hand_over() {
  [ "$(id -u)" -ne 0 ] || chown -hR 65534:65534 "$1"
}

# Types $2 and then $1 at a prompt, and sends a real SIGINT once $1 has begun, or
# once the command READY succeeds. The prompt must go on, and there $3 must hold.
interrupt() {
  local folder=$BATS_TEST_TMPDIR pid
  printf '%s\n' "pkg load ikm; kept = 42; cd ('$folder');" "${2:-}" \
    "fclose (fopen ('started', 'w')); $1; fclose (fopen ('finished', 'w'));" \
    "try, ${3:-}; assert (kept + ikm_solve (@(x) 1, 0), 43); mkdir usable; catch e, e, end" \
    >"$folder/typed"
  env --default-signal=INT octave-cli --no-history --quiet --norc --interactive \
    --no-line-editing <"$folder/typed" 3>&- &
  pid=$!
  eventually 300 test -e "$folder/started"
  eventually 300 "${READY:-true}"
  sleep 0.5
  kill -INT "$pid"
  # The calls would last far longer, so this tells hearing from not hearing.
  eventually 100 test -e "$folder/usable" || {
    kill -KILL "$pid"
    return 1
  }
  wait "$pid"
  [ ! -e "$folder/finished" ]
}
