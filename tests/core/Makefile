# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Builds and runs the core's tests: with CC=gcc under the sanitizers and with
# threads, and with another compiler optimised and without them.

PROGRAM := ../../build/core-tests-$(notdir $(CC))
SANITIZED := -O1 -fopenmp -fsanitize=address,undefined,float-cast-overflow \
  -fno-sanitize-recover=all
FLAGS := -std=c11 -g -Wall -Wextra -Wpedantic -Werror -ffp-contract=off \
  $(if $(findstring gcc,$(CC)),$(SANITIZED),-O3 -fopenmp-simd)

run:
	@mkdir -p $(dir $(PROGRAM))
	$(CC) $(FLAGS) -I../../src/core -o $(PROGRAM) *.c ../../src/core/*.c \
	  ../../src/core/*/*.c -llapack -lblas -lm
	OMP_NUM_THREADS=3 $(PROGRAM)

.PHONY: run
