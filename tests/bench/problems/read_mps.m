## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Reads an MPS file without bounds or ranges as min c' x with A x = b and
## x >= 0, adding a slack variable for each inequality.

function [A, b, c] = read_mps (file)

  sections = regexp (fileread (file), '^(ROWS|COLUMNS|RHS|ENDATA)\s*$',
                     "split", "lineanchors");
  declared = reshape (strsplit (strtrim (sections{2})), 2, []);
  kinds = [declared{1,:}];
  A = read_columns (sections{3}, declared(2,:));
  b = read_columns (sections{4}, declared(2,:))(kinds != "N");
  slack = diag ((kinds == "L") - (kinds == "G"))(:,kinds == "L" | kinds == "G");
  A = [A, slack];
  c = A(kinds == "N",:)';
  A(kinds == "N",:) = [];

endfunction

function A = read_columns (text, row_names)
  A = zeros (numel (row_names), 0);
  name = "";
  for line = strsplit (strtrim (text), "\n")
    words = strsplit (strtrim (line{1}));
    if (! strcmp (words{1}, name))
      name = words{1};
      A(:,end+1) = 0;
    endif
    [~, at] = ismember (words(2:2:end), row_names);
    A(at,end) = str2double (words(3:2:end));
  endfor
endfunction
