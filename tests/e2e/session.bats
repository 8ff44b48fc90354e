#!/usr/bin/env bats
# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# What needs a process of its own: signals, limits, leaks and threads.

load common

@test "Ctrl-C stops a horizon run of a built-in T" {
  interrupt 'ikm_solve (@uminus, ones (10, 1), 1e14)'
}

@test "Ctrl-C stops a batch" {
  interrupt 'ikm_solve (@uminus, 1, 2, "BatchSize", 1e14)'
}

@test "Ctrl-C stops a run to a tolerance" {
  interrupt 'ikm_solve (p.T, p.x1, "MaxFunEvals", Inf)' \
    'p = ikm_problem ("shift", "Size", 1e5);'
}

@test "Ctrl-C stops planning" {
  interrupt 'ikm_horizon (1e-4 * ones (1e6, 1), 1, 1)'
}

@test "Ctrl-C stops a comparison" {
  interrupt 'ikm_compare (@cos, 1, 1e12)'
}

a_guess_was_refused() { [ -e "$BATS_TEST_TMPDIR/refused" ]; }

@test "Ctrl-C is heard among the errors that T raises at guesses" {
  READY=a_guess_was_refused interrupt 'ikm_solve (@T, [1; 1], "MaxFunEvals", Inf, "TolFun", 0)' \
    'function y = T (x), persistent last = [1; 1]; pause (0.02);
       if (norm (x - last) > 0.01) mkdir ("refused"); error ("too far"); end
       y = last = [1 - 1e-3; 1 - 2e-3] .* x; end'
}

@test "after Ctrl-C, ikm_last and ikm_resume give the unbroken run" {
  interrupt 'ikm_solve (@T, 1, 500)' \
    'function y = T (x), y = cos (x); pause (0.2); end' \
    '[~, cut] = ikm_last (); assert (0 < cut.funcCount && cut.funcCount < 500);
     assert (ikm_resume (@cos, cut), ikm_solve (@cos, 1, 500));'
}

@test "what exceeds ulimit -v is refused, and the rest still runs" {
  ulimit -v 3000000
  OMP_NUM_THREADS=2 with_ikm '
    for call = {@() ikm_schedule(1e8), @() ikm_solve(@uminus, zeros (1e8, 1), 5), ...
                @() ikm_solve(@uminus, ones (1e4, 1), 1e5, "KeepIterates", true), ...
                @() ikm_solve(@uminus, ones (1e6, 1), "Memory", 500), ...
                @() ikm_problem("lp", "Size", 1e4), ...
                @() ikm_compare(@cos, 1, "Trials", 1e7)}
      fail ("call{1} ()", "needs .* of memory");
    endfor
    assert (numel (ikm_schedule (1e6).beta), 1e6);'
}

@test "10,000 runs that end in an error from T leak nothing" {
  with_ikm '
    function x = T (x, k)
      x = cos (x);
      if (k > 2) error ("mine:own", "failed"); endif
    endfunction
    ## The heap grows once after the first call of memory.
    for round = 1:3
      for i = 1:merge (round < 3, 500, 10000)
        try
          ikm_solve (@T, (1:50) / 7, merge (mod (i, 2), 9, []),
                     "PassIteration", true, "KeepIterates", true);
        catch failure
        end_try_catch
      endfor
      assert (failure.identifier, "mine:own");
      used(round) = memory ().mem_used_octave;
    endfor
    assert (used(3) - used(2) < 3e5);'
}

@test "T may run clear all" {
  cd "$BATS_TEST_TMPDIR"
  echo 'function y = clearing (x), y = cos (x); evalin ("base", "clear all"); end' \
    >clearing.m
  with_ikm 'assert (ikm_solve (@clearing, 1, 100), 0.741391470099941, 1e-14);
    assert (ikm_solve ("clearing", 1), 0.739085133, 1e-8);
    assert (ikm_compare (@clearing, 1, 100, "Methods", "ikm").residual,
            abs (0.741391470099941 - cos (0.741391470099941)), 1e-13);'
}

@test "results do not depend on the number of threads" {
  local code='x = ikm_solve (@(x) -x(end:-1:1) / 2 + 1, (1:1.5e6) / 7, 60);
    s = ikm_schedule (1.1e6);
    turns = exp (1i * (1:3e4)(:) / 3e4);
    z = ikm_solve (@(z) turns .* z + 1, 0 * turns, 60, "Method", "auto");
    disp (hash ("md5", char (typecast ([x(:); s.alpha; real(z)], "uint8"))(:).'"'"'))'
  local serial
  serial=$(OMP_NUM_THREADS=1 with_ikm "$code")
  [ -n "$serial" ]
  [ "$serial" = "$(OMP_NUM_THREADS=3 with_ikm "$code")" ]
}

@test "threads end with their run, and a T may fork while they live" {
  OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=1 timeout -s KILL 60 "${OCTAVE[@]}" \
    --eval 'pkg load ikm;
    function y = T (x)
      persistent calls = 0;
      y = -x;
      if (++calls == 10)
        pause (0.05);
        child = fork ();
        if (child == 0)
          exit (0);
        endif
        waitpid (child);
      endif
      assert (calls < 40);
    endfunction
    threads = @() numel (readdir ("/proc/self/task"));
    before = threads ();
    ikm_solve (@T, ones (1e6, 1), 20);
    fail ("ikm_solve (@T, ones (1e6, 1), 50)", "calls < 40");
    pause (0.05);
    assert (threads (), before);'
}
