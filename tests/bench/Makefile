# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# The yardsticks of the speed benchmark. The triad is built for this very
# processor, so that it is the harder one to match.

BUILD := ../../build

all: $(BUILD)/bench/bare_calls.oct $(BUILD)/bench/stream_rates.oct

$(BUILD)/bench/stream_rates.oct: $(patsubst ../../src/%.c,$(BUILD)/obj/%.o, \
  $(wildcard ../../src/core/*.c ../../src/core/*/*.c))

$(BUILD)/bench/%.oct: %.cc
	@mkdir -p $(@D)
	CXXFLAGS='-O3 -march=native' mkoctfile -Wall -Wextra -o $@ $^
