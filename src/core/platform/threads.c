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
  ikm_thread_pool *pool;
  pthread_t thread;
  size_t end;         // of its share of the pieces
  atomic_size_t left; // of that share, for any thread to claim
} member;

// A thread reads `loop` and `end` only while it holds a piece, and they change
// only when every piece is done.
struct ikm_thread_pool {
  member members[IKM_MOST_THREADS]; // the first is the caller
  int size;
  int64_t process; // a child that T forks has the pool, but not its threads
  ikm_loop loop;
  atomic_size_t unfinished;
  atomic_bool all, stopping;
  atomic_uint round;
  _Atomic float spin_time;
  pthread_mutex_t lock;
  pthread_cond_t wakeup;
};

static bool do_a_piece(member *owner) {
  size_t left = owner->left;
  do {
    if (left == 0)
      return false;
  } while (!atomic_compare_exchange_weak(&owner->left, &left, left - 1));
  ikm_thread_pool *pool = owner->pool;
  const ikm_loop loop = pool->loop;
  const size_t begin = (owner->end - left) * loop.piece_length;
  const size_t rest = loop.count - begin;
  const size_t end =
      begin + (rest < loop.piece_length ? rest : loop.piece_length);
  if (!loop.piece(loop.context, begin, end))
    pool->all = false;
  pool->unfinished--;
  return true;
}

static void work(member *self) {
  member *members = self->pool->members;
  for (int i = 0; i < IKM_MOST_THREADS; i++)
    while (do_a_piece(&members[(self - members + i) % IKM_MOST_THREADS]))
      ;
}

// Yielding lets the caller run, should the two share a core.
static void await_round_after(ikm_thread_pool *pool, unsigned round) {
  const double start = ikm_now();
  while (pool->round == round && ikm_now() - start < pool->spin_time)
    sched_yield();
  if (pool->round != round)
    return;
  pthread_mutex_lock(&pool->lock);
  while (pool->round == round)
    pthread_cond_wait(&pool->wakeup, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
}

static void *serve(void *argument) {
  member *self = argument;
  for (;;) {
    const unsigned round = self->pool->round;
    if (self->pool->stopping)
      return NULL;
    work(self);
    await_round_after(self->pool, round);
  }
}

static void notify(ikm_thread_pool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->round++;
  pthread_mutex_unlock(&pool->lock);
  pthread_cond_broadcast(&pool->wakeup);
}

ikm_thread_pool *ikm_threads_start(void) {
  const int wanted = ikm_threads_allowed();
  ikm_thread_pool *pool = wanted > 1 ? malloc(sizeof *pool) : NULL;
  if (!pool)
    return NULL;
  *pool = (ikm_thread_pool){.size = 1,
                            .process = getpid(),
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .wakeup = PTHREAD_COND_INITIALIZER};
  for (int i = 0; i < IKM_MOST_THREADS; i++)
    pool->members[i].pool = pool;
  for (; pool->size < wanted && pool->size < IKM_MOST_THREADS; pool->size++) {
    member *added = &pool->members[pool->size];
    if (pthread_create(&added->thread, NULL, serve, added) != 0)
      break;
  }
  return pool;
}

static bool is_present(const ikm_thread_pool *pool) {
  return pool && pool->process == getpid();
}

void ikm_threads_stop(ikm_thread_pool *pool) {
  if (!is_present(pool))
    return;
  pool->stopping = true;
  notify(pool);
  for (int i = 1; i < pool->size; i++)
    pthread_join(pool->members[i].thread, NULL);
  pthread_cond_destroy(&pool->wakeup);
  pthread_mutex_destroy(&pool->lock);
  free(pool);
}

bool ikm_threads_run(ikm_thread_pool *pool, ikm_loop loop, double spin_time) {
  if (!is_present(pool))
    return loop.piece(loop.context, 0, loop.count);
  const size_t pieces =
      (loop.count + loop.piece_length - 1) / loop.piece_length;
  pool->loop = loop;
  pool->spin_time = (float)spin_time;
  pool->all = true;
  pool->unfinished = pieces;
  size_t begin = 0;
  for (int i = 0; i < pool->size; i++) {
    const size_t end = pieces * (size_t)(i + 1) / (size_t)pool->size;
    pool->members[i].end = end;
    pool->members[i].left = end - begin;
    begin = end;
  }
  notify(pool);
  work(pool->members);
  while (pool->unfinished > 0)
    sched_yield();
  return pool->all;
}

bool ikm_in_parallel(ikm_loop loop) {
  ikm_thread_pool *pool =
      loop.count > loop.piece_length ? ikm_threads_start() : NULL;
  const bool all = ikm_threads_run(pool, loop, 0);
  ikm_threads_stop(pool);
  return all;
}
