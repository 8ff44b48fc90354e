## Copyright (C) 2026 The ikm developers
## SPDX-License-Identifier: GPL-3.0-or-later

## Prints what ikm_check found, what that means for the bound, and the call to
## make.  See probe_make and probe_attract for PROBE and TREND.

function probe_verdict (report, probe, trend)

  diverges = trend.diverges && ! report.attracts;
  print_noise (report, probe);
  print_norms (report, probe);
  if (probe.few)
    print_short_run (report, trend.tried);
  else
    print_iteration (report, diverges);
  endif
  print_meaning (report, probe);
  print_undecided (report, probe);
  print_call (report, diverges);

endfunction

function print_noise (report, probe)
  if (report.noisy && probe.few)
    printf ("T is noisy: sigma is about %.2g near x1, between %.2g and %.2g.\n",
            report.sigma, report.sigmaRange);
  elseif (report.noisy)
    printf ("T is noisy: sigma is about %.3g near x1.\n", report.sigma);
  elseif (probe.random)
    printf ("T draws random numbers, but %d repeated calls agree.\n",
            probe.repeats);
  elseif (probe.few)
    printf ("T seems exact: %d repeated calls agree.\n", probe.repeats);
  else
    printf ("T is exact: repeated calls agree.\n");
  endif
endfunction

function name = norm_name (p)
  name = merge (isinf (p), "max-norm", sprintf ("%d-norm", p));
endfunction

function print_norms (report, probe)
  printf ("In %d calls, %s stretched a distance by at most these factors:\n",
          report.funcCount, merge (report.noisy, "the mean of T", "T"));
  ratios = [report.lipschitz, report.lipschitz1, report.lipschitzInf];
  for row = [2, 1, Inf; ratios]
    [p, ratio] = deal (row(1), row(2));
    if (! any (report.norms == p))
      finding = "expansive";
    elseif (isnan (ratio))
      finding = "no pair was inside the domain of T";
    elseif (probe_in_doubt (probe, ratio))
      finding = "above 1, but within the sampling error";
    else
      finding = "no pair moved apart";
    endif
    printf ("  %-8s  %-11.*g  %s\n", norm_name (p), merge (report.noisy, 3, 6),
            ratio, finding);
  endfor
  if (! isempty (report.norms))
    printf ("That proves nothing about the pairs that were not tried.\n");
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

## This reports only what was seen, since a few steps do not show where
## iteration ends.
function print_short_run (report, tried)
  name = merge (tried.relaxation == 1, "plain iteration",
                sprintf ("KM with Relaxation %g", tried.relaxation));
  if (isnan (tried.residuals(2)))
    printf ("From x1, %s left the domain of T.\n", name);
    return;
  endif
  printf ("In %d step%s of %s, the residual went from %.2g to %.2g.\n",
          tried.steps, merge (tried.steps == 1, "", "s"), name,
          tried.residuals);
  if (report.attracts)
    printf ("So far, it settles.\n");
  endif
endfunction

function print_undecided (report, probe)
  questions = struct ("noisy", "whether T is noisy on rare calls",
                      "expansive", "whether ikm_bound applies",
                      "attracts", "whether iteration from x1 settles");
  if (! isempty (report.undecided))
    printf ("These %d calls could not tell:\n", report.funcCount);
    for name = report.undecided
      printf ("  %s\n", questions.(name{1}));
    endfor
    if (probe.few)
      printf ("Raise MaxFunEvals to learn more.\n");
    endif
  endif
endfunction

function print_meaning (report, probe)
  ratios = [report.lipschitz1, report.lipschitzInf];
  others = ismember ([1, Inf], report.norms) & ! probe_in_doubt (probe, ratios);
  if (ismember ("expansive", report.undecided))
    return;
  elseif (! report.expansive)
    printf ("So far, ikm_bound applies if T has a fixed point.\n");
  elseif (probe.few)
    printf ("So ikm_bound does not apply; Method \"auto\" does not need it.\n");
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
    printf ("To solve it with K calls, or to a residual of tol, type:\n");
    printf ("  x = ikm_solve (T, x1, K, \"Method\", \"auto\")\n");
    printf ("  x = ikm_solve (T, x1, \"TolFun\", tol)\n");
    if (! (report.expansive || ismember ("expansive", report.undecided)))
      printf ("For iKM's proven bound, with a fixed point within D of x1:\n");
      printf ("  [K, a] = ikm_horizon (tol, D, %.3g);\n", report.sigma);
      printf ("  x = ikm_solve (T, x1, K, \"Tuning\", a)\n");
    endif
  elseif (diverges)
    printf (["Try [x, ~, info] = ikm_solve (T, x1), which can also find ", ...
             "a point that repels.\n"]);
  else
    printf ("To solve it, type: x = ikm_solve (T, x1)\n");
  endif
endfunction
