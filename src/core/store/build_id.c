// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Equal only for builds that lay a solver out alike and read it alike.

#include "ikm.h"

#define QUOTED(text) #text
#define TEXT(macro) QUOTED(macro)

// The Makefile passes a checksum of all the core's sources.
#ifdef IKM_SOURCE_SUM
#define SOURCES TEXT(IKM_SOURCE_SUM)
#else
#define SOURCES __DATE__ " " __TIME__
#endif

// Compilers for one system agree on all else that shapes these structs.
#ifdef __i386__
#define ALIGNMENT "i386"
#else
#define ALIGNMENT "natural"
#endif

const char *ikm_build_id(void) {
  return SOURCES "-" TEXT(__BYTE_ORDER__) "-" TEXT(__SIZEOF_POINTER__) "-" TEXT(
      __SIZEOF_LONG__) "-" ALIGNMENT;
}
