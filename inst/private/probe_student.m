## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## The value that Student's t with FREEDOM degrees exceeds with that CHANCE.

function t = probe_student (chance, freedom)
  t = sqrt (freedom * (1 / betaincinv (2 * chance, freedom / 2, 1/2) - 1));
endfunction
