# Builds the oct-files. `pkg install` runs this as it is; a checkout sets OUT to
# keep src clean, and its checks set WARNINGS and EXTRA_FLAGS.

MKOCTFILE ?= mkoctfile
OUT ?= .
WARNINGS ?= -Wall -Wextra

config = $(shell $(MKOCTFILE) -p $(1))

# conda-forge's mkoctfile gives its compilers with a folder that existed only
# where Octave was built. Their names alone find them on the path.
usable = $(if $(shell command -v $(firstword $(1))),$(1),$(notdir $(1)))
export CC := $(call usable,$(call config,CC))
export CXX := $(call usable,$(call config,CXX))

# Octave's BLAS decides the width of the integers that the core passes to it.
DEFINES := $(if $(shell grep 'define OCTAVE_SIZEOF_F77_INT_TYPE 8' \
  '$(call config,OCTINCLUDEDIR)/octave-config.h'),-DIKM_BLAS_64)

# The glue is C++17. A compiler that is set to a later standard keeps it.
STANDARD := $(if $(filter 1997% 2011% 2014%,$(shell echo __cplusplus | \
  $(CXX) $(call config,CXXFLAGS) -E -P -x c++ -)),-std=gnu++17)

# Flags reach mkoctfile through the environment, since as arguments it refuses
# some, such as "-framework Accelerate". Without contraction into fused
# multiply-adds, every instruction set gives the same bits.
CORE_FLAGS := $(call config,CFLAGS) -g0 -std=c11 -O3 -fopenmp-simd \
  -ffp-contract=off -fno-math-errno -fvisibility=hidden $(EXTRA_FLAGS)
# -O2 would make the glue slower to compile, and no faster to run.
GLUE_FLAGS := $(call config,CXXFLAGS) $(STANDARD) -g0 -O1 \
  -fvisibility-inlines-hidden $(EXTRA_FLAGS)
LINK_FLAGS := $(call config,LDFLAGS) $(call config,LAPACK_LIBS) \
  $(call config,BLAS_LIBS) -pthread

OBJ := $(OUT)/obj
CORE := $(patsubst %.c,$(OBJ)/%.o,$(wildcard core/*.c core/*/*.c))
GLUE := $(sort $(wildcard *.cc glue/*.cc glue/*/*.cc))

all: $(patsubst %.cc,$(OUT)/%.oct,$(wildcard *.cc))

# Octave finds a function by its file's name, so one library serves for all.
$(OUT)/%.oct: $(OBJ)/ikm.oct
	@rm -f $@ && cp $< $@

$(OBJ)/ikm.oct: $(OBJ)/glue.o $(CORE)
	@echo "ikm: linking"
	@LDFLAGS='$(LINK_FLAGS)' $(MKOCTFILE) -o $@ $^

# Parsing Octave's headers is most of a C++ file's time, so all are compiled as
# one. Under this name, clang's analyser looks into the files included.
$(OBJ)/UnifiedSource.cc: $(GLUE)
	@mkdir -p $(@D)
	@printf '#include "%s" // NOLINT(bugprone-suspicious-include)\n' $^ >$@

$(OBJ)/glue.o: $(OBJ)/UnifiedSource.cc $(wildcard core/*.h glue/*.h glue/*/*.h) \
  Makefile
	@echo "ikm: compiling the glue to Octave, which takes up to a minute"
	@CXXFLAGS='$(GLUE_FLAGS)' $(MKOCTFILE) -c $(WARNINGS) $(DEFINES) -I. -o $@ $<

$(OBJ)/%.o: %.c $(wildcard core/*.h core/*/*.h core/*/*.inc) Makefile
	@mkdir -p $(@D)
	@[ $* != core/solver ] || echo "ikm: compiling the numerical core"
	@CFLAGS='$(CORE_FLAGS)' $(MKOCTFILE) -c $(WARNINGS) $(DEFINES) -Icore -o $@ $<

# A state's exact part is only read by a build of the same core.
CORE_SOURCES := $(sort $(wildcard core/*.[ch] core/*/*.[ch] core/*/*.inc))
$(OBJ)/core/store/build_id.o: $(CORE_SOURCES)
$(OBJ)/core/store/build_id.o: DEFINES += \
  -DIKM_SOURCE_SUM=$(firstword $(shell cat $(CORE_SOURCES) | cksum))

clean:
	rm -rf $(OBJ) $(OUT)/*.oct $(OUT)/*.cc-tst

.PHONY: all clean
.SECONDARY:
