# Builds the oct-files. `pkg install` runs this as it is; a checkout sets OUT to
# keep src clean, and WARNINGS to check the types.

MKOCTFILE ?= mkoctfile
OUT ?= .
WARNINGS ?= -Wall -Wextra

config = $(shell $(MKOCTFILE) -p $(1))

# Octave's BLAS decides the width of the integers that the core passes to it.
DEFINES := $(if $(shell grep 'define OCTAVE_SIZEOF_F77_INT_TYPE 8' \
  '$(call config,OCTINCLUDEDIR)/octave-config.h'),-DIKM_BLAS_64)
LINEAR_ALGEBRA := $(call config,LAPACK_LIBS) $(call config,BLAS_LIBS)

# mkoctfile takes compiler flags from the environment. Without contraction into
# fused multiply-adds, every instruction set gives the same bits.
CORE_FLAGS := $(call config,CFLAGS) -std=c11 -O3 -fopenmp-simd \
  -ffp-contract=off -fno-math-errno -fvisibility=hidden
GLUE_FLAGS := $(call config,CXXFLAGS) -g0 -fvisibility-inlines-hidden

OBJ := $(OUT)/obj
CORE := $(patsubst %.c,$(OBJ)/%.o,$(wildcard core/*.c))
GLUE := $(patsubst %.cc,$(OBJ)/%.o,$(wildcard glue/*.cc))
glue = $(patsubst %,$(OBJ)/glue/%.o,arguments memory $(1))

all: $(patsubst %.cc,$(OUT)/%.oct,$(wildcard ikm_*.cc))

$(OUT)/ikm_solve.oct: $(GLUE)
$(OUT)/ikm_schedule.oct: $(call glue,options method_options callback)
$(OUT)/ikm_bound.oct $(OUT)/ikm_horizon.oct: $(call glue,broadcast)

$(OUT)/%.oct: $(OBJ)/%.o $(CORE)
	$(MKOCTFILE) -o $@ $^ $(LINEAR_ALGEBRA)

$(OBJ)/%.o: %.c $(wildcard core/*.h core/*.inc) Makefile
	@mkdir -p $(@D)
	CFLAGS='$(CORE_FLAGS)' $(MKOCTFILE) -c $(WARNINGS) $(DEFINES) -o $@ $<

$(OBJ)/%.o: %.cc core/ikm.h $(wildcard glue/*.h) Makefile
	@mkdir -p $(@D)
	CXXFLAGS='$(GLUE_FLAGS)' $(MKOCTFILE) -c $(WARNINGS) $(DEFINES) -o $@ $<

clean:
	rm -rf $(OBJ) $(OUT)/*.oct $(OUT)/*.cc-tst

.PHONY: all clean
.SECONDARY:
