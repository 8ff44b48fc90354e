#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# The build on other machines than this, made of mocks and dry runs.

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

# Prints the command that src/Makefile would run for a target.
command_for() {
  make -s -C "$IKM_SOURCE/src" OUT="$BATS_TEST_TMPDIR" MKOCTFILE='mkoctfile -n' \
    CORE= "$BATS_TEST_TMPDIR/obj/$1" | tail -n 1
}

last_standard() {
  CXX=$1 CXXFLAGS=${2:--O2} command_for glue.o | grep -o 'std=[^ ]*' | tail -n 1
}

@test "an old C++ standard is raised, and a new one is kept" {
  [ "$(last_standard 'g++ -std=gnu++11')" = std=gnu++17 ]
  [ "$(last_standard 'g++ -std=gnu++20' -std=c++14)" = std=gnu++17 ]
  [ "$(last_standard 'g++ -std=gnu++20')" = std=gnu++20 ]
}

@test "the BLAS of macOS reaches the linker" {
  link=$(BLAS_LIBS='-framework Accelerate' command_for ikm.oct)
  [[ $link == *glue.o*" -framework Accelerate"* ]]
}

@test "a symbol that Octave does not mark as exported is found" {
  cd "$BATS_TEST_TMPDIR"
  for mark in OCTINTERP_API ""; do
    echo "namespace octave { $mark void flush_stdout (); }
      void use () { octave::flush_stdout (); }" >use.cc
    CXXFLAGS="-include $IKM_SOURCE/tools/hide_unmarked.h" mkoctfile -c use.cc
    run "$IKM_SOURCE/tools/check-imports" use.o
    [ -z "$mark" ] || [ "$status" -eq 0 ]
  done
  [[ $status == 1 && $output == *"octave::flush_stdout()" ]]
}

@test "make install needs no pandoc, and keeps the figure of make demo" {
  mkdir -p "$MOCKS/source/build"
  cd "$IKM_SOURCE"
  cp -R [A-Z]* doc inst src tools "$MOCKS/source"
  cd "$MOCKS/source"
  touch build/ikm-denoise.png
  mock pandoc 'exit 127'
  mock apt-get 'exit 1'
  PATH=$MOCKS:$PATH make -s install
  [ -e build/ikm-denoise.png ]
  tar -tf build/ikm-*.tar.gz | grep '^ikm-[0-9.]*/doc/guide.md$'
}
