// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/threads.h"
#include "platform/machine.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
  ikm_crew *crew;
  pthread_t thread;
  size_t end;         // of its share of the pieces
  atomic_size_t left; // of that share, for any thread to claim
} member;

// A thread reads `loop` and `end` only while it holds a piece, and they change
// only when every piece is done.
struct ikm_crew {
  member members[IKM_MOST_THREADS]; // the first is the caller
  int size;
  int64_t process; // a child that T forks has the crew, but not its threads
  ikm_loop loop;
  atomic_size_t unfinished;
  atomic_bool all, dismissed;
  atomic_uint round;
  _Atomic float patience;
  pthread_mutex_t lock;
  pthread_cond_t bell;
};

static bool do_a_piece(member *owner) {
  size_t left = owner->left;
  do {
    if (left == 0)
      return false;
  } while (!atomic_compare_exchange_weak(&owner->left, &left, left - 1));
  ikm_crew *crew = owner->crew;
  const ikm_loop loop = crew->loop;
  const size_t begin = (owner->end - left) * loop.piece_length;
  const size_t rest = loop.count - begin;
  const size_t end =
      begin + (rest < loop.piece_length ? rest : loop.piece_length);
  if (!loop.piece(loop.context, begin, end))
    crew->all = false;
  crew->unfinished--;
  return true;
}

static void work(member *self) {
  member *members = self->crew->members;
  for (int i = 0; i < IKM_MOST_THREADS; i++)
    while (do_a_piece(&members[(self - members + i) % IKM_MOST_THREADS]))
      ;
}

// Yielding lets the caller run, should the two share a core.
static void await_round_after(ikm_crew *crew, unsigned round) {
  const double start = ikm_now();
  while (crew->round == round && ikm_now() - start < crew->patience)
    sched_yield();
  if (crew->round != round)
    return;
  pthread_mutex_lock(&crew->lock);
  while (crew->round == round)
    pthread_cond_wait(&crew->bell, &crew->lock);
  pthread_mutex_unlock(&crew->lock);
}

static void *serve(void *argument) {
  member *self = argument;
  for (;;) {
    const unsigned round = self->crew->round;
    if (self->crew->dismissed)
      return NULL;
    work(self);
    await_round_after(self->crew, round);
  }
}

static void ring(ikm_crew *crew) {
  pthread_mutex_lock(&crew->lock);
  crew->round++;
  pthread_mutex_unlock(&crew->lock);
  pthread_cond_broadcast(&crew->bell);
}

ikm_crew *ikm_crew_hire(void) {
  const int wanted = ikm_threads_allowed();
  ikm_crew *crew = wanted > 1 ? malloc(sizeof *crew) : NULL;
  if (!crew)
    return NULL;
  *crew = (ikm_crew){.size = 1,
                     .process = getpid(),
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .bell = PTHREAD_COND_INITIALIZER};
  for (int i = 0; i < IKM_MOST_THREADS; i++)
    crew->members[i].crew = crew;
  for (; crew->size < wanted && crew->size < IKM_MOST_THREADS; crew->size++) {
    member *hired = &crew->members[crew->size];
    if (pthread_create(&hired->thread, NULL, serve, hired) != 0)
      break;
  }
  return crew;
}

static bool is_present(const ikm_crew *crew) {
  return crew && crew->process == getpid();
}

void ikm_crew_dismiss(ikm_crew *crew) {
  if (!is_present(crew))
    return;
  crew->dismissed = true;
  ring(crew);
  for (int i = 1; i < crew->size; i++)
    pthread_join(crew->members[i].thread, NULL);
  pthread_cond_destroy(&crew->bell);
  pthread_mutex_destroy(&crew->lock);
  free(crew);
}

bool ikm_crew_run(ikm_crew *crew, ikm_loop loop, double patience) {
  if (!is_present(crew))
    return loop.piece(loop.context, 0, loop.count);
  const size_t pieces =
      (loop.count + loop.piece_length - 1) / loop.piece_length;
  crew->loop = loop;
  crew->patience = (float)patience;
  crew->all = true;
  crew->unfinished = pieces;
  size_t begin = 0;
  for (int i = 0; i < crew->size; i++) {
    const size_t end = pieces * (size_t)(i + 1) / (size_t)crew->size;
    crew->members[i].end = end;
    crew->members[i].left = end - begin;
    begin = end;
  }
  ring(crew);
  work(crew->members);
  while (crew->unfinished > 0)
    sched_yield();
  return crew->all;
}

bool ikm_in_parallel(ikm_loop loop) {
  ikm_crew *crew = loop.count > loop.piece_length ? ikm_crew_hire() : NULL;
  const bool all = ikm_crew_run(crew, loop, 0);
  ikm_crew_dismiss(crew);
  return all;
}
