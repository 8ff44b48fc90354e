#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

load common

@test "with no graphics at all, a demo still prints its table" {
  local folder=$BATS_TEST_TMPDIR
  mkdir "$folder/shadow"
  echo 'function t = available_graphics_toolkits (), t = {}; end' \
    >"$folder/shadow/available_graphics_toolkits.m"
  run with_ikm "addpath ('$folder/shadow'); ikm_demo ('rates')"
  [ "$status" -eq 0 ]
  [[ $output == *Halpern*"There is no figure"* ]]
}

@test "each control of the window works under a real mouse" {
  run timeout 200 xvfb-run -a -s '-screen 0 1280x1024x24' "${OCTAVE[@]}" \
    --path "$BATS_TEST_DIRNAME" --path "$IKM_SOURCE/tests/octave/helpers" \
    --eval "pkg load ikm; explore_by_mouse ()"
  echo "$output"
  [[ $output == *"all controls work"* ]]
  [[ $output != *error:* ]]
}

@test "with qt a figure is saved in each format, and its window stays open" {
  cd "$BATS_TEST_TMPDIR"
  cat >session.m <<'END'
pkg load ikm;
graphics_toolkit qt;
for format = {"png", "pdf", "svg"}
  ikm_demo ("cobweb", "Folder", "slides", "Format", format{1});
endfor
assert (get (allchild (0), "visible"), {"on"; "on"; "on"});
file = "slides/ikm-cobweb";
picture = imread ([file, ".png"]);
assert (columns (picture) >= 1600);
assert (nnz (all (picture == cat (3, 0, 114, 178), 3)) > 500);
pdf = fileread ([file, ".pdf"]);
box = sscanf (pdf(strfind (pdf, "MediaBox")(1):end), "MediaBox [%f %f %f %f");
assert (box(3), 1100 * 72 / 96, 1);
assert (box(4) < box(3) / 2);
assert (regexp (fileread ([file, ".svg"]), "plain iteration"));
disp ("all are saved");
END
  run timeout 100 xvfb-run -a -s '-screen 0 1280x1024x24' "${OCTAVE[@]}" session.m
  echo "$output"
  [[ $output == *"all are saved"* ]]
}
