#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Install, use and uninstall, as an ordinary user whose home has a space in it.

load common

setup_file() {
  PLACE=$(mktemp -d)
  export PLACE USER_HOME="$PLACE/my home"
  mkdir "$USER_HOME"
  cp "$IKM_TARBALL" "$PLACE/release.tar.gz"
  chmod -R a+rwX "$PLACE"
}

teardown_file() {
  rm -rf "$PLACE"
}

as_user() {
  local drop=()
  [ "$(id -u)" -ne 0 ] || drop=(setpriv --reuid=65534 --regid=65534 --clear-groups)
  (cd "$PLACE" && HOME=$USER_HOME "${drop[@]}" "${OCTAVE[@]}" --eval "$1")
}

@test "the tarball installs without a warning" {
  run as_user 'pkg install -local release.tar.gz'
  echo "$output"
  [ "$status" -eq 0 ]
  [[ $output != *warning* ]]
}

@test "loading registers the options, and leaves the workspace empty" {
  as_user 'pkg load ikm
    assert (isempty (who ()) && isempty (lastwarn ()));
    assert (fieldnames (optimset ("relaxation", 1)), {"Relaxation"});
    assert (ikm_solve (@cos, 1, 100), 0.741391470099941, 1e-14);
    assert (! isempty (strfind (which ("ikm_solve"), "my home")));'
}

@test "describe, news, citation, lookfor, help and demo know every function" {
  as_user 'pkg load ikm
    groups = [pkg("describe", "ikm"){1}.provides{:}];
    names = [groups.functions];
    assert (numel (names), 11);
    assert (! isempty (strfind (evalc ("news ikm"), "ikm_solve")));
    assert (! isempty (strfind (evalc ("citation ikm"), "Cutkosky")));
    assert (all (ismember (names, lookfor ("ikm_"))));
    for name = names
      assert (! isempty (strfind (help (name{1}), "See also")), name{1});
      assert (! isempty (example (name{1}, 1)), name{1});
    endfor'
}

@test "pkg test passes, with tests for every function" {
  run as_user 'cd (getenv ("HOME")); pkg test ikm; delete fntests.log'
  echo "$output"
  [ "$(grep -cE 'ikm_[a-z]+\.(m|cc-tst) .* pass ' <<<"$output")" -eq 11 ]
  grep -qE 'FAIL +0$' <<<"$output"
}

@test "uninstalling leaves nothing behind" {
  as_user 'pkg load ikm; ikm_solve (@cos, 1); pkg unload ikm
    pkg uninstall -local ikm
    assert (! exist ("ikm_solve") && ! exist ("ikm_demo"));
    optimset ("TolFun", 1);'
  [ -z "$(find "$USER_HOME" -name '*ikm*')" ]
}

@test "a git archive installs as it is" {
  git -C "$IKM_SOURCE" -c safe.directory='*' archive --prefix=ikm/ \
    -o "$PLACE/clone.tar.gz" HEAD || skip "not a git checkout"
  as_user 'pkg install -local clone.tar.gz; pkg load ikm
    assert (ikm_solve (@cos, 1), 0.739085133, 1e-8);'
}
