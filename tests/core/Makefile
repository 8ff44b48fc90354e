# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Builds and runs the core's tests: with CC=gcc under the sanitizers, with MinGW
# under Wine, and with another compiler optimised. BLAS_BITS=64 needs MinGW.

BLAS_BITS ?= 32
BUILD := ../../build/core-tests/$(notdir $(CC))-$(BLAS_BITS)
SOURCES := $(wildcard *.c ../../src/core/*.c ../../src/core/*/*.c)
FLAGS := -std=c11 -g1 -Wall -Wextra -Wpedantic -Werror -ffp-contract=off \
  -pthread -fopenmp-simd -DIKM_BLAS_$(BLAS_BITS)
PROGRAM := $(BUILD)/tests
LIBRARIES := -llapack -lblas

ifneq ($(findstring mingw,$(CC)),)
  # The width of an integer needs no optimiser to show.
  FLAGS += -g0 $(if $(filter 32,$(BLAS_BITS)),-O3,-O0)
  SOURCES += windows/blas.c
  PROGRAM := $(BUILD)/tests.exe
  LIBRARIES := -static
  RUNNER := wine
else ifneq ($(findstring gcc,$(CC)),)
  FLAGS += -O1 -fsanitize=address,undefined,float-cast-overflow \
    -fno-sanitize-recover=all
else
  FLAGS += -O3
endif

OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(SOURCES:../../%=%))
vpath src/%.c ../..

run: $(PROGRAM)
	cd $(BUILD) && OMP_NUM_THREADS=3 $(RUNNER) ./$(notdir $(PROGRAM))

program: $(PROGRAM)

$(PROGRAM): $(OBJECTS)
	$(CC) $(FLAGS) -o $@ $^ $(LIBRARIES) -lm

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -I../../src/core -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)

.PHONY: run program
