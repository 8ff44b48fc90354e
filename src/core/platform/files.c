// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE // for flock, fchmod and O_CLOEXEC

#include "platform/files.h"

#include <errno.h>

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { LONGEST_NAME = 4096 };

static bool widen(const char *name, wchar_t wide[LONGEST_NAME]) {
  return MultiByteToWideChar(CP_UTF8, 0, name, -1, wide, LONGEST_NAME) > 0;
}

// No one else can open the file meanwhile.
static HANDLE open_alone(const char *name, DWORD creation, DWORD flags) {
  wchar_t wide[LONGEST_NAME];
  return widen(name, wide)
             ? CreateFileW(wide, GENERIC_WRITE, 0, NULL, creation, flags, NULL)
             : INVALID_HANDLE_VALUE;
}

// A new file has the permissions that its folder gives.
bool ikm_finish_draft(const char *draft, const char *target) {
  (void)target;
  HANDLE file = open_alone(draft, OPEN_EXISTING, 0);
  const bool synced = file != INVALID_HANDLE_VALUE && FlushFileBuffers(file);
  CloseHandle(file);
  errno = EIO;
  return synced;
}

ikm_lock *ikm_try_lock(const char *name, bool *is_taken) {
  HANDLE file = open_alone(name, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE);
  const bool failed = file == INVALID_HANDLE_VALUE;
  *is_taken = failed && GetLastError() == ERROR_SHARING_VIOLATION;
  return failed ? NULL : file;
}

void ikm_unlock(ikm_lock *lock) { CloseHandle(lock); }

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

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool ikm_finish_draft(const char *draft, const char *target) {
  const int file = open(draft, O_WRONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  // If the group cannot be kept, its rights must not pass to another group.
  struct stat former;
  if (stat(target, &former) == 0)
    fchmod(file,
           former.st_mode &
               (fchown(file, (uid_t)-1, former.st_gid) == 0 ? 0777 : 0707));
  // Some file systems have nothing to wait for.
  const bool synced = fsync(file) == 0 || errno == EINVAL;
  return close(file) == 0 && synced;
}

struct ikm_lock {
  int file;
  char name[];
};

// The last holder may have removed the file between its opening and locking.
static bool has_name(int file, const char *name) {
  struct stat opened;
  struct stat named;
  return fstat(file, &opened) == 0 && stat(name, &named) == 0 &&
         opened.st_ino == named.st_ino;
}

// On a file system without locks, every holder gets its way.
ikm_lock *ikm_try_lock(const char *name, bool *is_taken) {
  *is_taken = false;
  const int file = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0)
    return NULL;
  *is_taken = flock(file, LOCK_EX | LOCK_NB) == 0 ? !has_name(file, name)
                                                  : errno == EWOULDBLOCK;
  const size_t bytes = strlen(name) + 1;
  ikm_lock *lock = *is_taken ? NULL : malloc(sizeof *lock + bytes);
  if (!lock) {
    close(file);
    return NULL;
  }
  lock->file = file;
  memcpy(lock->name, name, bytes);
  return lock;
}

void ikm_unlock(ikm_lock *lock) {
  unlink(lock->name);
  close(lock->file);
  free(lock);
}

bool ikm_replace_file(const char *draft, const char *target) {
  return rename(draft, target) == 0;
}

#endif
