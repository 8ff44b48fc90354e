## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what ikm_check found, what that means for the bound, and the call to
## make.  DIVERGES tells whether every iteration tried ran away.

function probe_verdict (report, diverges)

  if (report.noisy)
    printf ("T is noisy: sigma is about %.3g near x1.\n", report.sigma);
  else
    printf ("T is exact: repeated calls agree.\n");
  endif
  print_norms (report);
  print_iteration (report, diverges);
  print_meaning (report);
  print_call (report, diverges);

endfunction

function name = norm_name (p)
  name = merge (isinf (p), "max-norm", sprintf ("%d-norm", p));
endfunction

function answer = in_doubt (report, ratio)
  answer = isnan (ratio) | (report.noisy & ratio > 1.001);
endfunction

function print_norms (report)
  printf ("The most that %s stretched a distance, in %d calls:\n",
          merge (report.noisy, "its mean", "it"), report.funcCount);
  ratios = [report.lipschitz, report.lipschitz1, report.lipschitzInf];
  for row = [2, 1, Inf; ratios]
    [p, ratio] = deal (row(1), row(2));
    if (! any (report.norms == p))
      finding = "expansive";
    elseif (isnan (ratio))
      finding = "no pair was inside the domain of T";
    elseif (in_doubt (report, ratio))
      finding = "above 1, but within the sampling error";
    else
      finding = "no pair moved apart";
    endif
    printf ("  %-8s  %-11.*g  %s\n", norm_name (p), merge (report.noisy, 3, 6),
            ratio, finding);
  endfor
  if (! isempty (report.norms))
    printf ("Finding no pair proves nothing: T may be expansive elsewhere.\n");
  endif
endfunction

function print_iteration (report, diverges)
  if (report.relaxation == 1)
    printf ("Plain iteration, x = T (x), settles from x1.\n");
  elseif (report.attracts && report.noisy)
    printf ("KM with Relaxation %g settles from x1, on average.\n",
            report.relaxation);
  elseif (report.attracts)
    printf ("Plain iteration did not settle, but KM with Relaxation %g does.\n",
            report.relaxation);
  elseif (diverges)
    printf ("Iteration from x1 runs away, or leaves the domain of T.\n");
  else
    printf ("Iteration from x1 did not settle within the calls made.\n");
  endif
endfunction

function print_meaning (report)
  others = (ismember ([1, Inf], report.norms)
            & ! in_doubt (report, [report.lipschitz1, report.lipschitzInf]));
  if (! report.expansive && in_doubt (report, report.lipschitz))
    printf ("These calls could not tell whether ikm_bound applies.\n");
  elseif (! report.expansive)
    printf ("So far, ikm_bound applies if T has a fixed point.\n");
  elseif (any (others))
    printf (["T seems nonexpansive in the %s, where KM converges if there ", ...
             "is a fixed\npoint.  Only ikm_bound and ikm_horizon need the ", ...
             "2-norm; they do not apply.\n"],
            norm_name (merge (others(1), 1, Inf)));
  elseif (report.attracts)
    printf (["So ikm_bound does not apply, but a fixed point attracts.  ", ...
             "There may be\nseveral, and x1 decides which is found.\n"]);
  else
    printf (["So ikm_bound does not apply.  If T has a step size, it may ", ...
             "be too long.\n"]);
  endif
endfunction

function print_call (report, diverges)
  if (report.noisy)
    printf ("Next, for a budget of K calls or for a residual of tol:\n");
    printf ("  x = ikm_solve (T, x1, K, \"Method\", \"auto\")\n");
    printf ("  x = ikm_solve (T, x1, \"TolFun\", tol)\n");
    if (! report.expansive)
      printf ("Or iKM with its bound, for a fixed point within D of x1:\n");
      printf ("  [K, a] = ikm_horizon (tol, D, %.3g);\n", report.sigma);
      printf ("  x = ikm_solve (T, x1, K, \"Tuning\", a)\n");
    endif
  elseif (diverges)
    printf (["Next: [x, ~, info] = ikm_solve (T, x1), which can also find ", ...
             "a point that repels\n"]);
  else
    printf ("Next: x = ikm_solve (T, x1)\n");
  endif
endfunction
