# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

# Builds and runs the core's tests: with CC=gcc under the sanitizers, and with
# another compiler optimised. BLAS_BITS=64 links a BLAS with 64-bit integers.
#
# Debian has no LAPACK for Windows. So MinGW compiles all of the core, but Wine
# runs only the tests of the layers that depend on the system or the processor.

BLAS_BITS ?= 32
BUILD := ../../build/core-tests/$(notdir $(CC))-$(BLAS_BITS)
SOURCES := $(wildcard *.c ../../src/core/*.c ../../src/core/*/*.c)
FLAGS := -std=c11 -g1 -Wall -Wextra -Wpedantic -Werror -ffp-contract=off \
  -pthread -fopenmp-simd -DIKM_BLAS_$(BLAS_BITS)
PROGRAM := $(BUILD)/tests
LIBRARIES := $(if $(filter 64,$(BLAS_BITS)),-llapack64 -lblas64,-llapack -lblas)
LINKED := %

ifneq ($(findstring mingw,$(CC)),)
  FLAGS += -g0 -O3 -DIKM_WITHOUT_LAPACK
  LINKED := $(addprefix $(BUILD)/,src/core/platform/% src/core/vector/% \
    src/core/theory/% windows/% check.o test_schedule.o test_kernels.o \
    test_threads.o test_files.o)
  SOURCES += windows/blas.c
  PROGRAM := $(BUILD)/tests.exe
  LIBRARIES := -static
  RUNNER := wine
else ifneq ($(findstring gcc,$(CC)),)
  FLAGS += -O1 -fsanitize=address,undefined,float-cast-overflow \
    -fno-sanitize-recover=all
else
  # The width of an integer needs no optimiser to show.
  FLAGS += $(if $(filter 32,$(BLAS_BITS)),-O3,-O0)
endif

OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(SOURCES:../../%=%))
vpath src/%.c ../..

run: $(PROGRAM)
	cd $(BUILD) && OMP_NUM_THREADS=3 $(RUNNER) ./$(notdir $(PROGRAM))

program: $(PROGRAM)

$(PROGRAM): $(OBJECTS)
	$(CC) $(FLAGS) -o $@ $(filter $(LINKED),$^) $(LIBRARIES) -lm

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -I../../src/core -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)

.PHONY: run program
