// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE // for clock_gettime and sched_getaffinity

#include "platform/machine.h"

#include <limits.h>
#include <stdlib.h>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

// The other clocks of Windows tick by a millisecond or more.
double ikm_now(void) {
  LARGE_INTEGER ticks;
  LARGE_INTEGER per_second;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&per_second);
  return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

static int usable_cores(void) {
  DWORD_PTR ours = 0;
  DWORD_PTR all = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &ours, &all);
  return __builtin_popcountll(ours);
}

#else

#include <sched.h>
#include <time.h>
#include <unistd.h>

double ikm_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int usable_cores(void) {
#ifdef __linux__
  cpu_set_t ours;
  if (sched_getaffinity(0, sizeof ours, &ours) == 0)
    return CPU_COUNT(&ours);
#endif
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

#endif

int ikm_threads_allowed(void) {
  const char *setting = getenv("OMP_NUM_THREADS");
  const long asked = setting ? strtol(setting, NULL, 10) : 0;
  return asked > 0 && asked < INT_MAX ? (int)asked : usable_cores();
}
