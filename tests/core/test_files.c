// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "check.h"
#include "platform/files.h"

#include <errno.h>
#include <stdio.h>

static void put_letter(const char *name, int letter) {
  FILE *file = fopen(name, "wb");
  CHECK(file && fputc(letter, file) == letter);
  CHECK(file && fclose(file) == 0);
}

static int letter_in(const char *name) {
  FILE *file = fopen(name, "rb");
  if (!file)
    return EOF;
  const int letter = fgetc(file);
  CHECK(fclose(file) == 0);
  return letter;
}

// On its way, the draft has a name outside ASCII.
static void a_draft_replaces_its_target(void) {
  put_letter("target", 'a');
  put_letter("draft", 'b');
  CHECK(ikm_replace_file("draft", "\xcf\x83"));
  CHECK(ikm_replace_file("\xcf\x83", "target"));
  CHECK(letter_in("target") == 'b' && letter_in("draft") == EOF);
  CHECK(!ikm_replace_file("draft", "target") && errno == ENOENT);
  CHECK(letter_in("target") == 'b' && remove("target") == 0);
}

static void only_an_existing_draft_is_finished(void) {
  put_letter("draft", 'b');
  CHECK(ikm_finish_draft("draft", "target"));
  CHECK(letter_in("draft") == 'b' && remove("draft") == 0);
  CHECK(!ikm_finish_draft("draft", "target"));
}

// The file of a holder that has died is no obstacle.
static void a_lock_has_one_holder(void) {
  put_letter("lock", 'a');
  bool is_taken = true;
  for (int turn = 0; turn < 2; turn++) {
    ikm_lock *lock = ikm_try_lock("lock", &is_taken);
    CHECK(lock && !is_taken);
    CHECK(!ikm_try_lock("lock", &is_taken) && is_taken);
    if (lock)
      ikm_unlock(lock);
    CHECK(letter_in("lock") == EOF);
  }
  CHECK(!ikm_try_lock("no folder/lock", &is_taken) && !is_taken);
}

void file_tests(void) {
  RUN(a_draft_replaces_its_target);
  RUN(only_an_existing_draft_is_finished);
  RUN(a_lock_has_one_holder);
}
