// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A test is a function that makes CHECKs. The output is TAP.

#ifndef IKM_TEST_CHECK_H
#define IKM_TEST_CHECK_H

#include <stdbool.h>

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define RUN(test) run_test(test, #test)

void check(bool holds, const char *text, const char *file, int line);
void run_test(void (*test)(void), const char *name);

// Uniform in [-1, 1), from a seed that each test starts afresh.
double random_number(void);
bool close_to(double value, double expected, double relative);

void schedule_tests(void);
void kernel_tests(void);
void linalg_tests(void);
void thread_tests(void);
void file_tests(void);
void model_tests(void);
void anchoring_tests(void);
void fallback_tests(void);
void verdict_tests(void);
void solver_tests(void);
void noise_tests(void);
void separable_tests(void);

#endif
