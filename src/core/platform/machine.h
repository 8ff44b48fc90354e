// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Reads the clock and counts the cores, on each operating system.

#ifndef IKM_MACHINE_H
#define IKM_MACHINE_H

// Returns the seconds since some fixed moment, to a microsecond or better. This
// clock never runs backwards.
double ikm_now(void);

// Returns OMP_NUM_THREADS if it is set, since users limit numerical libraries
// with it. Otherwise returns the number of cores that this process may use.
int ikm_threads_allowed(void);

#endif
