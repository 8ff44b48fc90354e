// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// GCC vectorises these loops only if it may compute both sides of each choice,
// and if it does not turn the choices into branches first. The other options
// are those of the whole core, which older releases of GCC would forget here.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-trapping-math", "no-tree-pre")
#pragma GCC optimize("no-math-errno", "fp-contract=off")
#endif

#include "separable/scalar_group.h"
#include "vector/kernels.h"

IKM_INLINE void take_first_answer(ikm_scalar_group *group, ikm_scalar_goal goal,
                                  ikm_group_answers *answers, size_t lane) {
  const ikm_reading now = ikm_lane_reading(goal, answers, lane);
  ikm_scalar_search search = ikm_load_search(group, lane);
  ikm_store_search(&answers->before, lane, &search);
  const bool is_routine = (fabs(now.change) < INFINITY) & !is_settled(&now);
  answers->next[lane] = begin_search(&search, &now);
  answers->verdict[lane] = is_routine ? IKM_LANE_RUNNING : IKM_LANE_LEFT;
  ikm_store_search(group, lane, &search);
}

IKM_INLINE void take_answer(ikm_scalar_group *group, ikm_scalar_goal goal,
                            ikm_group_answers *answers, size_t lane) {
  const ikm_reading now = ikm_lane_reading(goal, answers, lane);
  ikm_scalar_search search = ikm_load_search(group, lane);
  ikm_store_search(&answers->before, lane, &search);
  const bool rests =
      (search.phase == ENDED) & (fabs(now.change) == search.residual);
  const double position = search.direction * now.x;
  const double height = search.sign * now.change;
  const bool keeps_point =
      (search.phase >= WARM_STEP) & (search.phase <= SEARCHING) &
      (search.attempt != AGAINST_THE_FLOW) & (search.far_end != STANDS_STILL) &
      (height < INFINITY) & (position != search.position) &
      !misses_warm_step(&search, height) &
      !stands_still(&search, &now, position) &
      !is_setback(&search, position, height);
  const double known_slope = search.known_slope;
  note_residual(&search, &now);
  const step_result step = keep_point(&search, &now, position, height);
  const bool converges = keeps_point & step.is_accurate;
  const bool goes_on = keeps_point & !step.is_accurate & !step.is_unresolved &
                       !step.is_collapsed & step.has_next;
  search.phase = goes_on ? search.phase : ENDED;
  search.residual = goes_on ? search.residual : fabs(now.change);
  search.known_slope = rests ? known_slope : search.known_slope;
  ikm_store_search(group, lane, &search);
  answers->next[lane] = goes_on ? search.direction * step.next : now.x;
  const double otherwise = rests ? IKM_LANE_RESTING : IKM_LANE_LEFT;
  const double unless_running = converges ? IKM_LANE_CONVERGED : otherwise;
  answers->verdict[lane] = goes_on ? IKM_LANE_RUNNING : unless_running;
}

#define DEFINE_LOOPS(name, target)                                             \
  target static void name(ikm_scalar_group *restrict group,                    \
                          ikm_scalar_goal goal, bool is_first,                 \
                          ikm_group_answers *restrict answers) {               \
    if (is_first)                                                              \
      for (size_t lane = 0; lane < IKM_GROUP; lane++)                          \
        take_first_answer(group, goal, answers, lane);                         \
    else                                                                       \
      for (size_t lane = 0; lane < IKM_GROUP; lane++)                          \
        take_answer(group, goal, answers, lane);                               \
  }

DEFINE_LOOPS(tell_portable, )
#if IKM_HAS_X86_SETS
DEFINE_LOOPS(tell_avx2, __attribute__((target("avx2"))))
DEFINE_LOOPS(tell_avx512, __attribute__((target("avx512f"))))
#endif

void ikm_group_tell(ikm_scalar_group *group, const ikm_scalar_goal *goal,
                    bool is_first, ikm_group_answers *answers) {
#if IKM_HAS_X86_SETS
  const ikm_instruction_set set = ikm_best_instruction_set();
  if (set != IKM_PORTABLE) {
    (set == IKM_AVX512 ? tell_avx512 : tell_avx2)(group, *goal, is_first,
                                                  answers);
    return;
  }
#endif
  tell_portable(group, *goal, is_first, answers);
}
