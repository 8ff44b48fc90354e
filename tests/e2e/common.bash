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
