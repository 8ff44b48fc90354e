// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "platform/files.h"

#ifdef _WIN32

#include <errno.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { LONGEST_NAME = 4096 };

static bool widen(const char *name, wchar_t wide[LONGEST_NAME]) {
  return MultiByteToWideChar(CP_UTF8, 0, name, -1, wide, LONGEST_NAME) > 0;
}

bool ikm_replace_file(const char *draft, const char *target) {
  wchar_t from[LONGEST_NAME];
  wchar_t to[LONGEST_NAME];
  if (widen(draft, from) && widen(target, to) &&
      MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING))
    return true;
  errno = GetLastError() == ERROR_FILE_NOT_FOUND ? ENOENT : EACCES;
  return false;
}

#else

#include <stdio.h>

bool ikm_replace_file(const char *draft, const char *target) {
  return rename(draft, target) == 0;
}

#endif
