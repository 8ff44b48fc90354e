// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE // for kill, sigaction and nanosleep

#include "platform/processes.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdint.h>
#include <time.h>
#include <unistd.h>

#ifdef _WIN32

#include <io.h>
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static const char null_device[] = "NUL";

static HANDLE handle_of(int pipe) { return (HANDLE)_get_osfhandle(pipe); }

static bool has_closed(int pipe) {
  return !PeekNamedPipe(handle_of(pipe), NULL, 0, NULL, NULL, NULL);
}

int ikm_wait_for_pipes(const int *pipes, int count, int milliseconds) {
  for (int waited = 0; waited <= milliseconds; waited++) {
    for (int i = 0; i < count; i++) {
      DWORD bytes = 0;
      if (!PeekNamedPipe(handle_of(pipes[i]), NULL, 0, NULL, &bytes, NULL) ||
          bytes > 0)
        return i;
    }
    Sleep(1);
  }
  return -1;
}

int ikm_own_pipe(int pipe) {
  const int copy = dup(pipe);
  _setmode(copy, _O_BINARY);
  SetHandleInformation(handle_of(copy), HANDLE_FLAG_INHERIT, 0);
  return copy;
}

static long write_some(int pipe, const char *bytes, unsigned count) {
  return write(pipe, bytes, count);
}

// The job's only handle closes when this process ends, which ends the others.
static void lead_group(void) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {
      .BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
  HANDLE job = CreateJobObjectW(NULL, NULL);
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits,
                          sizeof limits);
  AssignProcessToJobObject(job, GetCurrentProcess());
}

static void end_own_group(void) { TerminateProcess(GetCurrentProcess(), 1); }

// The worker ends by itself, since its input has closed.
static void end_child(int process) { (void)process; }

#else

#include <poll.h>
#include <signal.h>
#include <sys/wait.h>

static const char null_device[] = "/dev/null";

static bool has_closed(int pipe) {
  struct pollfd state = {.fd = pipe, .events = POLLIN};
  return poll(&state, 1, 0) > 0 && (state.revents & POLLHUP) != 0;
}

int ikm_wait_for_pipes(const int *pipes, int count, int milliseconds) {
  struct pollfd states[count];
  for (int i = 0; i < count; i++)
    states[i] = (struct pollfd){.fd = pipes[i], .events = POLLIN};
  poll(states, (nfds_t)count, milliseconds);
  for (int i = 0; i < count; i++)
    if (states[i].revents != 0)
      return i;
  return -1;
}

int ikm_own_pipe(int pipe) { return fcntl(pipe, F_DUPFD_CLOEXEC, 3); }

// A write to a closed pipe raises a signal, which Octave would report later.
// Ignoring the signal once more discards it if it is blocked and pending.
static long write_some(int pipe, const char *bytes, unsigned count) {
  const struct sigaction ignore = {.sa_handler = SIG_IGN};
  struct sigaction former;
  sigaction(SIGPIPE, &ignore, &former);
  const long written = write(pipe, bytes, count);
  sigaction(SIGPIPE, &ignore, NULL);
  sigaction(SIGPIPE, &former, NULL);
  return written;
}

// A signal ends a worker at once and in silence, without Octave's last words.
static void lead_group(void) {
  setsid();
  const int fatal[] = {SIGHUP, SIGINT, SIGTERM, SIGABRT, SIGBUS, SIGSEGV};
  sigset_t heard;
  sigemptyset(&heard);
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
    (void)signal(fatal[i], SIG_DFL);
    sigaddset(&heard, fatal[i]);
  }
  pthread_sigmask(SIG_UNBLOCK, &heard, NULL);
}

static void end_own_group(void) { kill(-getpid(), SIGKILL); }

// A worker that is still starting leads no group yet. If the user's own waitpid
// has reaped it, its number may be another process's by now.
static void end_child(int process) {
  siginfo_t state;
  if (waitid(P_PID, (id_t)process, &state, WEXITED | WNOHANG | WNOWAIT) != 0)
    return;
  kill(process, SIGKILL);
  kill(-process, SIGKILL);
  while (waitpid(process, NULL, 0) < 0 && errno == EINTR)
    continue;
}

#endif

// Windows counts the bytes of one read or write in an int.
static unsigned at_once(size_t count) {
  enum { MOST_BYTES = 1 << 30 };
  return count < MOST_BYTES ? (unsigned)count : MOST_BYTES;
}

bool ikm_write_pipe(int pipe, const char *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    const long more = write_some(pipe, bytes + done, at_once(count - done));
    if (more < 0 && errno != EINTR)
      return false;
    done += more > 0 ? (size_t)more : 0;
  }
  return true;
}

bool ikm_read_pipe(int pipe, char *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    const long more = read(pipe, bytes + done, at_once(count - done));
    if (more == 0 || (more < 0 && errno != EINTR))
      return false;
    done += more > 0 ? (size_t)more : 0;
  }
  return true;
}

static void *end_with_session(void *input) {
  const struct timespec tenth_of_a_second = {.tv_nsec = 100000000};
  while (!has_closed((int)(intptr_t)input))
    nanosleep(&tenth_of_a_second, NULL);
  end_own_group();
  return NULL;
}

void ikm_become_worker(int input) {
  lead_group();
  const int nothing = open(null_device, O_RDONLY);
  dup2(nothing, STDIN_FILENO);
  close(nothing);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  pthread_t watcher;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  pthread_create(&watcher, NULL, end_with_session, (void *)(intptr_t)input);
}

void ikm_end_worker(int process, int input, int output) {
  close(input);
  close(output);
  end_child(process);
}
