// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The work of ikm_bound and ikm_horizon.

#include <cmath>

#include "core/ikm.h"
#include "glue/args/broadcast.h"
#include "glue/entries.h"

namespace ikm {

octave_value_list bound(octave::interpreter & /*interpreter*/,
                        const octave_value_list &args, int outputs) {
  constexpr caller who{"ikm_bound"};
  if (args.length() < 3 || args.length() > 5 || outputs > 1)
    who.fail("invalid-call", "call it as b = ikm_bound (K, a, D, sigma, BK), "
                             "where sigma and BK may be left out");
  const bool default_tuning = args(1).is_zero_by_zero();
  broadcast in(who);
  in.add("K", args, 0);
  in.add("a", args, 1, 1.0);
  in.add("D", args, 2);
  in.add("sigma", args, 3, 0.0);
  in.add("BK", args, 4, 0.0);
  NDArray bounds = in.make_result();
  for (octave_idx_type i = 0; i < bounds.numel(); i++) {
    octave_quit();
    const double horizon = check_horizon(who, in.at(0, i));
    const double tuning = default_tuning
                              ? ikm_default_tuning(horizon)
                              : check_tuning(who, "a", horizon, in.at(1, i));
    bounds(i) = ikm_bound(horizon, tuning,
                          {in.nonnegative_at(2, i), in.nonnegative_at(3, i),
                           in.nonnegative_at(4, i)});
  }
  return ovl(bounds);
}

octave_value_list plan_horizon(octave::interpreter & /*interpreter*/,
                               const octave_value_list &args, int outputs) {
  constexpr caller who{"ikm_horizon"};
  if (args.length() < 2 || args.length() > 4 || outputs > 2)
    who.fail("invalid-call", "call it as [K, a] = ikm_horizon (tol, D, sigma, "
                             "B), where sigma and B may be left out");
  broadcast in(who);
  in.add("tol", args, 0);
  in.add("D", args, 1);
  in.add("sigma", args, 2, 0.0);
  in.add("B", args, 3, 0.0);
  NDArray horizons = in.make_result();
  NDArray tunings = in.make_result();
  for (octave_idx_type i = 0; i < horizons.numel(); i++) {
    octave_quit();
    const double tolerance = in.at(0, i);
    if (!(tolerance > 0 && std::isfinite(tolerance)))
      who.fail("invalid-argument", "tol must be finite and positive, not " +
                                       number_text(tolerance));
    const ikm_plan plan = ikm_plan_horizon(
        tolerance, {in.nonnegative_at(1, i), in.nonnegative_at(2, i),
                    in.nonnegative_at(3, i)});
    if (std::isinf(plan.horizon))
      who.fail("unreachable-tolerance",
               "no K up to flintmax brings the bound down to tol = " +
                   number_text(tolerance) + "; raise tol");
    horizons(i) = plan.horizon;
    tunings(i) = plan.tuning;
  }
  return ovl(horizons, tunings);
}

} // namespace ikm
