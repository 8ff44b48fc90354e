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
