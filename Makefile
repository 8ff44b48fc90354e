# Copyright (C) 2026 The ikm developers
# SPDX-License-Identifier: GPL-3.0-or-later

VERSION := $(shell sed -n 's/^Version: //p' DESCRIPTION)
RELEASE := ikm-$(VERSION)
TARBALL := build/$(RELEASE).tar.gz
SHIPPED := CITATION COPYING DESCRIPTION INDEX NEWS README.md inst src
JOBS := $(shell getconf _NPROCESSORS_ONLN)

# Tests and benchmarks that need real data are skipped where this is absent.
export IKM_DATA ?= $(CURDIR)/../shared/data

OCTAVE := octave --no-gui --no-window-system --no-history --quiet --norc
IN_TREE := $(OCTAVE) --path "$(CURDIR)/build" --path "$(CURDIR)/inst"
BENCH := $(IN_TREE) --path tests/bench --path tests/bench/problems
# A gnuplot window does not report being closed.
WAIT_FOR_WINDOW := if (! isempty (allchild (0))) \
  if (strcmp (graphics_toolkit (), "gnuplot")) \
    disp ("Press a key to end."); pause (); \
  else disp ("Close the window to end."); waitfor (gcf ()); endif, endif
VARIANTS ?= 41
DRAWS ?= 101
SUITE ?= trixie

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | \
	  awk -F'|' '{ printf "make %-15s %s\n", $$1, $$2 }'

build: ## compile the oct-files into build/
	@tools/install-deps build
	@$(MAKE) -s -j$(JOBS) -C src OUT=../build

demo: build ## denoise the penny through a noisy oracle: KM against iKM
	@tools/install-deps plots
	@$(filter-out --no-window-system,$(IN_TREE)) --eval \
	  'ikm_demo ("denoise", "Folder", "build"); $(WAIT_FOR_WINDOW)'

# Packs the sources, with the folder $(1) as doc.
define pack
rm -rf build/ikm-*.tar.gz build/$(RELEASE) && mkdir -p build/$(RELEASE)
cp -R $(SHIPPED) build/$(RELEASE) && cp -R $(1) build/$(RELEASE)/doc
cd build/$(RELEASE)/src && rm -rf obj *.oct *.cc-tst
tar -C build -czf $(TARBALL) $(RELEASE) && rm -rf build/$(RELEASE)
endef

dist: manual ## make the tarball for pkg install
	@$(call pack,build/doc)
	@echo $(TARBALL)

# The manual's tools are large, so none is fetched for this.
install: ## install the package for this user
	@rm -rf build/doc && mkdir -p build
	@tools/manual/pages build/doc 2>/dev/null || { \
	  rm -rf build/doc && cp -R doc build/doc && \
	  echo 'The manual stays in Markdown. For HTML too, run "make doc" first.'; }
	@$(call pack,build/doc)
	@tools/install-deps build
	@echo "Compiling and installing $(RELEASE); this can take a minute."
	@octave --no-gui --no-history --quiet --eval 'pkg install -local $(TARBALL)'
	@echo "Installed. In Octave, type: pkg load ikm; help ikm"

check: dist ## run all tests
	@tools/install-deps build plots tests
	@tests/run $(TARBALL)

check-portable: ## compile for Windows and with libc++; test the core under Wine
	@tools/install-deps build portable
	@tools/check-portable

check-debian: ## run them in a chroot of Debian's SUITE=trixie or sid (as root)
	@tools/install-deps chroot
	@tools/check-debian $(SUITE)

lint: ## check formats, and run the static analysis
	@tools/install-deps build lint
	@tools/lint

bench: build ## measure time and memory against the bare call of T
	@$(MAKE) -s -C tests/bench
	@$(BENCH) --path build/bench --eval 'bench_speed ()'

bench-calls: build ## count calls to a tolerance; VARIANTS=41:45 draws more problems
	@tools/install-deps netlib
	@$(BENCH) --eval 'bench_calls ($(VARIANTS))'

bench-noise: build ## measure "auto" under noise; PART=few takes a minute or two; DRAWS=1:3
	$(if $(filter-out few,$(PART)),$(error PART must be "few", or left out))
	@$(BENCH) --eval 'bench_few_calls ($(DRAWS))'
ifneq ($(PART),few)
	@$(MAKE) -s -C tests/bench
	@$(BENCH) --path build/bench --eval 'bench_noise ($(DRAWS))'
	@$(BENCH) --eval 'bench_noise_bars ($(DRAWS))'
endif

bench-separable: build ## measure Separable, and large problems with a cheap T
	@$(BENCH) --eval 'bench_separable (); bench_large ()'

bench-estimate: build ## measure sigma and residualEstimate of iKM and its kin
	@$(BENCH) --eval 'bench_estimate ()'

bench-rivals: build ## score iKM against its rivals; PART=constants varies theirs
	@$(BENCH) --eval 'bench_rivals ("$(or $(PART),held-out)")'

bench-network: build ## train a small network by iKM and by SGD, and compare losses
	@$(BENCH) --eval 'bench_network ()'

bench-explore: build ## measure a redraw of ikm_explore; needs a display or xvfb-run
	@$(filter-out --no-window-system,$(BENCH)) --eval 'bench_explore ()'

bench-parallel: build ## measure what UseParallel gains
	@$(BENCH) --eval 'bench_parallel ()'

bench-fastkm: build ## measure what Fast KM's defaults are chosen from
	@$(BENCH) --eval 'bench_fastkm ()'

vectorised: build ## show the vector instructions in each kernel
	@tools/show-vectorised

figures: build ## draw doc/figures again
	@tools/install-deps plots
	@$(IN_TREE) --eval 'ikm_demo ("all", "Folder", "doc/figures");'

doc: reference ## write all that is generated: reference, notebook, HTML, Qt help
	@$(OCTAVE) --path tools --eval 'puts (lesson_notebook ());' >build/teaching.ipynb
	@mv build/teaching.ipynb doc
	@$(MAKE) -s manual
	@echo "The manual is build/doc/html/index.html"

reference: build ## write doc/reference.md from the help texts
	@tools/install-deps docs
	@tools/manual/reference $(IN_TREE) >build/reference.md
	@mv build/reference.md doc

manual:
	@tools/install-deps docs
	@rm -rf build/doc && tools/manual/pages build/doc

clean: ## remove what was built
	rm -rf build

.PHONY: help build demo dist install check check-portable check-debian lint \
  bench bench-calls bench-noise bench-separable bench-estimate bench-rivals \
  bench-network \
  bench-explore bench-parallel bench-fastkm vectorised figures doc reference \
  manual clean
