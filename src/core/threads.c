// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "space.h"

bool ikm_run_pass(const ikm_space *space, ikm_pass *pass,
                  const ikm_operands *operands) {
  return pass(operands, 0, space->length);
}
