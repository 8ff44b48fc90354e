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

@test "explore redraws when a slider is clicked in a real window" {
  export FOLDER=$BATS_TEST_TMPDIR
  cat >"$FOLDER/session.m" <<'END'
pkg load ikm;
graphics_toolkit qt;
v = ikm_demo ("explore");
drawnow ();
before = get (v.curves(1), "ydata");
slider = getpixelposition (v.sliders(3));
for attempt = 1:30
  pause (0.5);
  ## Below the menu and the tool bar, the canvas ends where the window does.
  [~, text] = system ("xdotool search --onlyvisible --name 'ikm explore' getwindowgeometry --shell");
  place = str2double ([regexp(text, '=(\d+)', "tokens"){:}]);
  if (numel (place) >= 5)
    for lift = 0:10:30
      system (sprintf ("xdotool mousemove --window %d %d %d click 1", place(1),
                       round (slider(1) + 60),
                       round (place(5) - slider(2) - slider(4) / 2 - lift)));
      pause (0.3);
      if (! isequal (get (v.curves(1), "ydata"), before))
        moved = exp (cell2mat (get (v.sliders, "value")))' ./ [v.controls{:,3}];
        assert (nnz (moved < 0.99), 1);
        assert (get (v.curves(1), "ydata"),
                v.runs{1} (v.settings ()).history.residual');
        disp ("the slider moved");
        exit (0);
      endif
    endfor
  endif
endfor
exit (1);
END
  run timeout 100 xvfb-run -a -s '-screen 0 1280x1024x24' "${OCTAVE[@]}" \
    "$FOLDER/session.m"
  echo "$output"
  [[ $output == *"the slider moved"* ]]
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
