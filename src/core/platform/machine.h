// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The clock and the cores, as each system tells them.

#ifndef IKM_MACHINE_H
#define IKM_MACHINE_H

// Seconds since some moment, to a microsecond or better. It never runs back.
double ikm_now(void);

// OMP_NUM_THREADS, by which users limit numerical libraries, or else the cores
// that this process may run on.
int ikm_threads_allowed(void);

#endif
