#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Install, use and uninstall, as an ordinary user whose home has a space in it.

load common

setup_file() {
  PLACE=$(reachable_folder)
  FUNCTIONS=$(grep '^ ' "$IKM_SOURCE/INDEX" | wc -w)
  export PLACE FUNCTIONS USER_HOME="$PLACE/my home"
  mkdir "$USER_HOME" "$PLACE/tmp"
  cp "$IKM_TARBALL" "$PLACE/release.tar.gz"
  if [ -d "$HOME/bin" ]; then
    cp -RP "$HOME/bin" "$PLACE/bin"
    cp -R "$CCACHE_DIR" "$PLACE/ccache" || true
  fi
  hand_over "$PLACE"
}

teardown_file() {
  rm -rf "$PLACE"
}

as_user() {
  local programs=$PLACE/bin:${PATH#"$HOME/bin:"}
  (cd "$PLACE" && HOME=$USER_HOME TMPDIR=$PLACE/tmp PATH=$programs \
    CCACHE_DIR=$PLACE/ccache "${UNPRIVILEGED[@]}" "${OCTAVE[@]}" --eval "$1")
}

@test "the tarball installs without a warning" {
  run as_user 'pkg install -local release.tar.gz'
  echo "$output"
  [ "$status" -eq 0 ]
  [[ $output != *warning* ]]
}

@test "loading registers the options, and leaves the workspace empty" {
  run as_user 'pkg load ikm
    assert (isempty (who ()));
    assert (fieldnames (optimset ("relaxation", 1)), {"Relaxation"});
    assert (ikm_solve (@cos, 1, 100, "Display", "off"), 0.741391470099941, 1e-14);
    assert (! isempty (strfind (which ("ikm_solve"), "my home")));'
  echo "$output"
  [ "$status" -eq 0 ]
  [[ $output != *warning* ]]
}

@test "describe, news, citation, lookfor, help and demo know every function" {
  as_user 'pkg load ikm
    groups = [pkg("describe", "ikm"){1}.provides{:}];
    names = [groups.functions];
    assert (numel (names), str2double (getenv ("FUNCTIONS")));
    assert (! isempty (strfind (evalc ("news ikm"), "ikm_solve")));
    assert (! isempty (strfind (evalc ("citation ikm"), "Cutkosky")));
    assert (all (ismember (names, lookfor ("ikm"))));
    assert (ismember ("ikm", lookfor ("noise")));
    assert (ismember ("ikm", lookfor ("error bar")));
    for name = names
      assert (! isempty (strfind (help (name{1}), "See also")), name{1});
      assert (! isempty (example (name{1}, 1)), name{1});
    endfor'
}

# Functions at the prompt stand in for the GUI's.
@test "loading registers the manual with the GUI, and unloading takes it back" {
  run as_user 'for verb = {"register", "unregister"}
      eval (sprintf (["function ok = __event_manager_%s_documentation__ (f), ", ...
        "ok = isfile (f); disp ([\"%s \", f(1:end*ok)]); end"], verb{1}, verb{1}));
    endfor
    pkg load ikm; ikm; pkg unload ikm'
  echo "$output"
  [[ $output == "register "*/doc/ikm.qch*/doc/html/index.html*"unregister "*/doc/ikm.qch* ]]
}

@test "pkg test passes, with tests for every function" {
  run as_user 'cd (getenv ("HOME")); pkg test ikm; delete fntests.log'
  echo "$output"
  [ "$(grep -cE 'ikm(_[a-z]+)?\.(m|cc-tst) .* pass ' <<<"$output")" -eq "$FUNCTIONS" ]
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
  [ -e "$IKM_SOURCE/.git" ] || skip "needs a git checkout"
  git -C "$IKM_SOURCE" -c safe.directory='*' archive --prefix=ikm/ \
    -o "$PLACE/clone.tar.gz" HEAD
  hand_over "$PLACE"
  as_user 'pkg install -local clone.tar.gz; pkg load ikm
    assert (ikm_solve (@cos, 1), 0.739085133, 1e-8);
    assert (! isempty (strfind (evalc ("ikm"), "doc/guide.md")));'
}
