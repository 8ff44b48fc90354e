#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# tools/install-deps, on a machine made of mocks that only say how they are called.

setup() {
  MOCKS=$BATS_TEST_TMPDIR
  ln -s "$(command -v env)" "$MOCKS"
  for program in octave g++ makeinfo; do mock "$program" true; done
}

mock() {
  printf '#!/bin/sh\n%s\n' "$2" >"$MOCKS/$1"
  chmod +x "$MOCKS/$1"
}

install_build_tools() {
  PATH=$MOCKS "$IKM_SOURCE/tools/install-deps" build
}

@test "without apt, what is missing is listed" {
  run install_build_tools
  [ "$status" -eq 1 ]
  [[ $output == "Please install"*": octave-dev" ]]
}

@test "sudo is used only when not root, and only for what is missing" {
  mock apt-get 'echo "apt-get $*" >&2'
  mock sudo 'echo "sudo $*" >&2'
  mock id 'echo 0'
  run install_build_tools
  [[ $output == "Installing system packages: octave-dev"*"apt-get install"* ]]
  [[ $output != *sudo* ]]
  mock id 'echo 1000'
  run install_build_tools
  [[ $output == *"sudo env"*"apt-get install"*" octave-dev" ]]
  mock mkoctfile true
  run install_build_tools
  [ "$status$output" = 0 ]
}
