// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

static int tests, failed_tests, failed_checks;
static uint64_t seed;

void check(bool holds, const char *text, const char *file, int line) {
  if (!holds && failed_checks++ < 5)
    printf("# %s:%d: %s\n", file, line, text);
}

void run_test(void (*test)(void), const char *name) {
  seed = 1;
  failed_checks = 0;
  test();
  failed_tests += failed_checks > 0;
  printf("%s %d %s\n", failed_checks > 0 ? "not ok" : "ok", ++tests, name);
}

double random_number(void) {
  seed = seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(seed >> 11U) * 0x1p-52 - 1;
}

bool close_to(double value, double expected, double relative) {
  return fabs(value - expected) <= relative * fabs(expected);
}

int main(void) {
  schedule_tests();
  kernel_tests();
  thread_tests();
  file_tests();
#ifndef IKM_WITHOUT_LAPACK
  linalg_tests();
  model_tests();
  anchoring_tests();
  fallback_tests();
  verdict_tests();
  solver_tests();
  noise_tests();
  separable_tests();
#endif
  printf("1..%d\n", tests);
  return failed_tests > 0;
}
