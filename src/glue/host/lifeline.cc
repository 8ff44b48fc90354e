// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/lifeline.h"

#include <csignal>

#include <octave/parse.h>
#include <octave/quit.h>

#ifndef _WIN32
#include <fcntl.h>
#include <pthread.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#endif

namespace ikm {

#ifdef _WIN32
octave_value call_interruptibly(const octave_value &function) {
  return octave::feval(function, octave_value_list(), 1)(0);
}

void lead_group() {}

bool has_ended(int /*id*/) { return false; }

void end_group(int /*id*/) {}

void forget_broken_pipe() {}
#else
namespace {

// While it lives, SIGINT reaches this thread, and is noted where Octave's
// recovery from an error does not erase it.
class interrupt_listener {
public:
  interrupt_listener() {
    heard = 0;
    m_thread = pthread_self();
    struct sigaction listen {};
    listen.sa_handler = hear;
    sigaction(SIGINT, &listen, &m_former);
    sigset_t interrupt;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_UNBLOCK, &interrupt, &m_mask);
  }

  ~interrupt_listener() {
    pthread_sigmask(SIG_SETMASK, &m_mask, nullptr);
    sigaction(SIGINT, &m_former, nullptr);
  }

  static inline volatile std::sig_atomic_t heard = 0;

private:
  static void hear(int number) {
    heard = 1;
    if (pthread_equal(pthread_self(), m_thread) == 0)
      pthread_kill(m_thread, number);
    else if (m_former.sa_handler != SIG_IGN && m_former.sa_handler != SIG_DFL)
      m_former.sa_handler(number);
  }

  static inline pthread_t m_thread;
  static inline struct sigaction m_former;
  sigset_t m_mask{};
};

bool look_at_child(int id, siginfo_t &change) {
  return id > 1 && waitid(P_PID, static_cast<id_t>(id), &change,
                          WEXITED | WNOHANG | WNOWAIT) == 0;
}

} // namespace

octave_value call_interruptibly(const octave_value &function) {
  const interrupt_listener listener;
  octave_value result;
  try {
    result = octave::feval(function, octave_value_list(), 1)(0);
  } catch (const octave::execution_exception &) {
    if (interrupt_listener::heard == 0)
      throw;
  }
  // Also if `function` has caught the failure itself.
  if (interrupt_listener::heard != 0)
    throw octave::interrupt_exception();
  return result;
}

void lead_group() {
  // A program that kept the pipe to the session open would hide this death.
  for (int descriptor = STDERR_FILENO + 1; descriptor < FD_SETSIZE;
       descriptor++)
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  // Without a terminal, a program that asks for input fails and does not hang.
  if (setsid() < 0) {
    end_with_parent();
    return;
  }
  const int nothing = open("/dev/null", O_RDONLY);
  if (nothing > STDIN_FILENO) {
    dup2(nothing, STDIN_FILENO);
    close(nothing);
  }
#ifdef __linux__
  // Octave neither blocks nor handles the real-time signals.
  struct sigaction end_all {};
  end_all.sa_handler = [](int) { kill(0, SIGKILL); };
  sigaction(SIGRTMAX, &end_all, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGRTMAX);
#endif
}

bool has_ended(int id) {
  siginfo_t change{};
  return !look_at_child(id, change) || change.si_pid != 0;
}

void end_group(int id) {
  siginfo_t change{};
  if (look_at_child(id, change))
    kill(-id, SIGKILL);
}

void forget_broken_pipe() {
  struct sigaction ignore {};
  struct sigaction former {};
  ignore.sa_handler = SIG_IGN;
  sigaction(SIGPIPE, &ignore, &former);
  sigaction(SIGPIPE, &former, nullptr);
}
#endif

#ifdef __linux__
namespace {

// The session is started with its connection to the client open, so that comes
// before any other.
int first_connection() {
  for (int descriptor = 0; descriptor < FD_SETSIZE; descriptor++) {
    sockaddr_storage peer{};
    socklen_t size = sizeof peer;
    if (getpeername(descriptor, reinterpret_cast<sockaddr *>(&peer), &size) ==
            0 &&
        peer.ss_family != AF_UNIX)
      return descriptor;
  }
  return -1;
}

} // namespace

void end_with_parent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

int end_with_client() {
  pollfd client{first_connection(), POLLRDHUP, 0};
  const pid_t session = getpid();
  const pid_t watcher = client.fd < 0 ? -1 : fork();
  if (watcher != 0)
    return watcher < 0 ? 0 : watcher;
  // The copy has lost Octave's other threads, so it makes only system calls.
  end_with_parent();
  while (getppid() == session)
    if (poll(&client, 1, -1) > 0)
      kill(session, SIGKILL);
  _exit(0);
}
#else
void end_with_parent() {}

int end_with_client() { return 0; }
#endif

} // namespace ikm
