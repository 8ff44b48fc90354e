// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The table of drivers.

#include "drivers/driver.h"

#include <string.h>

#define DRIVERS(ROW)                                                           \
  ROW(horizon)                                                                 \
  ROW(tolerance)                                                               \
  ROW(budget)                                                                  \
  ROW(noisy)                                                                   \
  ROW(separable)

#define DECLARE(name) extern const ikm_driver ikm_driver_##name;
DRIVERS(DECLARE)

#define ADDRESS(name) &ikm_driver_##name,
static const ikm_driver *const drivers[] = {DRIVERS(ADDRESS) NULL};

// A run of separate problems needs a driver that has parts to run them.
static bool serves(const ikm_driver *driver, const ikm_config *config) {
  return (config->problems == 0 || driver->free_parts) &&
         driver->serves(config);
}

const ikm_driver *ikm_driver_for(const ikm_config *config,
                                 ikm_outcome outcome) {
  const ikm_driver *const *row = drivers;
  while (*row && !((*row)->follows == outcome && serves(*row, config)))
    row++;
  return *row;
}

const ikm_driver *ikm_driver_named(const ikm_config *config, const char *name) {
  const ikm_driver *const *row = drivers;
  while (*row && !(strcmp((*row)->name, name) == 0 && serves(*row, config)))
    row++;
  return *row;
}
