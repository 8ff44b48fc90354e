// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The pipes and processes of a parallel run, as each system provides them. A
// worker is a child of the session, and the two talk through a pair of pipes.

#ifndef IKM_PROCESSES_H
#define IKM_PROCESSES_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// These move all of the bytes, and return false if the other end has closed.
bool ikm_write_pipe(int pipe, const char *bytes, size_t count);
bool ikm_read_pipe(int pipe, char *bytes, size_t count);

// The index of a pipe that has bytes to read or has closed, or -1 if there is
// none within the time.
int ikm_wait_for_pipes(const int *pipes, int count, int milliseconds);

// A copy of a pipe that neither `fclose all` nor the programs that this process
// starts can reach. Such a program would keep the pipe open after a death.
int ikm_own_pipe(int pipe);

// Makes this process a worker. Its standard input becomes empty, and what it
// prints goes to standard error. When the session closes the pipe `input`, or
// dies, the worker ends at once, with the programs that it has started.
void ikm_become_worker(int input);

// Closes the pipes to a worker, and ends it with its programs.
void ikm_end_worker(int process, int input, int output);

#ifdef __cplusplus
}
#endif

#endif
