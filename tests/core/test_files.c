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

void file_tests(void) { RUN(a_draft_replaces_its_target); }
