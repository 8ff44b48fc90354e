// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// GCC vectorises these loops only if it may compute both sides of each choice,
// and if it does not turn the choices into branches first. The other options
// are those of the whole core, which older releases of GCC would forget here.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-trapping-math", "no-tree-pre", "no-thread-jumps")
#pragma GCC optimize("no-math-errno", "fp-contract=off")
#endif

#include "separable/scalar_group.h"
#include "vector/kernels.h"

// No two lanes share any memory, which compilers cannot prove.
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed"
#define EACH_LANE_ALONE                                                        \
  _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#elif defined(__GNUC__)
#define EACH_LANE_ALONE _Pragma("GCC ivdep")
#else
#define EACH_LANE_ALONE
#endif

// The parabolas of one group.
typedef struct {
  _Alignas(64) double slope[IKM_GROUP];
  double curvature[IKM_GROUP], to_root[IKM_GROUP];
} group_fits;

// What the loops read of a lane. Each loop loads only the parts that it uses.
typedef struct {
  size_t index; // in the batch
  ikm_scalar_search search;
  ikm_reading now;
  double position, height; // unless the search goes against the flow
} lane_view;

IKM_INLINE lane_view view_of(const ikm_scalar_batch *batch, size_t group,
                             size_t lane) {
  const size_t index = group * IKM_GROUP + lane;
  const ikm_scalar_search search = ikm_load_search(batch->groups + group, lane);
  const ikm_reading now = ikm_lane_reading(batch, index);
  return (lane_view){index, search, now, sign(&search) * now.x,
                     sign(&search) * now.change};
}

IKM_INLINE step_result keep_lane(lane_view *at, const group_fits *fits,
                                 size_t lane) {
  const parabola fit = {fits->slope[lane], fits->curvature[lane],
                        fits->to_root[lane]};
  return keep_point(&at->search, &at->now, at->position, at->height, fit);
}

IKM_INLINE bool rests(const lane_view *at) {
  return (at->search.phase == ENDED) &
         (fabs(at->now.change) == at->search.residual);
}

IKM_INLINE bool all_rest(const ikm_scalar_batch *batch, size_t group) {
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    const lane_view at = view_of(batch, group, lane);
    if (!rests(&at))
      return false;
  }
  return true;
}

// Stores a search if its answer was taken, and otherwise leaves it as it was.
#define STORE_NUMBER_IF(name)                                                  \
  group->name[lane] = is_taken ? search->name : before.name;
IKM_INLINE void store_if(bool is_taken, ikm_scalar_group *group, size_t lane,
                         const ikm_scalar_search *search) {
  const ikm_scalar_search before = ikm_load_search(group, lane);
  const uint64_t integers = group->integers[lane];
  IKM_SCALAR_NUMBERS(STORE_NUMBER_IF)
  group->integers[lane] = is_taken ? ikm_packed_integers(search) : integers;
}

IKM_INLINE void begin_group(const ikm_scalar_batch *batch, size_t group,
                            ikm_batch_results *results) {
  EACH_LANE_ALONE
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    lane_view at = view_of(batch, group, lane);
    const bool is_routine =
        (fabs(at.now.change) < INFINITY) & !is_settled(&at.now);
    results->next[at.index] = begin_search(&at.search, &at.now);
    results->verdict[at.index] = is_routine ? IKM_LANE_RUNNING : IKM_LANE_LEFT;
    store_if(is_routine, batch->groups + group, lane, &at.search);
  }
}

// Marks as running the lanes whose query is to be kept as a point.
IKM_INLINE void fit_group(const ikm_scalar_batch *batch, size_t group,
                          group_fits *fits, ikm_batch_results *results) {
  EACH_LANE_ALONE
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    const lane_view at = view_of(batch, group, lane);
    const ikm_scalar_search *search = &at.search;
    const bool keeps_point =
        (search->phase >= WARM_STEP) & (search->phase <= SEARCHING) &
        (search->attempt != AGAINST_THE_FLOW) &
        (search->far_end != STANDS_STILL) & (at.height < INFINITY) &
        (at.position != search->position) &
        !misses_warm_step(search, at.height) &
        !stands_still(search, &at.now, at.position) &
        !is_setback(search, at.position, at.height);
    const int64_t otherwise = rests(&at) ? IKM_LANE_RESTING : IKM_LANE_LEFT;
    results->verdict[at.index] = keeps_point ? IKM_LANE_RUNNING : otherwise;
    const parabola fit = fit_parabola(search, at.position, at.height);
    fits->slope[lane] = fit.slope;
    fits->curvature[lane] = fit.curvature;
    fits->to_root[lane] = fit.to_root;
  }
}

// Decides what follows from those points, but changes no search.
IKM_INLINE void plan_group(const ikm_scalar_batch *batch, size_t group,
                           const group_fits *fits, ikm_batch_results *results) {
  EACH_LANE_ALONE
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    lane_view at = view_of(batch, group, lane);
    const step_result step = keep_lane(&at, fits, lane);
    const bool goes_on =
        !step.is_unresolved & !step.is_collapsed & step.has_next;
    const int64_t unless_accurate = goes_on ? IKM_LANE_RUNNING : IKM_LANE_LEFT;
    const int64_t if_kept =
        step.is_accurate ? IKM_LANE_CONVERGED : unless_accurate;
    const int64_t so_far = results->verdict[at.index];
    results->verdict[at.index] = so_far == IKM_LANE_RUNNING ? if_kept : so_far;
    results->next[at.index] = sign(&at.search) * step.next;
  }
}

IKM_INLINE void update_group(const ikm_scalar_batch *batch, size_t group,
                             const group_fits *fits,
                             ikm_batch_results *results) {
  EACH_LANE_ALONE
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    lane_view at = view_of(batch, group, lane);
    const int64_t verdict = results->verdict[at.index];
    const bool goes_on = verdict == IKM_LANE_RUNNING;
    note_residual(&at.search, &at.now);
    keep_lane(&at, fits, lane);
    at.search.phase = goes_on ? at.search.phase : ENDED;
    at.search.residual = goes_on ? at.search.residual : fabs(at.now.change);
    store_if((verdict & (IKM_LANE_RUNNING | IKM_LANE_CONVERGED)) != 0,
             batch->groups + group, lane, &at.search);
    const double planned = results->next[at.index];
    results->next[at.index] = goes_on ? planned : at.now.x;
  }
}

IKM_INLINE void rest_group(const ikm_scalar_batch *batch, size_t group,
                           ikm_batch_results *results) {
  EACH_LANE_ALONE
  for (size_t lane = 0; lane < IKM_GROUP; lane++) {
    results->next[group * IKM_GROUP + lane] =
        batch->x[group * IKM_GROUP + lane];
    results->verdict[group * IKM_GROUP + lane] = IKM_LANE_RESTING;
  }
}

// Asks for the same group of the next batch. If there is none, that does no
// harm.
IKM_INLINE void prefetch(const ikm_scalar_batch *batch, size_t group) {
#ifdef __GNUC__
  const size_t ahead = group + IKM_BATCH_GROUPS;
  for (size_t offset = 0; offset < sizeof *batch->groups; offset += 64)
    __builtin_prefetch((const char *)(batch->groups + ahead) + offset, 1, 2);
  __builtin_prefetch(batch->x + ahead * IKM_GROUP, 0, 2);
  __builtin_prefetch(batch->answer + ahead * IKM_GROUP, 0, 2);
#else
  (void)batch, (void)group;
#endif
}

// The work is cut into three short loops. In one long loop, all of it would
// wait for the divisions of the fit.
IKM_INLINE void take_batch(const ikm_scalar_batch *batch,
                           ikm_batch_results *results) {
  size_t active[IKM_BATCH_GROUPS];
  size_t count = 0;
  for (size_t group = 0; group < batch->count; group++) {
    if (batch->is_first) {
      begin_group(batch, group, results);
    } else if (all_rest(batch, group)) {
      rest_group(batch, group, results);
      prefetch(batch, group);
    } else {
      active[count++] = group;
    }
  }
  group_fits fits[IKM_BATCH_GROUPS];
  for (size_t j = 0; j < count; j++)
    fit_group(batch, active[j], fits + j, results);
  for (size_t j = 0; j < count; j++) {
    prefetch(batch, active[j]);
    plan_group(batch, active[j], fits + j, results);
  }
  for (size_t j = 0; j < count; j++)
    update_group(batch, active[j], fits + j, results);
}

#define DEFINE_LOOPS(name, target)                                             \
  target static void name(ikm_scalar_batch batch,                              \
                          ikm_batch_results *restrict results) {               \
    take_batch(&batch, results);                                               \
  }

DEFINE_LOOPS(tell_portable, )
#if IKM_HAS_X86_SETS
DEFINE_LOOPS(tell_avx2, __attribute__((target("avx2"))))
DEFINE_LOOPS(tell_avx512, __attribute__((target("avx512f"))))
#endif

void ikm_take_routine_answers(const ikm_scalar_batch *batch,
                              ikm_batch_results *results) {
#if IKM_HAS_X86_SETS
  const ikm_instruction_set set = ikm_best_instruction_set();
  if (set != IKM_PORTABLE) {
    (set == IKM_AVX512 ? tell_avx512 : tell_avx2)(*batch, results);
    return;
  }
#endif
  tell_portable(*batch, results);
}
